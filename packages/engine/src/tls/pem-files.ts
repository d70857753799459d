// The three kinds of PEM file, as text from a disk or from the stats socket.
import { createPrivateKey } from 'node:crypto';
import { Certificate } from './certificate.ts';
import { pemBlocks, pemContent } from './der.ts';
import { RevocationList } from './revocation-list.ts';

/** Something that TLS cannot be set up with. Whoever catches it says where it came from. */
export class TlsSetupError extends Error {}

/** A `crt` file and those beside it, as plain data that can be sent to another thread. */
export interface KeyPairSource {
  readonly pem: string;
  /** Used if `pem` holds no key. */
  readonly key?: string;
  /** DER. */
  readonly ocsp?: string;
}

function unlessDamaged<T>(what: string, parse: () => T): T {
  try {
    return parse();
  } catch {
    throw new TlsSetupError(`${what} is damaged`);
  }
}

function parseEach<T>(blocks: readonly string[], what: string, parse: (block: string) => T): T[] {
  return blocks.map((block, index) => unlessDamaged(`${what} ${index + 1}`, () => parse(block)));
}

export class CertificateFile {
  readonly blocks: readonly string[];
  #certificates: Certificate[] | undefined = undefined;

  constructor(readonly source: string) {
    this.blocks = pemBlocks(source, 'CERTIFICATE');
  }

  get certificates(): Certificate[] {
    this.#certificates ??= parseEach(this.blocks, 'certificate', (block) => new Certificate(pemContent(block)));
    return this.#certificates;
  }
}

export class RevocationFile {
  readonly lists: readonly RevocationList[];

  constructor(readonly source: string) {
    this.lists = parseEach(pemBlocks(source, 'X509 CRL'), 'revocation list', (block) => new RevocationList(block));
  }
}

/** A certificate, its chain and its key. One that `new ssl cert` has made holds none of them. */
export class KeyPair extends CertificateFile {
  readonly key: string | undefined;
  readonly dhParameters: string | undefined;

  constructor(readonly parts: KeyPairSource) {
    super(parts.pem);
    this.key = pemBlocks(parts.pem, 'PRIVATE KEY').at(0) ?? parts.key;
    this.dhParameters = pemBlocks(parts.pem, 'DH PARAMETERS').at(0);
  }

  get leaf(): Certificate | undefined {
    return this.certificates.at(0);
  }

  /** Throws unless it can be served. */
  check(): this {
    const { leaf, key } = this;
    if (!leaf) throw new TlsSetupError('it holds no certificate in PEM form');
    if (!key) throw new TlsSetupError('it holds no private key, and there is no .key file beside it');
    if (key.includes('ENCRYPTED')) throw new TlsSetupError('its private key is locked by a passphrase');
    if (!this.keyFits) throw new TlsSetupError('its private key does not belong to its certificate');
    return this;
  }

  get keyFits(): boolean {
    const { leaf, key = '' } = this;
    const parsed = unlessDamaged('its private key', () => createPrivateKey(key));
    return unlessDamaged('its certificate', () => leaf?.x509.checkPrivateKey(parsed) === true);
  }
}
