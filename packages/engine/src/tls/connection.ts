import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import { fromHex } from '../sample/bytes.ts';
import type { ChainFault, HelloFacts, TlsFacts } from '../state/tls-facts.ts';
import { Certificate } from './certificate.ts';
import type { Credentials } from './credentials.ts';
import { type Element, fields, Tag } from './der.ts';
import { sessionRecord } from './node-internals.ts';

/** Where OpenSSL's record of a session has them. */
const [SESSION_ID, SESSION_KEY, PEER_TAG] = [3, 4, Tag.Explicit + 3];

/** A label, the client's random and a secret. */
const keyLogWords = (line: Buffer): string[] => line.toString('latin1').trim().split(' ');

/** One TLS connection, as rules see it. What is dear to find out is asked of the socket when a rule first wants it. */
export class TlsConnection implements TlsFacts {
  version: string | undefined = undefined;
  cipher: string | undefined = undefined;
  alpn: string | undefined = undefined;
  resumed = false;
  faults: readonly ChainFault[] | undefined = undefined;
  clientRandom: string | undefined = undefined;
  hello: HelloFacts | undefined = undefined;
  secrets: Map<string, string> | undefined = undefined;
  error: TlsFacts['error'] = undefined;
  readonly ownCertificate: Certificate | undefined;
  #session: Element[] | undefined = undefined;
  #peer: Certificate | undefined = undefined;
  #chain: Certificate[] | undefined = undefined;

  constructor(
    private readonly socket: TLSSocket,
    private readonly credentials: Credentials,
    readonly serverName: string | undefined,
  ) {
    this.ownCertificate = credentials.keyPair?.content.leaf;
    socket.on('error', ({ message }) => {
      const [, code, library, reason] = /error:([\dA-F]{8}):([^:]*):[^:]*:([^:]*)/.exec(message) ?? [];
      if (code) this.error = { code: Number.parseInt(code, 16), text: `error:${code}:${library}::${reason}` };
    });
  }

  /** Notes what a log may want after the socket has gone. */
  onEstablished(): void {
    const { socket } = this;
    this.version = socket.getProtocol() ?? undefined;
    this.cipher = socket.getCipher().name;
    this.alpn = socket.alpnProtocol || undefined;
    this.resumed = socket.isSessionReused();
  }

  /** Must be called before the handshake. */
  keepSecrets(): void {
    const secrets = new Map<string, string>();
    this.secrets = secrets;
    this.socket.on('keylog', (line) => {
      const [label, , secret] = keyLogWords(line);
      secrets.set(label, secret);
    });
  }

  /** For a hello of our own, which only the key log shows. Must be called before the server answers. */
  keepClientRandom(): void {
    this.socket.once('keylog', (line) => {
      this.clientRandom = fromHex(keyLogWords(line)[1]);
    });
  }

  get sessionId(): string | undefined {
    return this.#sessionFields[SESSION_ID]?.content.toString('latin1') || undefined;
  }

  get sessionKey(): string | undefined {
    return this.#sessionFields[SESSION_KEY]?.content.toString('latin1') || undefined;
  }

  get uniqueId(): string | undefined {
    const isServer = 'sources' in this.credentials.settings;
    // The first Finished message is the client's, unless the session is resumed.
    const finished = isServer === this.resumed ? this.socket.getFinished() : this.socket.getPeerFinished();
    return finished?.toString('latin1');
  }

  /** From the session, which has it after a resumption too. */
  get peerCertificate(): Certificate | undefined {
    const der = this.#peer ? undefined : this.#sessionFields.find(({ tag }) => tag === PEER_TAG)?.content;
    if (der) this.#peer = new Certificate(der);
    return this.#peer;
  }

  get peerChain(): Certificate[] {
    if (this.#chain) return this.#chain;
    const chain: Certificate[] = [];
    let link: DetailedPeerCertificate | undefined = this.socket.getPeerCertificate(true);
    for (; link?.issuerCertificate && link.issuerCertificate !== link; link = link.issuerCertificate) {
      chain.push(new Certificate(link.issuerCertificate.raw));
    }
    // Node completes the chain from the CA file.
    const { trusted } = this.credentials;
    this.#chain = chain.filter((certificate) => !trusted.some(({ der }) => der === certificate.der));
    return this.#chain;
  }

  get #sessionFields(): Element[] {
    const der = this.#session || !this.version ? undefined : sessionRecord(this.socket);
    if (der) this.#session = fields(der);
    return this.#session ?? [];
  }
}
