import type { IpAddress } from '../io/ip.ts';

/** A signed 64-bit integer. It is a bigint only where a number would lose digits, so equal values are always `===`. */
export type Integer = number | bigint;

/** Marks bytes as binary where the type is not known at load, as in a variable. */
export class Binary {
  constructor(readonly bytes: string) {}
}

/** A sample that carries its type with it. */
export type Value = boolean | Integer | IpAddress | string | Binary;

/** How a sample of each type is held. Text and binary are both Latin-1 strings, one character a byte. */
export interface Values {
  bool: boolean;
  sint: Integer;
  /** Either family. */
  addr: IpAddress;
  ipv4: IpAddress;
  ipv6: IpAddress;
  str: string;
  bin: string;
  any: Value;
}

export type SampleType = keyof Values;

export function typeOf(value: Value): Exclude<SampleType, 'addr' | 'any'> {
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value !== 'object') return 'sint';
  if (value instanceof Binary) return 'bin';
  return value.family === 4 ? 'ipv4' : 'ipv6';
}
