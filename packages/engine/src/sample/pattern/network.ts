import { readFileSync } from 'node:fs';
import { IpAddress } from '../../io/ip.ts';
import { PatternError } from './error.ts';

export interface Network {
  readonly address: IpAddress;
  readonly mask: IpAddress;
  /** The length of the prefix; none if the mask has holes. */
  readonly bits: number | undefined;
}

const wordMask = (bits: number): number => (bits <= 0 ? 0 : bits >= 32 ? -1 : -1 << (32 - bits));

function prefixMask(family: 4 | 6, bits: number): IpAddress {
  if (family === 4) return IpAddress.v4(wordMask(bits));
  return new IpAddress(6, wordMask(bits), wordMask(bits - 32), wordMask(bits - 64), wordMask(bits - 96));
}

/** A number of bits, or a mask written as an address. */
export function parseMask(text: string, family: 4 | 6): IpAddress | undefined {
  if (/^\d+$/.test(text))
    return Number(text) <= (family === 4 ? 32 : 128) ? prefixMask(family, Number(text)) : undefined;
  const mask = IpAddress.parse(text);
  return mask?.family === family ? mask : undefined;
}

export function applyMask({ family, word0, word1, word2, word3 }: IpAddress, mask: IpAddress): IpAddress {
  return new IpAddress(family, word0 & mask.word0, word1 & mask.word1, word2 & mask.word2, word3 & mask.word3);
}

export function isInNetwork(address: IpAddress | undefined, network: Network | undefined): boolean {
  return address !== undefined && network !== undefined && applyMask(address, network.mask).equals(network.address);
}

/** The forms of inet_aton(3): in `10.12` the last number fills the remaining bytes, and a leading 0 means octal. */
function parseShortIpv4(text: string): IpAddress | undefined {
  if (!/^(?:(?:0[0-7]*|[1-9]\d*)(?:\.(?!$)|$)){1,4}$/.test(text)) return undefined;
  const parts = text.split('.').map((part) => Number.parseInt(part, part[0] === '0' ? 8 : 10));
  const last = parts.pop() ?? 0;
  if (parts.some((part) => part > 255) || last >= 256 ** (4 - parts.length)) return undefined;
  return IpAddress.v4(parts.reduce((value, part, index) => value | (part << (24 - 8 * index)), last));
}

/** Patterns are read without waiting, so the hosts file is the only source of names. */
function findInHostsFile(name: string): IpAddress | undefined {
  let lines: string[];
  try {
    lines = readFileSync('/etc/hosts', 'latin1').toLowerCase().split('\n');
  } catch {
    return undefined;
  }
  for (const line of lines) {
    const [address, ...names] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (names.includes(name.toLowerCase()) && !address.includes(':')) return IpAddress.parse(address);
  }
  return undefined;
}

function countBits({ family, word0, word1, word2, word3 }: IpAddress): number {
  const ones = (word: number): number => Math.clz32(~word);
  return family === 4 ? ones(word3) : ones(word0) + ones(word1) + ones(word2) + ones(word3);
}

export function parseNetwork(text: string, allowNames: boolean): Network {
  const [host, maskText, extra] = text.split('/');
  const address = IpAddress.parse(host) ?? (allowNames ? (parseShortIpv4(host) ?? findInHostsFile(host)) : undefined);
  const mask =
    address && (maskText === undefined ? prefixMask(address.family, 128) : parseMask(maskText, address.family));
  if (!address || !mask || extra !== undefined) throw new PatternError(`'${text}' is not a valid IPv4 or IPv6 address`);
  const bits = countBits(mask);
  const isPrefix = prefixMask(address.family, bits).equals(mask);
  return { address: applyMask(address, mask), mask, bits: isPrefix ? bits : undefined };
}
