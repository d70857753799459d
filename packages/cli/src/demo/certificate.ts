// Node can sign, but cannot write a certificate, and the demo may not count on an openssl program. So this writes the
// little DER (X.690) that one takes (RFC 5280, 4.1).
import { generateKeyPairSync, type KeyObject, randomBytes, sign } from 'node:crypto';

const DAY = 86_400_000;
const ATTRIBUTES = { C: '550406', O: '55040a', OU: '55040b', CN: '550403' };

export interface CertificateRequest {
  subject: readonly (readonly [type: keyof typeof ATTRIBUTES, value: string])[];
  dnsNames?: readonly string[];
  /** Without one it signs itself. */
  issuer?: Identity;
  isAuthority?: boolean;
  rsa?: boolean;
  /** From now. It is valid for a year before that. */
  days?: number;
}

export interface Identity {
  /** PEM, both. */
  certificate: string;
  key: string;
  serial: Buffer;
  /** DER. */
  name: Buffer;
  privateKey: KeyObject;
}

export function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

export const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const hex = (tag: number, digits: string): Buffer => der(tag, Buffer.from(digits, 'hex'));
const objectId = (digits: string): Buffer => hex(0x06, digits);
const extension = (id: string, ...value: Buffer[]): Buffer => sequence(objectId(id), der(0x04, sequence(...value)));

export function daysFromNow(days: number): Buffer {
  const text = new Date(Date.now() + days * DAY).toISOString().replace(/^..|[-T:]|\.\d+/g, '');
  return der(0x17, Buffer.from(text));
}

/** `fields` makes what is to be signed, in which the algorithm stands too. */
export function signedPem(label: string, key: KeyObject, fields: (algorithm: Buffer) => Buffer[]): string {
  const algorithm =
    key.asymmetricKeyType === 'rsa'
      ? sequence(objectId('2a864886f70d01010b'), der(0x05))
      : sequence(objectId('2a8648ce3d040302'));
  const body = sequence(...fields(algorithm));
  const whole = sequence(body, algorithm, der(0x03, Buffer.of(0), sign('sha256', body, key)));
  return `-----BEGIN ${label}-----\n${whole.toString('base64').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
}

export function makeIdentity(request: CertificateRequest): Identity {
  const { subject, dnsNames = [], issuer, isAuthority, rsa, days = 30 } = request;
  const { publicKey, privateKey } = rsa
    ? generateKeyPairSync('rsa', { modulusLength: 2048 })
    : generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const attributes = subject.map(([type, value]) =>
    sequence(objectId(ATTRIBUTES[type]), der(0x0c, Buffer.from(value))),
  );
  const name = sequence(...attributes.map((attribute) => der(0x31, attribute)));
  // The first byte keeps it positive.
  const serial = Buffer.concat([Buffer.of(1), randomBytes(8)]);
  const extensions = [extension('551d13', ...(isAuthority ? [hex(0x01, 'ff')] : []))];
  if (dnsNames.length > 0)
    extensions.push(extension('551d11', ...dnsNames.map((host) => der(0x82, Buffer.from(host)))));
  const certificate = signedPem('CERTIFICATE', issuer?.privateKey ?? privateKey, (algorithm) => [
    der(0xa0, hex(0x02, '02')),
    der(0x02, serial),
    algorithm,
    issuer?.name ?? name,
    sequence(daysFromNow(days - 365), daysFromNow(days)),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(...extensions)),
  ]);
  return { certificate, key: String(privateKey.export({ type: 'pkcs8', format: 'pem' })), serial, name, privateKey };
}
