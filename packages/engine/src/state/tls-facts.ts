// What rules and logs may know of a TLS connection. Text and binary are Latin-1, as in every sample.
import type { Transport } from '../io/transport.ts';
import { Note } from './notes.ts';

/** The attributes of a subject or an issuer, in the certificate's order. */
export type DistinguishedName = readonly (readonly [type: string, value: string])[];

export interface CertificateFacts {
  readonly der: string;
  readonly version: number;
  readonly serial: string;
  readonly subject: DistinguishedName;
  readonly issuer: DistinguishedName;
  /** As encoded: YYMMDDhhmmssZ, or with the century from 2050 on. */
  readonly notBefore: string;
  readonly notAfter: string;
  readonly sha1: string;
  readonly keyAlgorithm: string;
  readonly keyBits: number;
  readonly signatureAlgorithm: string;
}

export interface HelloFacts {
  readonly version: number;
  readonly ciphers: string;
  readonly extensionTypes: string;
  readonly curves: string;
  readonly pointFormats: string;
}

/** Something wrong with a chain: OpenSSL's number for it, and how far above the leaf it lies. */
export interface ChainFault {
  readonly code: number;
  readonly depth: number;
}

/** Everything may be missing: from a handshake that has failed, and from the one that `config explain` makes up. */
export interface TlsFacts {
  readonly version?: string;
  readonly cipher?: string;
  readonly serverName?: string;
  readonly alpn?: string;
  readonly resumed?: boolean;
  readonly ownCertificate?: CertificateFacts;
  readonly peerCertificate?: CertificateFacts;
  /** The certificates that the peer sent after its own. */
  readonly peerChain?: readonly CertificateFacts[];
  /** In the order in which they were found. */
  readonly faults?: readonly ChainFault[];
  readonly sessionId?: string;
  readonly sessionKey?: string;
  /** RFC 5929's tls-unique. */
  readonly uniqueId?: string;
  readonly clientRandom?: string;
  /** Kept only with `tune.ssl.capture-buffer-size`. */
  readonly hello?: HelloFacts;
  /** By their labels in a key log. Kept only with `tune.ssl.keylog`. */
  readonly secrets?: ReadonlyMap<string, string>;
  /** OpenSSL's last error. */
  readonly error?: { readonly code: number; readonly text: string };
}

/** A server connection outlives its streams, so its facts go with the transport. */
export const serverTls = new WeakMap<Transport, TlsFacts>();

/** On a stream: its last handshake with a server, which is all that is left if that has failed. */
export const attemptedTls = new Note<TlsFacts>();

export function commonName(name: DistinguishedName): string | undefined {
  return name.find(([type]) => type === 'CN')?.[1];
}

/** OpenSSL's one-line form: `/O=Example/CN=a.test`. */
export function slashedName(name: DistinguishedName): string {
  return name.map(([type, value]) => `/${type}=${value}`).join('');
}

const KEY_KINDS: Record<string, string | undefined> = { rsaEncryption: 'RSA', 'id-ecPublicKey': 'EC', DSA: 'DSA' };

/** `RSA2048` or `EC256`. HAProxy has no such name for other kinds of key. */
export function keyDescription({ keyAlgorithm, keyBits }: CertificateFacts): string | undefined {
  const kind = KEY_KINDS[keyAlgorithm];
  return kind && `${kind}${keyBits}`;
}
