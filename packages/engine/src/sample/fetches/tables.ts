import type { Key } from '../../state/stick-table/keys.ts';
import { NO_SLOT } from '../../state/stick-table/slots.ts';
import type { StickTable } from '../../state/stick-table/table.ts';
import { findTracker, TRACKER_COUNT } from '../../state/stick-table/tracking.ts';
import type { Call } from '../call.ts';
import { type Fetch, type FetchTable, fetch } from '../definitions.ts';
import { type Access, COMMON_DATA, FETCH_DATA, type TableDatum } from '../table-data.ts';
import { tableArgument, toKey } from '../tables.ts';

/** A key that has no entry counts as 0. */
function accessByKey(table: StickTable, key: Key | undefined, access: Access, creates = false): number | undefined {
  if (key === undefined) return undefined;
  const slot = creates ? table.open(key) : table.find(key);
  if (slot === NO_SLOT) return 0;
  const result = access(table, slot);
  table.release(slot);
  return result;
}

function bySource({ indexed, creates, compile }: TableDatum): Fetch {
  return fetch('sint', (call) => {
    const [access, table] = [compile(call), tableArgument(call, indexed ? 1 : 0)];
    return ({ source }) => accessByKey(table, source.ip && toKey(source.ip, table), access, creates);
  });
}

/** The arguments after an array's index: the counter, unless the name has it, and perhaps another table. */
function trackerArguments(call: Call, named: number | undefined, indexed: boolean): [number, StickTable | undefined] {
  let position = indexed ? 1 : 0;
  const counter = named ?? call.between(position++, 0, TRACKER_COUNT - 1);
  return [counter, call.stated(position) ? tableArgument(call, position) : undefined];
}

function byTracker(named: number | undefined, { indexed, compile }: TableDatum): Fetch {
  return fetch('sint', (call) => {
    const access = compile(call);
    const [counter, other] = trackerArguments(call, named, indexed);
    return (context) => {
      const tracker = findTracker(context, counter);
      if (!tracker) return undefined;
      const { table, slot } = tracker;
      return other ? accessByKey(other, toKey(table.keyOf(slot), other), access) : access(table, slot);
    };
  });
}

const DATA = Object.entries({ ...COMMON_DATA, ...FETCH_DATA });

function trackerFetches(counter: number | undefined): FetchTable {
  const prefix = `sc${counter ?? ''}`;
  const data = DATA.filter(([, { indexed }]) => !indexed || counter === undefined);
  return {
    ...Object.fromEntries(data.map(([name, datum]) => [`${prefix}_${name}`, byTracker(counter, datum)])),
    [`${prefix}_trackers`]: byTracker(counter, { indexed: false, compile: () => (table, slot) => table.uses(slot) }),
    [`${prefix}_tracked`]: fetch('bool', (call) => {
      const [wanted] = trackerArguments(call, counter, false);
      return (context) => findTracker(context, wanted) !== undefined;
    }),
  };
}

const countConnection: Access = (table, slot) => {
  const column = table.layout.column('conn_cnt');
  return column && table.add(slot, [column], 1);
};

function ofTable(read: (table: StickTable) => number): Fetch {
  return fetch('sint', (call) => {
    const table = tableArgument(call, 0);
    return () => read(table);
  });
}

export const TABLES: FetchTable = {
  ...trackerFetches(undefined),
  ...trackerFetches(0),
  ...trackerFetches(1),
  ...trackerFetches(2),
  ...Object.fromEntries(DATA.map(([name, datum]) => [`src_${name}`, bySource(datum)])),
  // The one fetch on an array that HAProxy also has with a counter in its name.
  sc1_clr_gpc: byTracker(1, FETCH_DATA.clr_gpc),
  src_updt_conn_cnt: bySource({ indexed: false, creates: true, compile: () => countConnection }),
  table_cnt: ofTable((table) => table.used),
  table_avl: ofTable((table) => table.spec.size - table.used),
};
