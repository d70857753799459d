// What `show ssl cert`, `ca-file` and `crl-file` say about one file.
import { toHex } from '../../sample/bytes.ts';
import { keyDescription, slashedName } from '../../state/tls-facts.ts';
import type { Certificate } from '../certificate.ts';
import { dateOf } from '../der.ts';
import type { CertificateFile, KeyPair, RevocationFile } from '../pem-files.ts';

/** OpenSSL's form: `Jan  1 00:00:00 2026 GMT`. */
function formatTime(time: string): string {
  const [, day, month, year, clock] = dateOf(time).toUTCString().split(' ');
  return `${month} ${day?.replace(/^0/, ' ')} ${clock} ${year} GMT`;
}

function certificateLines(certificate: Certificate): string[] {
  const { serial, notBefore, notAfter, dnsNames, sha1, subject, issuer } = certificate;
  const names = dnsNames.map((name) => `DNS:${name}`).join(', ');
  return [
    `Serial: ${toHex(serial)}`,
    `notBefore: ${formatTime(notBefore)}`,
    `notAfter: ${formatTime(notAfter)}`,
    `Subject Alternative Name: ${names}`,
    `Algorithm: ${keyDescription(certificate) ?? certificate.keyAlgorithm}`,
    `SHA1 FingerPrint: ${toHex(sha1)}`,
    `Subject: ${slashedName(subject)}`,
    `Issuer: ${slashedName(issuer)}`,
  ];
}

export function describeKeyPair({ leaf, certificates }: KeyPair): string[] {
  const chain = certificates
    .slice(1)
    .flatMap(({ subject, issuer }) => [
      `Chain Subject: ${slashedName(subject)}`,
      `Chain Issuer: ${slashedName(issuer)}`,
    ]);
  return [...(leaf ? certificateLines(leaf) : []), ...chain, 'OCSP Response Key: '];
}

export function describeAuthorities({ certificates }: CertificateFile): string[] {
  return certificates.flatMap((certificate, at) => [' ', `Certificate #${at + 1}:`, ...certificateLines(certificate)]);
}

export function describeRevocations({ lists }: RevocationFile): string[] {
  return lists.flatMap(({ version, signatureAlgorithm, issuer, lastUpdate, nextUpdate, revoked }, at) => [
    ' ',
    `Certificate Revocation List #${at + 1}:`,
    `Version ${version}`,
    `Signature Algorithm: ${signatureAlgorithm}`,
    `Issuer: ${slashedName(issuer)}`,
    `Last Update: ${formatTime(lastUpdate)}`,
    `Next Update: ${nextUpdate ? formatTime(nextUpdate) : 'NONE'}`,
    revoked.size > 0 ? 'Revoked Certificates:' : 'No Revoked Certificates.',
    ...[...revoked].flatMap(([serial, date]) => [
      `    Serial Number: ${toHex(serial)}`,
      `        Revocation Date: ${formatTime(date)}`,
    ]),
  ]);
}
