// The first bytes of a TLS client (RFC 8446, 4.1.2), for frontends that route on them without deciphering.
import { type Client, QuestionError } from './question.ts';

const HANDSHAKE_RECORD = '\x16\x03\x01';
const CLIENT_HELLO = '\x01';
const TLS_1_2 = '\x03\x03';
const TLS_1_3 = '\x03\x04';
const AES_128_GCM_SHA256 = '\x13\x01';
const X25519 = '\x00\x1d';
const NO_COMPRESSION = '\x00';
const HOST_NAME = '\x00';
const [SERVER_NAME, SUPPORTED_GROUPS, ALPN, SUPPORTED_VERSIONS] = [0, 10, 16, 43];

function number(size: number, value: number): string {
  if (value >= 256 ** size) throw new QuestionError('the server name or a protocol is too long for TLS');
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes.toString('latin1');
}

const prefixed = (size: number, bytes: string): string => number(size, bytes.length) + bytes;
const extension = (type: number, data: string): string => number(2, type) + prefixed(2, data);

export function clientHello({ serverName, protocols }: NonNullable<Client['tls']>): string {
  const extensions = [
    serverName ? extension(SERVER_NAME, prefixed(2, HOST_NAME + prefixed(2, serverName))) : '',
    protocols.length > 0 ? extension(ALPN, prefixed(2, protocols.map((name) => prefixed(1, name)).join(''))) : '',
    extension(SUPPORTED_GROUPS, prefixed(2, X25519)),
    extension(SUPPORTED_VERSIONS, prefixed(1, TLS_1_3 + TLS_1_2)),
  ];
  const [random, sessionId] = ['\0'.repeat(32), prefixed(1, '')];
  const offers = prefixed(2, AES_128_GCM_SHA256) + prefixed(1, NO_COMPRESSION) + prefixed(2, extensions.join(''));
  return HANDSHAKE_RECORD + prefixed(2, CLIENT_HELLO + prefixed(3, TLS_1_2 + random + sessionId + offers));
}
