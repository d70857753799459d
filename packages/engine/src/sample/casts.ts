import { IpAddress } from '../io/ip.ts';
import { wordBytes } from './bytes.ts';
import { leadingInteger, low32 } from './integers.ts';
import { Binary, type Integer, type SampleType, typeOf, type Value, type Values } from './value.ts';

export type Cast<To extends SampleType = SampleType> = (value: Value) => Values[To] | undefined;
type CastsFrom<From> = { [To in SampleType]?: (value: From) => Values[To] | undefined };

/** The cast between types that are held alike. Callers may skip it. */
export const unchanged = <T>(value: T): T => value;

const LEADING_IPV4 = /^\d+\.\d+\.\d+\.\d+(?![\d.])/;
const SIX_TO_FOUR = 0x2002;

/** Leading zeros are ignored, and so is what follows the address, such as a port. */
function leadingIpv4(text: string): IpAddress | undefined {
  const quad = LEADING_IPV4.exec(text)?.[0];
  return quad === undefined ? undefined : (IpAddress.parse(quad) ?? IpAddress.parse(quad.replace(/\b0+\B/g, '')));
}

function parseIpv6(text: string): IpAddress | undefined {
  return text.includes(':') ? IpAddress.parse(text) : undefined;
}

/** The IPv4 address that an IPv6 one stands for: ::ffff:a.b.c.d, ::a.b.c.d or 2002:ab:cd::. */
export function toIpv4(address: IpAddress): IpAddress | undefined {
  if (address.family === 4) return address;
  const { word0, word1, word2, word3 } = address;
  if (address.holdsV4 || (word0 | word1 | word2) === 0) return IpAddress.v4(word3);
  return word0 >>> 16 === SIX_TO_FOUR ? IpAddress.v4((word0 << 16) | (word1 >>> 16)) : undefined;
}

function toIpv6(address: IpAddress): IpAddress {
  return address.family === 6 ? address : new IpAddress(6, 0, 0, address.word2, address.word3);
}

export function addressBytes({ family, word0, word1, word2, word3 }: IpAddress): string {
  return family === 4 ? wordBytes(word3) : wordBytes(word0) + wordBytes(word1) + wordBytes(word2) + wordBytes(word3);
}

function integerBytes(value: Integer): string {
  return wordBytes(low32(BigInt(value) >> 32n)) + wordBytes(low32(value));
}

function untilNul(bytes: string): string {
  const end = bytes.indexOf('\0');
  return end < 0 ? bytes : bytes.slice(0, end);
}

const integerAddress = (value: Integer): IpAddress => IpAddress.v4(low32(value));

const FROM_ADDRESS: CastsFrom<IpAddress> = {
  sint: (address) => (address.family === 4 ? address.word3 >>> 0 : undefined),
  addr: unchanged,
  ipv4: toIpv4,
  ipv6: toIpv6,
  str: (address) => address.toString(),
  bin: addressBytes,
};

const CASTS: { [From in Exclude<SampleType, 'any'>]: CastsFrom<Values[From]> } = {
  bool: { sint: Number, str: (value) => (value ? '1' : '0') },
  sint: {
    bool: (value) => value !== 0,
    addr: integerAddress,
    ipv4: integerAddress,
    ipv6: (value) => toIpv6(integerAddress(value)),
    str: String,
    bin: integerBytes,
  },
  addr: FROM_ADDRESS,
  ipv4: FROM_ADDRESS,
  ipv6: FROM_ADDRESS,
  str: {
    bool: (text) => (text === '' ? undefined : leadingInteger(text) !== 0),
    sint: (text) => (text === '' ? undefined : leadingInteger(text)),
    addr: (text) => leadingIpv4(text) ?? parseIpv6(text),
    ipv4: leadingIpv4,
    ipv6: parseIpv6,
    bin: unchanged,
  },
  bin: { str: untilNul, any: (bytes) => new Binary(bytes) },
};

/** The function that turns one type into another, or nothing where HAProxy has no such cast. */
export function findCast<To extends SampleType>(from: SampleType, to: To): Cast<To> | undefined {
  if (from === to) return unchanged as Cast<To>;
  if (from === 'any') return (value) => castValue(value, to);
  return (CASTS[from][to] ?? (to === 'any' ? unchanged : undefined)) as Cast<To> | undefined;
}

/** Casts a sample whose type is only known now. */
export function castValue<To extends SampleType>(value: Value, to: To): Values[To] | undefined {
  return findCast(typeOf(value), to)?.(value instanceof Binary ? value.bytes : value);
}
