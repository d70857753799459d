import { NO_SLOT } from '../../state/stick-table/slots.ts';
import type { StickTable } from '../../state/stick-table/table.ts';
import { type Conversion, type Converter, type ConverterTable, converter } from '../definitions.ts';
import { type Access, COMMON_DATA, GENERAL_TYPES, reading, type TableDatum } from '../table-data.ts';
import { tableArgument, toKey } from '../tables.ts';
import type { Value } from '../value.ts';

function lookUp<T>(
  table: StickTable,
  access: (...entry: Parameters<Access>) => T | undefined,
  absent: T | undefined,
): Conversion<Value, T> {
  return (value) => {
    const key = toKey(value, table);
    if (key === undefined) return undefined;
    const slot = table.find(key);
    if (slot === NO_SLOT) return absent;
    const result = access(table, slot);
    table.release(slot);
    return result;
  };
}

function dataConverter({ indexed, compile }: TableDatum): Converter {
  return converter('any', 'sint', (call) => lookUp(tableArgument(call, indexed ? 1 : 0), compile(call), 0));
}

function timeConverter(access: Access): Converter {
  return converter('any', 'sint', (call) =>
    lookUp(tableArgument(call, 0), access, call.stated(1) ? call.integer(1) : undefined),
  );
}

const DATA: Record<string, TableDatum> = {
  ...COMMON_DATA,
  ...Object.fromEntries([...GENERAL_TYPES, 'server_id' as const].map((type) => [type, reading(type)])),
  trackers: { indexed: false, compile: () => (table, slot) => table.uses(slot) },
};

export const TABLES: ConverterTable = {
  ...Object.fromEntries(Object.entries(DATA).map(([name, datum]) => [`table_${name}`, dataConverter(datum)])),
  in_table: converter('any', 'bool', (call) => lookUp(tableArgument(call, 0), () => true, false)),
  table_expire: timeConverter((table, slot) => table.timeLeft(slot)),
  table_idle: timeConverter((table, slot) => table.idleTime(slot)),
};
