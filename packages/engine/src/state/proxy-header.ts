import type { SocketAddress } from '../io/address.ts';
import { Note } from './notes.ts';

/** The types of version 2's TLVs. Those from SslVersion on stand inside Ssl. */
export enum Field {
  Alpn = 0x01,
  Authority = 0x02,
  Checksum = 0x03,
  UniqueId = 0x05,
  Ssl = 0x20,
  SslVersion = 0x21,
  SslCommonName = 0x22,
  SslCipher = 0x23,
  SslSignatureAlgorithm = 0x24,
  SslKeyAlgorithm = 0x25,
}

export interface Endpoints {
  readonly source: SocketAddress;
  readonly destination: SocketAddress;
}

/** What a PROXY header says. */
export interface ProxyHeader {
  /** A sender that speaks for itself, as a health check does, names none. */
  readonly endpoints: Endpoints | undefined;
  readonly fields: ReadonlyMap<number, string>;
}

/** On a session that began with one. */
export const receivedHeader = new Note<ProxyHeader>();
