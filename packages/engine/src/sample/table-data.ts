// What the `sc_*` and `src_*` fetches and the `table_*` converters can do with an entry.
import { type Column, DATA_TYPES, type DataType, elementName, isArrayType } from '../state/stick-table/data-types.ts';
import type { Slot } from '../state/stick-table/slots.ts';
import type { StickTable } from '../state/stick-table/table.ts';
import type { Call } from './call.ts';

/** Gives nothing if the table does not store the data. */
export type Access = (table: StickTable, slot: Slot) => number | undefined;

export interface TableDatum {
  /** Its first argument picks an element of an array. */
  readonly indexed: boolean;
  /** It makes the entry if there is none. */
  readonly creates?: boolean;
  compile(call: Call): Access;
}

const MAX_ELEMENT = 99;
const KILOBYTE = 1024;

function columnName(type: DataType, call: Call): string {
  return isArrayType(type) ? elementName(type, call.between(0, 0, MAX_ELEMENT)) : type;
}

function onColumn(type: DataType, act: (table: StickTable, slot: Slot, column: Column) => number): TableDatum {
  return {
    indexed: isArrayType(type),
    compile(call) {
      const name = columnName(type, call);
      return (table, slot) => {
        const column = table.layout.column(name);
        return column && act(table, slot, column);
      };
    },
  };
}

export const reading = (type: DataType): TableDatum =>
  onColumn(type, (table, slot, column) => table.read(slot, column));

const kilobytes = (type: DataType): TableDatum =>
  onColumn(type, (table, slot, column) => Math.floor(table.read(slot, column) / KILOBYTE));

/** Adds one to a counter and to its rate, and gives the counter, or the rate if only that is stored. */
export function incrementer(counter: string, rate: string): Access {
  return (table, slot) => {
    const columns = [table.layout.column(rate), table.layout.column(counter)].filter((column) => column !== undefined);
    return columns.length === 0 ? 0 : table.add(slot, columns, 1);
  };
}

function incrementing(type: 'gpc' | 'gpc0' | 'gpc1'): TableDatum {
  return {
    indexed: type === 'gpc',
    creates: true,
    compile: (call) => incrementer(columnName(type, call), columnName(`${type}_rate`, call)),
  };
}

const clearing = (type: DataType): TableDatum => ({
  ...onColumn(type, (table, slot, column) => table.write(slot, column, 0)),
  creates: true,
});

const types = Object.keys(DATA_TYPES) as DataType[];

/** The values that all three families read under the same name. */
export const COMMON_DATA: Record<string, TableDatum> = {
  ...Object.fromEntries(
    types.filter((type) => /_rate$|^(conn|sess|http)_/.test(type)).map((type) => [type, reading(type)]),
  ),
  kbytes_in: kilobytes('bytes_in_cnt'),
  kbytes_out: kilobytes('bytes_out_cnt'),
};

export const GENERAL_TYPES = ['gpc', 'gpc0', 'gpc1', 'gpt', 'gpt0'] as const;

/** Those that only the fetches have. */
export const FETCH_DATA: Record<string, TableDatum> = Object.fromEntries([
  ...GENERAL_TYPES.map((type) => [`get_${type}`, reading(type)]),
  ...(['gpc', 'gpc0', 'gpc1'] as const).flatMap((type) => [
    [`inc_${type}`, incrementing(type)],
    [`clr_${type}`, clearing(type)],
  ]),
]);
