import type { Section } from '../../config/model.ts';
import { quoted } from '../../config/text.ts';
import { parseTime } from '../../config/units.ts';
import { type Arguments, didYouMean } from '../../load/arguments.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { DATA_TYPES, isArrayType, isDataType, MAX_ELEMENTS, type Stored } from './data-types.ts';
import type { KeyType } from './keys.ts';
import { StickTable, type TableSpec } from './table.ts';

const DEFAULT_KEY_LENGTH = 32;
const OPTIONS = ['type', 'size', 'expire', 'nopurge', 'peers', 'srvkey', 'store'] as const;
const KEY_TYPES = ['ip', 'ipv6', 'integer', 'string', 'binary'] as const;
/** What `stick` rules need. */
const PERSISTENCE: Stored[] = [{ type: 'server_id' }, { type: 'server_key' }];

/** A runtime's tables, in the order of their declarations. */
export class StickTables {
  readonly byName = new Map<string, StickTable>();
}

function parseStored(item: string, args: Arguments): Stored {
  const [, type, list] = /^([^(]*)(?:\((.*)\))?$/.exec(item) ?? [item, item];
  if (!isDataType(type)) args.fail(`${quoted(type)} is not a data type`, didYouMean(type, Object.keys(DATA_TYPES)));
  const values = list ? list.split(',') : [];
  const length = isArrayType(type) ? Number(values.shift()) : 1;
  if (!Number.isInteger(length) || length < 1 || length > MAX_ELEMENTS) {
    args.fail(`'${type}' needs a number of elements from 1 to ${MAX_ELEMENTS}`);
  }
  const isRate = DATA_TYPES[type] === 'rate';
  const period = isRate ? parseTime(values.shift() ?? '', 'ms') : undefined;
  if (isRate && !period) args.fail(`'${type}' needs a period, such as 10s`);
  if (values.length > 0) args.fail(`'${type}' has too many arguments`);
  return { type, length, period };
}

/** Reads what follows `stick-table`, or the name on a `table` line of a `peers` section. */
function parseTableSpec(name: string, args: Arguments): TableSpec {
  let keyType: KeyType | undefined;
  const spec = { name, keyLength: DEFAULT_KEY_LENGTH, size: 0, expire: 0, purge: true, stored: [] as Stored[] };
  const sharing: { peers?: string; serverKey?: 'name' | 'addr' } = {};
  while (args.more) {
    const option = args.oneOf(OPTIONS);
    if (option === 'type') {
      keyType = args.oneOf(KEY_TYPES);
      if (args.accept('len')) spec.keyLength = args.integer(1);
    } else if (option === 'size') spec.size = args.size();
    else if (option === 'expire') spec.expire = args.time();
    else if (option === 'nopurge') spec.purge = false;
    else if (option === 'peers') sharing.peers = args.text('the name of a peers section');
    else if (option === 'srvkey') sharing.serverKey = args.oneOf(['name', 'addr']);
    else {
      const items = args.text('data types').match(/[^,(]+(?:\([^)]*\)?)?/g) ?? [];
      spec.stored.push(...items.map((item) => parseStored(item, args)));
    }
  }
  if (!keyType) args.fail("a stick table needs a 'type'");
  if (spec.size === 0) args.fail("a stick table needs a 'size'");
  return { ...spec, ...sharing, keyType };
}

/** Entries have a fixed size, so the rules that will store servers in a table must be found before it is made. */
function isUsedForPersistence(table: string, sections: readonly Section[]): boolean {
  return sections.some(({ name, settings }) =>
    settings.some(({ keyword, args }) => {
      if (keyword.split(' ')[0] !== 'stick') return false;
      const option = args.findIndex(({ text }) => text === 'table');
      return (option < 0 ? name : args[option + 1]?.text) === table;
    }),
  );
}

/** `peers` is the section in which a `table` line stands. */
export function declareTable(name: string, args: Arguments, { runtime }: Site, peers?: string): StickTable {
  const { byName } = runtime.unit(StickTables);
  if (byName.has(name)) args.fail(`there already is a stick table named ${quoted(name)}`);
  const spec = parseTableSpec(name, args);
  const stored = isUsedForPersistence(name, runtime.config.sections) ? [...spec.stored, ...PERSISTENCE] : spec.stored;
  try {
    const table = new StickTable({ ...spec, stored, peers: peers ?? spec.peers }, runtime.memory, runtime.threads);
    byName.set(name, table);
    return table;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    args.fail(`there is no room for a table of ${spec.size} entries`, "lower its 'size'");
  }
}

const KEYWORDS = keywordTable('proxy', {
  table: last('stick-table', (args, site) => declareTable(site.proxy.name, args, site)),
});

export const stickTableFeature: Feature = {
  keywords: [KEYWORDS],
  configureProxy: (site) => void KEYWORDS.read(site.proxy.section, site),
};
