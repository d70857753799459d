import type { Integer } from './value.ts';

export const MAX_INTEGER = 2n ** 63n - 1n;
export const MIN_INTEGER = -(2n ** 63n);
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const SAFE_DIGITS = 15;

function narrow(value: bigint): Integer {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** Stops at the nearest end of the 64-bit range. */
export function saturate(value: bigint): Integer {
  return value > MAX_INTEGER ? MAX_INTEGER : value < MIN_INTEGER ? MIN_INTEGER : narrow(value);
}

/** Keeps the low 64 bits, as a signed value. */
export function wrap(value: bigint): Integer {
  return narrow(BigInt.asIntN(64, value));
}

/** The low 32 bits, as a signed value. */
export function low32(value: Integer): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
}

/** The number that `text` begins with, or 0. */
export function leadingInteger(text: string): Integer {
  const negative = text[0] === '-';
  const start = negative || text[0] === '+' ? 1 : 0;
  let value = 0;
  let end = start;
  for (; end < text.length; end++) {
    const digit = text.charCodeAt(end) - 48;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  if (end - start > SAFE_DIGITS) return saturate(BigInt(text.slice(0, end)));
  return negative ? 0 - value : value;
}

/** The number that the whole of `text` spells. */
export function parseInteger(text: string): Integer | undefined {
  return /^[+-]?\d+$/.test(text) ? leadingInteger(text) : undefined;
}
