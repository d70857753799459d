// The engine reads the ClientHello (RFC 8446, 4.1.2) before OpenSSL does, to choose whom OpenSSL is to be.
import { ByteReader, readWhole } from '../sample/byte-reader.ts';
import { Extension, protocols, serverName } from '../sample/fetches/tls-hello.ts';
import type { HelloFacts } from '../state/tls-facts.ts';

const HANDSHAKE = 0x16;
const CLIENT_HELLO = 1;
const RECORD_HEADER = 5;
const MESSAGE_HEADER = 4;
const RANDOM = 32;
/** With its record headers. Real ones stay under 3 KB. */
const LONGEST_HELLO = 32 * 1024;
const TLS_1_3 = 0x0304;
const ECDSA_SIGNATURES = [0x0203, 0x0303, 0x0403, 0x0503, 0x0603];
const ECDSA_CIPHERS = [0xc009, 0xc00a, 0xc023, 0xc024, 0xc02b, 0xc02c, 0xc0ac, 0xc0ad, 0xc0ae, 0xc0af, 0xcca9];

export interface ClientHello extends HelloFacts {
  readonly random: string;
  readonly serverName: string | undefined;
  readonly protocols: readonly string[];
  readonly offersTls13: boolean;
  readonly takesTickets: boolean;
  /** What it would resume with: a ticket, or in TLS 1.3 perhaps a session's id. */
  readonly ticket: string | undefined;
  readonly signatureAlgorithms: string;
}

function hasCode(list: string, wanted: readonly number[]): boolean {
  for (let at = 0; at < list.length; at += 2) {
    if (wanted.includes(list.charCodeAt(at) * 256 + list.charCodeAt(at + 1))) return true;
  }
  return false;
}

export function takesEcdsa({ signatureAlgorithms, offersTls13, ciphers }: ClientHello): boolean {
  return hasCode(signatureAlgorithms, ECDSA_SIGNATURES) && (offersTls13 || hasCode(ciphers, ECDSA_CIPHERS));
}

function parse(body: ByteReader): ClientHello {
  const [version, random] = [body.number(2), body.text(RANDOM)];
  const [, ciphers] = [1, 2, 1].map((size) => body.prefixed(size).text());
  const extensions = new Map<number, ByteReader>();
  for (const all = body.remaining > 0 ? body.prefixed(2) : body; all.remaining > 0; ) {
    extensions.set(all.number(2), all.prefixed(2));
  }
  const list = (type: Extension, size: number): string => extensions.get(type)?.prefixed(size).text() ?? '';
  const [names, alpn] = [extensions.get(Extension.ServerName), extensions.get(Extension.Alpn)];
  const identity = extensions.get(Extension.PreSharedKey)?.prefixed(2).prefixed(2);
  return {
    version,
    random,
    ciphers,
    extensionTypes: [...extensions.keys()].map((type) => String.fromCharCode(type >> 8, type & 0xff)).join(''),
    curves: list(Extension.SupportedGroups, 2),
    pointFormats: list(Extension.PointFormats, 1),
    signatureAlgorithms: list(Extension.SignatureAlgorithms, 2),
    serverName: names && serverName(names),
    protocols: alpn ? protocols(alpn) : [],
    offersTls13: hasCode(list(Extension.SupportedVersions, 1), [TLS_1_3]),
    takesTickets: extensions.has(Extension.SessionTicket),
    ticket: (identity ?? extensions.get(Extension.SessionTicket))?.text() || undefined,
  };
}

/** Gathers a hello, which may be cut anywhere, and spread over several records. */
export class HelloReader {
  /** All that has come, as Latin-1. */
  bytes = '';
  #message = '';
  #nextRecord = 0;

  /** What it cannot read gives `undefined`: OpenSSL then has the last word, and sends the proper alert. */
  add(more: string): ClientHello | 'incomplete' | undefined {
    this.bytes += more;
    const { bytes } = this;
    while (bytes.length >= this.#nextRecord + RECORD_HEADER) {
      const at = this.#nextRecord;
      const end = at + RECORD_HEADER + bytes.charCodeAt(at + 3) * 256 + bytes.charCodeAt(at + 4);
      if (bytes.charCodeAt(at) !== HANDSHAKE || bytes.charCodeAt(at + 1) !== 3 || end > LONGEST_HELLO) return undefined;
      if (bytes.length < end) break;
      this.#message += bytes.slice(at + RECORD_HEADER, end);
      this.#nextRecord = end;
      if (this.#message.length < MESSAGE_HEADER) continue;
      const message = new ByteReader(this.#message);
      const [type, length] = [message.number(1), message.number(3)];
      if (type !== CLIENT_HELLO) return undefined;
      if (length <= message.remaining) return readWhole(message.take(length), parse);
    }
    return 'incomplete';
  }
}
