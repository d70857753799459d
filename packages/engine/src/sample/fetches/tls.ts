// What is known of the TLS connections that the engine itself deciphers.
import {
  attemptedTls,
  type CertificateFacts,
  type DistinguishedName,
  type HelloFacts,
  serverTls,
  slashedName,
  type TlsFacts,
} from '../../state/tls-facts.ts';
import { lowerCase, toBuffer, toHex } from '../bytes.ts';
import type { Reader } from '../context.ts';
import { type Fetch, type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { wrap } from '../integers.ts';
import type { SampleType, Values } from '../value.ts';
import { xxh64 } from '../xxhash.ts';

const front: Reader<TlsFacts> = ({ session }) => session.tls;
const back: Reader<TlsFacts> = ({ stream }) => {
  const transport = stream?.dispatch?.transport;
  return transport ? serverTls.get(transport) : stream && attemptedTls.get(stream);
};

/** Makes fetches that have nothing to give unless `source` has. */
function from<Source>(source: Reader<Source>) {
  return <Type extends SampleType>(type: Type, read: (facts: Source) => Values[Type] | undefined): Fetch =>
    plainFetch(type, (context) => {
      const facts = source(context);
      return facts === undefined ? undefined : read(facts);
    });
}

function keySize({ cipher }: TlsFacts): number | undefined {
  return cipher === undefined ? undefined : /256[-_]|CHACHA20/.test(cipher) ? 256 : /DES-CBC3/.test(cipher) ? 168 : 128;
}

function connectionFetches(prefix: string, source: Reader<TlsFacts>): FetchTable {
  const of = from(source);
  return {
    [prefix]: plainFetch('bool', (context) => source(context) !== undefined),
    [`${prefix}_protocol`]: of('str', ({ version }) => version),
    [`${prefix}_cipher`]: of('str', ({ cipher }) => cipher),
    [`${prefix}_alg_keysize`]: of('sint', keySize),
    [`${prefix}_use_keysize`]: of('sint', keySize),
    [`${prefix}_alpn`]: of('str', ({ alpn }) => alpn),
    // No client or server can agree on NPN with the engine.
    [`${prefix}_npn`]: of('str', () => undefined),
    [`${prefix}_is_resumed`]: plainFetch('bool', (context) => source(context)?.resumed === true),
    [`${prefix}_session_id`]: of('bin', ({ sessionId }) => sessionId),
    [`${prefix}_session_key`]: of('bin', ({ sessionKey }) => sessionKey),
    [`${prefix}_unique_id`]: of('bin', ({ uniqueId }) => uniqueId),
    [`${prefix}_client_random`]: of('bin', ({ clientRandom }) => clientRandom),
    [`${prefix}_err`]: of('sint', ({ error }) => error?.code ?? 0),
    [`${prefix}_err_str`]: of('str', ({ error }) => error?.text),
  };
}

function rfc2253Name(name: DistinguishedName): string {
  const escaped = (value: string): string =>
    value.replace(/[,+"\\<>;]|^[ #]| $/g, '\\$&').replace(/[^ -~]/g, (byte) => `\\${toHex(byte)}`);
  return name
    .map(([type, value]) => `${type}=${escaped(value)}`)
    .reverse()
    .join(',');
}

/** `ssl_c_s_dn(entry,occurrence,format)` */
function nameFetch(source: Reader<CertificateFacts>, which: 'subject' | 'issuer'): Fetch {
  return fetch('str', (call) => {
    const entry = lowerCase(call.text(0, ''));
    const occurrence = Number(call.integer(1, 1));
    const format = call.choice(2, { rfc2253: rfc2253Name }, slashedName);
    return (context) => {
      const name = source(context)?.[which];
      if (!name || entry === '') return name && format(name);
      const matching = name.filter(([type]) => lowerCase(type) === entry);
      return matching.at(occurrence > 0 ? occurrence - 1 : occurrence)?.[1];
    };
  });
}

/** HAProxy leaves the century out of the years that have one. */
const shortTime = (time: string): string => time.slice(-13);

function certificateFetches(prefix: string, source: Reader<CertificateFacts>): FetchTable {
  const of = from(source);
  return {
    [`${prefix}_der`]: of('bin', ({ der }) => der),
    [`${prefix}_sha1`]: of('bin', ({ sha1 }) => sha1),
    [`${prefix}_serial`]: of('bin', ({ serial }) => serial),
    [`${prefix}_version`]: of('sint', ({ version }) => version),
    [`${prefix}_notbefore`]: of('str', ({ notBefore }) => shortTime(notBefore)),
    [`${prefix}_notafter`]: of('str', ({ notAfter }) => shortTime(notAfter)),
    [`${prefix}_key_alg`]: of('str', ({ keyAlgorithm }) => keyAlgorithm),
    [`${prefix}_sig_alg`]: of('str', ({ signatureAlgorithm }) => signatureAlgorithm),
    [`${prefix}_s_dn`]: nameFetch(source, 'subject'),
    [`${prefix}_i_dn`]: nameFetch(source, 'issuer'),
  };
}

const joined = (chain: readonly (CertificateFacts | undefined)[] = []): string | undefined =>
  chain.map((certificate) => certificate?.der ?? '').join('') || undefined;

/** RFC 8701: values that a client sends only to keep servers tolerant. */
const isGrease = (code: string): boolean => code[0] === code[1] && (code.charCodeAt(0) & 0x0f) === 0x0a;

/** A list of two-byte codes from the hello. With the argument 1, it comes without GREASE. */
function helloList(type: 'bin' | 'str', read: (hello: HelloFacts) => string): Fetch {
  return fetch(type, (call) => {
    const filtered = call.between(0, 0, 1, 0) === 1;
    return ({ session }) => {
      const hello = session.tls?.hello;
      const list = hello && read(hello).replace(/../gs, (code) => (filtered && isGrease(code) ? '' : code));
      return list !== undefined && type === 'str' ? toHex(list) : list;
    };
  });
}

const ofFront = from(front);
const ofHello = from(({ session }) => session.tls?.hello);
const chainFault = ({ faults }: TlsFacts) => faults?.find(({ depth }) => depth > 0);

const SECRETS = [
  ...['client_early_traffic_secret', 'client_handshake_traffic_secret', 'client_traffic_secret_0'],
  ...['early_exporter_secret', 'exporter_secret', 'server_handshake_traffic_secret', 'server_traffic_secret_0'],
].map((name) => [`ssl_fc_${name}`, ofFront('str', ({ secrets }) => secrets?.get(name.toUpperCase()))]);

export const TLS: FetchTable = {
  ...connectionFetches('ssl_fc', front),
  ...connectionFetches('ssl_bc', back),
  ...certificateFetches('ssl_f', (context) => front(context)?.ownCertificate),
  ...certificateFetches('ssl_c', (context) => front(context)?.peerCertificate),
  ...certificateFetches('ssl_s', (context) => back(context)?.peerCertificate),
  ...Object.fromEntries(SECRETS),
  ssl_fc_sni: ofFront('str', ({ serverName }) => serverName),
  ssl_fc_has_sni: plainFetch('bool', (context) => front(context)?.serverName !== undefined),
  ssl_fc_has_crt: ofFront('bool', ({ peerCertificate, resumed }) => peerCertificate !== undefined && !resumed),
  // The engine takes no early data.
  ssl_fc_has_early: ofFront('bool', () => false),
  ssl_c_used: ofFront('bool', ({ peerCertificate }) => peerCertificate !== undefined),
  ssl_c_verify: ofFront('sint', ({ faults }) => faults?.at(-1)?.code ?? 0),
  ssl_c_err: ofFront('sint', ({ faults }) => faults?.find(({ depth }) => depth === 0)?.code ?? 0),
  ssl_c_ca_err: ofFront('sint', (facts) => chainFault(facts)?.code ?? 0),
  ssl_c_ca_err_depth: ofFront('sint', (facts) => chainFault(facts)?.depth ?? 0),
  ssl_c_chain_der: ofFront('bin', ({ peerChain }) => joined(peerChain)),
  ssl_s_chain_der: from(back)('bin', ({ peerCertificate, peerChain = [] }) => joined([peerCertificate, ...peerChain])),
  ssl_fc_protocol_hello_id: ofHello('sint', ({ version }) => version),
  ssl_fc_cipherlist_bin: helloList('bin', ({ ciphers }) => ciphers),
  ssl_fc_cipherlist_hex: helloList('str', ({ ciphers }) => ciphers),
  ssl_fc_cipherlist_xxh: ofHello('sint', ({ ciphers }) => wrap(xxh64(toBuffer(ciphers), 0n))),
  ssl_fc_extlist_bin: helloList('bin', ({ extensionTypes }) => extensionTypes),
  ssl_fc_eclist_bin: helloList('bin', ({ curves }) => curves),
  ssl_fc_ecformats_bin: ofHello('bin', ({ pointFormats }) => pointFormats),
};
