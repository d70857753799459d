import { createHash, X509Certificate } from 'node:crypto';
import { lowerCase } from '../sample/bytes.ts';
import { type CertificateFacts, commonName, type DistinguishedName, slashedName } from '../state/tls-facts.ts';
import { children, type Element, fields, magnitude, objectId, Tag } from './der.ts';

/** OpenSSL's short names, which are what configs ask for. */
const OBJECT_NAMES: Record<string, string | undefined> = {
  '2.5.4.3': 'CN',
  '2.5.4.4': 'SN',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.9': 'street',
  '2.5.4.10': 'O',
  '2.5.4.11': 'OU',
  '2.5.4.12': 'title',
  '2.5.4.13': 'description',
  '2.5.4.15': 'businessCategory',
  '2.5.4.17': 'postalCode',
  '2.5.4.41': 'name',
  '2.5.4.42': 'GN',
  '2.5.4.43': 'initials',
  '2.5.4.44': 'generationQualifier',
  '2.5.4.46': 'dnQualifier',
  '2.5.4.65': 'pseudonym',
  '2.5.4.97': 'organizationIdentifier',
  '0.9.2342.19200300.100.1.1': 'UID',
  '0.9.2342.19200300.100.1.25': 'DC',
  '1.2.840.113549.1.9.1': 'emailAddress',
  '1.2.840.113549.1.1.1': 'rsaEncryption',
  '1.2.840.113549.1.1.4': 'RSA-MD5',
  '1.2.840.113549.1.1.5': 'RSA-SHA1',
  '1.2.840.113549.1.1.10': 'RSASSA-PSS',
  '1.2.840.113549.1.1.11': 'RSA-SHA256',
  '1.2.840.113549.1.1.12': 'RSA-SHA384',
  '1.2.840.113549.1.1.13': 'RSA-SHA512',
  '1.2.840.113549.1.1.14': 'RSA-SHA224',
  '1.2.840.10040.4.1': 'DSA',
  '1.2.840.10045.2.1': 'id-ecPublicKey',
  '1.2.840.10045.4.1': 'ecdsa-with-SHA1',
  '1.2.840.10045.4.3.1': 'ecdsa-with-SHA224',
  '1.2.840.10045.4.3.2': 'ecdsa-with-SHA256',
  '1.2.840.10045.4.3.3': 'ecdsa-with-SHA384',
  '1.2.840.10045.4.3.4': 'ecdsa-with-SHA512',
  '1.3.101.112': 'ED25519',
  '1.3.101.113': 'ED448',
};
const SUBJECT_ALTERNATIVE_NAME = '2.5.29.17';
const DNS_NAME = 0x82;

function nameOf(element: Element): string {
  const id = objectId(element);
  return OBJECT_NAMES[id] ?? id;
}

export function algorithmName(identifier: Element): string {
  return nameOf(children(identifier)[0]);
}

export function distinguishedName(name: Element): DistinguishedName {
  const attributes = children(name).flatMap(children).map(children);
  return attributes.map(([type, value]) => [nameOf(type), value.content.toString('latin1')]);
}

/** An X.509 certificate (RFC 5280, 4.1). Node's own class is slow to make, and gives names only as escaped text. */
export class Certificate implements CertificateFacts {
  readonly der: string;
  readonly version: number;
  readonly serial: string;
  readonly subject: DistinguishedName;
  readonly issuer: DistinguishedName;
  readonly notBefore: string;
  readonly notAfter: string;
  readonly keyAlgorithm: string;
  readonly signatureAlgorithm: string;
  readonly dnsNames: readonly string[];
  #x509: X509Certificate | undefined = undefined;

  constructor(private readonly bytes: Buffer) {
    const body = children(fields(bytes)[0]);
    this.der = bytes.toString('latin1');
    this.version = body[0].tag === Tag.Explicit ? children(body.shift())[0].content[0] + 1 : 1;
    const [serial, signature, issuer, validity, subject, key, ...optional] = body;
    this.serial = magnitude(serial);
    this.signatureAlgorithm = algorithmName(signature);
    this.issuer = distinguishedName(issuer);
    [this.notBefore, this.notAfter] = children(validity).map(({ content }) => content.toString('latin1'));
    this.subject = distinguishedName(subject);
    this.keyAlgorithm = algorithmName(children(key)[0]);
    const extensions = children(children(optional.find(({ tag }) => tag === Tag.Explicit + 3))[0]).map(children);
    const names = extensions.find(([id]) => objectId(id) === SUBJECT_ALTERNATIVE_NAME)?.at(-1);
    this.dnsNames = (names ? fields(names.content) : [])
      .filter(({ tag }) => tag === DNS_NAME)
      .map(({ content }) => content.toString('latin1'));
  }

  get x509(): X509Certificate {
    this.#x509 ??= new X509Certificate(this.bytes);
    return this.#x509;
  }

  get sha1(): string {
    return createHash('sha1').update(this.bytes).digest('binary');
  }

  get isSelfIssued(): boolean {
    return slashedName(this.subject) === slashedName(this.issuer);
  }

  get keyBits(): number {
    const { modulusLength, namedCurve = '' } = this.x509.publicKey.asymmetricKeyDetails ?? {};
    return modulusLength ?? Number(/\d{3}/.exec(namedCurve)?.[0] ?? 0);
  }

  /** The names that it is good for, in lower case. Unlike a browser, HAProxy always counts the common name. */
  get hostNames(): string[] {
    const common = commonName(this.subject);
    return [...this.dnsNames, ...(common ? [common] : [])].map(lowerCase);
  }
}
