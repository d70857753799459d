import type { Replica } from '../state/stick-table/replica.ts';
import type { TableSpec } from '../state/stick-table/table.ts';
import type { OwnDefinition } from './wire/encoder.ts';
import { DATA_TYPE_LIST } from './wire/messages.ts';

/** A stick table, and how it is announced to peers. */
export interface SharedTable {
  readonly replica: Replica;
  readonly definition: OwnDefinition;
}

function keySize({ keyType, keyLength }: TableSpec): number {
  return { integer: 4, ip: 4, ipv6: 16, string: keyLength + 1, binary: keyLength }[keyType];
}

export function shareTable(replica: Replica, id: number): SharedTable {
  const { spec } = replica.table;
  const { keyType, expire } = spec;
  // `section/name` travels as `/name`, since peers may call their sections differently.
  const name = spec.name.slice(Math.max(0, spec.name.indexOf('/')));
  const stored = DATA_TYPE_LIST.flatMap((type) => spec.stored.find((item) => item.type === type) ?? []);
  return { replica, definition: { id, name, keyType, keySize: keySize(spec), expire, stored } };
}
