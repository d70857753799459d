// Node lets every handshake finish, and then tells only the last fault in the chain, without its depth. That is
// enough to refuse a peer, but not to forgive one: an expired certificate could hide that it is also forged.
import { type ChainFault, slashedName } from '../state/tls-facts.ts';
import type { Certificate } from './certificate.ts';
import type { Credentials } from './credentials.ts';
import { dateOf } from './der.ts';

/** Node's names for OpenSSL's verification errors. A name's position is its number. */
const FAULTS = `OK UNSPECIFIED UNABLE_TO_GET_ISSUER_CERT UNABLE_TO_GET_CRL UNABLE_TO_DECRYPT_CERT_SIGNATURE
  UNABLE_TO_DECRYPT_CRL_SIGNATURE UNABLE_TO_DECODE_ISSUER_PUBLIC_KEY CERT_SIGNATURE_FAILURE CRL_SIGNATURE_FAILURE
  CERT_NOT_YET_VALID CERT_HAS_EXPIRED CRL_NOT_YET_VALID CRL_HAS_EXPIRED ERROR_IN_CERT_NOT_BEFORE_FIELD
  ERROR_IN_CERT_NOT_AFTER_FIELD ERROR_IN_CRL_LAST_UPDATE_FIELD ERROR_IN_CRL_NEXT_UPDATE_FIELD OUT_OF_MEM
  DEPTH_ZERO_SELF_SIGNED_CERT SELF_SIGNED_CERT_IN_CHAIN UNABLE_TO_GET_ISSUER_CERT_LOCALLY
  UNABLE_TO_VERIFY_LEAF_SIGNATURE CERT_CHAIN_TOO_LONG CERT_REVOKED INVALID_CA PATH_LENGTH_EXCEEDED INVALID_PURPOSE
  CERT_UNTRUSTED CERT_REJECTED`.split(/\s+/);
const CLIENT_AUTHENTICATION = '1.3.6.1.5.5.7.3.2';
const LONGEST_CHAIN = 10;

type Finding = readonly [name: string, depth: number];

/** From the leaf as far up as issuers can be found. */
function buildChain(leaf: Certificate, candidates: readonly Certificate[]): Certificate[] {
  const chain = [leaf];
  for (let top = leaf; !top.isSelfIssued && chain.length < LONGEST_CHAIN; chain.push(top)) {
    const named = candidates.filter(({ subject }) => slashedName(subject) === slashedName(top.issuer));
    const issuer = named.find(({ x509 }) => top.x509.checkIssued(x509));
    if (!issuer) break;
    top = issuer;
  }
  return chain;
}

function anchorFaults(chain: readonly Certificate[], trusted: readonly Certificate[]): Finding[] {
  const depth = chain.length - 1;
  const top = chain[depth];
  if (trusted.some(({ der }) => der === top.der)) return top.isSelfIssued ? [] : [['UNABLE_TO_GET_ISSUER_CERT', depth]];
  if (!top.isSelfIssued) return [['UNABLE_TO_GET_ISSUER_CERT_LOCALLY', depth]];
  return [[depth === 0 ? 'DEPTH_ZERO_SELF_SIGNED_CERT' : 'SELF_SIGNED_CERT_IN_CHAIN', depth]];
}

function linkFaults(chain: readonly Certificate[], depth: number, { revocationLists }: Credentials): Finding[] {
  const { x509, version, issuer, serial, notBefore, notAfter } = chain[depth];
  const signer = chain.at(depth + 1);
  const lists = revocationLists.filter((list) => slashedName(list.issuer) === slashedName(issuer));
  const found = {
    INVALID_CA: depth > 0 && !x509.ca && (signer !== undefined || version > 1),
    INVALID_PURPOSE: x509.keyUsage?.includes(CLIENT_AUTHENTICATION) === false,
    UNABLE_TO_GET_CRL: revocationLists.length > 0 && lists.length === 0,
    CERT_REVOKED: lists.some(({ revoked }) => revoked.has(serial)),
    CERT_SIGNATURE_FAILURE: signer !== undefined && !x509.verify(signer.x509.publicKey),
    CERT_NOT_YET_VALID: dateOf(notBefore) > new Date(),
    CERT_HAS_EXPIRED: dateOf(notAfter) < new Date(),
  };
  return Object.entries(found).flatMap(([name, holds]) => (holds ? [[name, depth] as const] : []));
}

/** What is wrong with a client's chain, of which OpenSSL has `reported` one fault. */
export function findFaults(
  reported: string,
  leaf: Certificate,
  sent: readonly Certificate[],
  credentials: Credentials,
): ChainFault[] {
  const { trusted } = credentials;
  const chain = buildChain(leaf, [...trusted, ...sent]);
  const findings = [...anchorFaults(chain, trusted), ...chain.flatMap((_, at) => linkFaults(chain, at, credentials))];
  if (!findings.some(([name]) => name === reported)) findings.push([reported, 0]);
  return findings.map(([name, depth]) => ({ code: Math.max(1, FAULTS.indexOf(name)), depth }));
}
