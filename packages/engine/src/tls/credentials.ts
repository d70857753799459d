import { constants, createHash } from 'node:crypto';
import { createSecureContext, type SecureContext, type SecureContextOptions } from 'node:tls';
import type { Word } from '../config/model.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Certificate } from './certificate.ts';
import { Library, type Stored } from './library.ts';
import { type CertificateFile, type KeyPair, type RevocationFile, TlsSetupError } from './pem-files.ts';
import type { RevocationList } from './revocation-list.ts';
import { type BindSettings, type ServerSettings, tlsGlobals } from './settings.ts';
import { type VersionRange, versionRange } from './versions.ts';

/** OpenSSL's defaults, and so HAProxy's. Node has others. */
const CIPHERS = 'DEFAULT';
const CIPHER_SUITES = 'TLS_AES_256_GCM_SHA384:TLS_CHACHA20_POLY1305_SHA256:TLS_AES_128_GCM_SHA256';
const SERVER_ORDER = constants.SSL_OP_CIPHER_SERVER_PREFERENCE | constants.SSL_OP_PRIORITIZE_CHACHA;

const REFUSALS: Record<string, string | undefined> = {
  ERR_SSL_NO_CIPHER_MATCH: "'ciphers' or 'ciphersuites' names none that OpenSSL knows",
  ERR_CRYPTO_OPERATION_FAILED: 'OpenSSL refuses its curves or its revocation lists',
};

/** Whom one end of a connection claims to be, whom it trusts, and the OpenSSL context that is made of these. */
export class Credentials<Settings extends BindSettings | ServerSettings = BindSettings | ServerSettings> {
  readonly versions: VersionRange;
  readonly #authorities: Stored<CertificateFile>[];
  readonly #revocations: Stored<RevocationFile> | undefined;
  context: SecureContext;

  constructor(
    private readonly runtime: Runtime,
    readonly settings: Settings,
    readonly keyPair: Stored<KeyPair> | undefined,
  ) {
    const library = runtime.unit(Library);
    const files: (Word | undefined)[] = [settings.authorities, this.#asBind?.moreAuthorities];
    this.versions = versionRange(settings.bounds, settings.disabledVersions);
    this.#authorities = files.flatMap((word) => (word ? [library.authority(word)] : []));
    this.#revocations = settings.revocations && library.revocation(settings.revocations);
    if (this.verifies && this.#authorities.length === 0) throw new TlsSetupError("'verify' needs a 'ca-file'");
    this.context = this.build();
  }

  get verifies(): boolean {
    return this.settings.verify !== 'none';
  }

  get trusted(): Certificate[] {
    return this.#authorities.flatMap(({ content }) => content.certificates);
  }

  get revocationLists(): readonly RevocationList[] {
    return this.#revocations?.content.lists ?? [];
  }

  uses(file: Stored<unknown>): boolean {
    return [this.keyPair, this.#revocations, ...this.#authorities].some((used) => used === file);
  }

  /** A context from what the files hold now. */
  build(): SecureContext {
    try {
      return createSecureContext(this.#options());
    } catch (error) {
      const { code = '', reason, message } = error as NodeJS.ErrnoException & { reason?: string };
      throw new TlsSetupError(REFUSALS[code] ?? reason ?? message);
    }
  }

  get #asBind(): BindSettings | undefined {
    const settings: BindSettings | ServerSettings = this.settings;
    return 'sources' in settings ? settings : undefined;
  }

  #options(): SecureContextOptions {
    const { settings, runtime, verifies } = this;
    const library = runtime.unit(Library);
    const pair = this.keyPair?.content;
    const bind = this.#asBind;
    const cert = pair && library.chainOf(pair);
    // An empty list keeps Node's own root certificates out.
    const ca = verifies ? this.#authorities.flatMap(({ content }) => content.blocks) : [];
    const crl = verifies ? this.revocationLists.map(({ pem }) => pem) : [];
    const options = {
      ...this.versions,
      cert,
      key: pair?.key,
      ca,
      crl,
      ciphers: `${settings.ciphers ?? CIPHERS}:${settings.cipherSuites ?? CIPHER_SUITES}`,
      ecdhCurve: settings.curves ?? bind?.curve,
      sigalgs: settings.signatureAlgorithms,
      secureOptions: settings.noTickets ? constants.SSL_OP_NO_TICKET : 0,
    };
    if (!bind) return options;
    const trust = JSON.stringify([cert, settings.verify, ca, crl]);
    return {
      ...options,
      secureOptions:
        options.secureOptions | constants.SSL_OP_NO_RENEGOTIATION | (bind.preferClientCiphers ? 0 : SERVER_ORDER),
      dhparam: pair?.dhParameters ?? library.dhParameters ?? 'auto',
      sessionTimeout: tlsGlobals(runtime).lifetime,
      // A session resumes only where its client would be verified just as it was when the session was made.
      sessionIdContext: createHash('sha256').update(trust).digest('base64').slice(0, 32),
    };
  }
}
