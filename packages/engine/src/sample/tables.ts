import type { Place } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { ConfigError, didYouMean } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Key, KeyType } from '../state/stick-table/keys.ts';
import { StickTables } from '../state/stick-table/registry.ts';
import type { StickTable } from '../state/stick-table/table.ts';
import type { Call } from './call.ts';
import { castValue } from './casts.ts';
import { low32 } from './integers.ts';
import type { Integer, Value } from './value.ts';

/** The type that a sample is cast to, to become a key. */
export const KEY_SAMPLE_TYPES = {
  ip: 'ipv4',
  ipv6: 'ipv6',
  integer: 'sint',
  string: 'str',
  binary: 'bin',
} as const satisfies Record<KeyType, string>;

/** Without a name, the table of the proxy that is being compiled. */
export function findTable(name: string | undefined, { runtime, proxy }: Site, place: Place): StickTable {
  const { byName } = runtime.unit(StickTables);
  const table = byName.get(name ?? proxy.name);
  if (table) return table;
  if (name === undefined)
    throw new ConfigError(`'${proxy.name}' has no stick table`, place, "name one, or add a 'stick-table' line");
  throw new ConfigError(`there is no stick table named ${quoted(name)}`, place, didYouMean(name, byName.keys()));
}

export function tableArgument(call: Call, position: number): StickTable {
  return findTable(call.stated(position) || undefined, call.site, call.place);
}

export function toKey(value: Value, { spec }: StickTable): Key | undefined {
  const key = castValue(value, KEY_SAMPLE_TYPES[spec.keyType]);
  return spec.keyType === 'integer' && key !== undefined ? low32(key as Integer) : (key as Key | undefined);
}
