import { type Availability, isAvailable, type Release } from './releases.ts';
import type { Flag, FlagName, Options } from './tree.ts';

export const FLAGS: Readonly<Record<FlagName, Availability & { readonly description: string }>> = {
  Q: { description: 'puts text in double quotes' },
  X: { description: 'writes addresses, ports, `%Ts`, `%ms`, `%rt`, `%lc` and `%pid` in hexadecimal' },
  E: { description: 'puts a backslash before `"`, `\\` and `]`, as RFC 5424 structured data needs' },
  M: { description: 'writes `-` for an empty value; on by default in log lines' },
  json: { since: '3.0', description: 'encodes the value as JSON; on `%o`, makes the line one JSON object' },
  cbor: { since: '3.0', description: 'encodes the value as CBOR in hexadecimal; on `%o`, makes the line one map' },
  bin: { since: '3.0', description: 'on `%o` only: keeps binary samples whole, and makes `cbor` write raw bytes' },
};

export function isFlagName(name: string): name is FlagName {
  return Object.hasOwn(FLAGS, name);
}

/** Flags that the release does not know are skipped, as HAProxy skips them. */
export function applyFlags(inherited: Options, flags: readonly Flag[], release: Release): Options {
  const options = { ...inherited };
  for (const { sign, name } of flags) {
    if (sign && isFlagName(name) && isAvailable(FLAGS[name], release)) options[name] = sign === '+';
  }
  return options;
}
