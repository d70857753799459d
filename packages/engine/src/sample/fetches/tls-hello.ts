// What can be read from a TLS handshake that passes through undeciphered (RFC 8446, 4.1.2 and 5.1).
import { ByteReader, readWhole } from '../byte-reader.ts';
import type { Reader } from '../context.ts';
import { type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { inspection } from '../inspection.ts';
import { repeating } from './occurrences.ts';
import { fromPayload } from './payload.ts';

const HANDSHAKE = 0x16;
const CLIENT_HELLO = 1;
const RECORD_HEADER = 5;
const MESSAGE_HEADER = 4;
const VERSION_AND_RANDOM = 34;

export enum Extension {
  ServerName = 0,
  SupportedGroups = 10,
  PointFormats = 11,
  SignatureAlgorithms = 13,
  Alpn = 16,
  SessionTicket = 35,
  PreSharedKey = 41,
  SupportedVersions = 43,
}

const read16 = (bytes: string, at: number): number => bytes.charCodeAt(at) * 256 + bytes.charCodeAt(at + 1);

/** The first handshake message, once it is all there. It must lie within the first record. */
function firstMessage(bytes: string): { type: number; body: ByteReader } | undefined {
  if (bytes !== '' && bytes.charCodeAt(0) !== HANDSHAKE) return undefined;
  if (bytes.length < RECORD_HEADER + MESSAGE_HEADER) return inspection.wantMore();
  const reader = new ByteReader(bytes.slice(RECORD_HEADER));
  const [type, length] = [reader.number(1), reader.number(3)];
  if (bytes.charCodeAt(1) < 3 || read16(bytes, 3) < MESSAGE_HEADER + length) return undefined;
  return length > reader.remaining ? inspection.wantMore() : { type, body: reader.take(length) };
}

/** `read` gets the extension's data; a ClientHello without it gives `absent`. */
function fromExtension<T>(wanted: number, read: (data: ByteReader) => T | undefined, absent?: T): Reader<T> {
  return fromPayload('request', (bytes) => {
    const message = firstMessage(bytes);
    if (message?.type !== CLIENT_HELLO) return undefined;
    return readWhole(message.body, (hello) => {
      hello.take(VERSION_AND_RANDOM);
      // The session's id, the cipher suites and the compression methods.
      for (const size of [1, 2, 1]) hello.prefixed(size);
      for (const extensions = hello.prefixed(2); extensions.remaining > 0; ) {
        const [type, data] = [extensions.number(2), extensions.prefixed(2)];
        if (type === wanted) return read(data);
      }
      return absent;
    });
  });
}

export function serverName(data: ByteReader): string | undefined {
  const names = data.prefixed(2);
  return names.number(1) === 0 ? names.prefixed(2).text() : undefined;
}

export function protocols(data: ByteReader): string[] {
  const names = [];
  for (const list = data.prefixed(2); list.remaining > 0; ) names.push(list.prefixed(1).text());
  return names;
}

/** The version in the hello itself, as major × 65536 + minor. It knows SSLv2's hello too. */
function helloVersion(bytes: string): number | undefined {
  if (bytes.length < RECORD_HEADER) return inspection.wantMore();
  const first = bytes.charCodeAt(0);
  const isRecord = first >= 0x14 && first <= 0x17;
  if (isRecord ? bytes.charCodeAt(1) !== 3 : first < 0x80 || bytes.charCodeAt(2) !== CLIENT_HELLO) return undefined;
  const end = isRecord ? RECORD_HEADER + read16(bytes, 3) : 2 + (read16(bytes, 0) & 0x7fff);
  const at = isRecord ? RECORD_HEADER + MESSAGE_HEADER : 3;
  if (bytes.length < Math.max(end, at + 2)) return inspection.wantMore();
  return bytes.charCodeAt(at) * 65536 + bytes.charCodeAt(at + 1);
}

const requestType = plainFetch(
  'sint',
  fromPayload('request', (bytes) => firstMessage(bytes)?.type),
);
const responseType = plainFetch(
  'sint',
  fromPayload('response', (bytes) => firstMessage(bytes)?.type),
);
const sni = plainFetch('str', fromExtension(Extension.ServerName, serverName));
const version = plainFetch('sint', fromPayload('request', helloVersion));

export const TLS_HELLO: FetchTable = {
  'req.ssl_hello_type': requestType,
  req_ssl_hello_type: requestType,
  'res.ssl_hello_type': responseType,
  rep_ssl_hello_type: responseType,
  'req.ssl_sni': sni,
  req_ssl_sni: sni,
  'req.ssl_ver': version,
  req_ssl_ver: version,
  'req.ssl_alpn': fetch('str', () => repeating(fromExtension(Extension.Alpn, protocols), 0)),
  'req.ssl_ec_ext': plainFetch(
    'bool',
    fromExtension(Extension.SupportedGroups, () => true),
  ),
  'req.ssl_st_ext': plainFetch(
    'sint',
    fromExtension<number>(Extension.SessionTicket, (ticket) => (ticket.remaining > 0 ? 2 : 1), 0),
  ),
};
