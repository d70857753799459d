import { IpAddress } from '../io/ip.ts';
import type { Feature } from '../load/loader.ts';
import { toHex } from '../sample/bytes.ts';
import { castValue } from '../sample/casts.ts';
import { low32, parseInteger } from '../sample/integers.ts';
import { type Column, isDataType } from '../state/stick-table/data-types.ts';
import type { Key } from '../state/stick-table/keys.ts';
import { StickTables } from '../state/stick-table/registry.ts';
import { NO_SLOT, type Slot } from '../state/stick-table/slots.ts';
import type { StickTable } from '../state/stick-table/table.ts';
import { type Answer, hasLevel, Refusal, type Request, requireLevel } from './cli/command.ts';
import { pointerText } from './pointers.ts';

type Filter = (slot: Slot) => boolean;

const MAX_FILTERS = 4;
const WORDS_A_FILTER = 3;
const DATA_PREFIX = 'data.';
/** How many entries are looked at before traffic gets a turn. */
const BATCH = 2000;
const FILTER_USAGE = '"data.<store_data_type>" <operator> <value>';
const SET_USAGE = 'Required arguments: <table> key <key> [data.<store_data_type> <value>]*';
const CLEAR_USAGE = `Required arguments: <table> ${FILTER_USAGE} or <table> key <key>`;

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  eq: (left, right) => left === right,
  ne: (left, right) => left !== right,
  le: (left, right) => left <= right,
  ge: (left, right) => left >= right,
  lt: (left, right) => left < right,
  gt: (left, right) => left > right,
};

const KEY_ESCAPES: Record<string, string | undefined> = {
  '\t': 't',
  '\n': 'n',
  '\r': 'r',
  '\x1b': 'e',
  ' ': ' ',
  '\\': '\\',
  '=': '=',
};

function keyText(table: StickTable, key: Key): string {
  if (typeof key !== 'string') return `${key}`;
  if (table.spec.keyType === 'binary') return toHex(key);
  return key.replace(/[^!-~]|[\\=]/g, (char) => `\\${KEY_ESCAPES[char] ?? `x${toHex(char)}`}`);
}

function headerLine({ spec, used }: StickTable): string {
  return `# table: ${spec.name}, type: ${spec.keyType}, size:${spec.size}, used:${used}\n`;
}

function entryLine(table: StickTable, slot: Slot): string {
  let line = `${pointerText(slot)}: key=${keyText(table, table.keyOf(slot))} use=${table.uses(slot) - 1} exp=${table.timeLeft(slot)}`;
  for (const column of table.layout.columns) {
    const value = column.kind === 'name' ? table.readName(slot, column) || '-' : table.read(slot, column);
    line += ` ${column.label}${column.kind === 'rate' ? `(${column.period})` : ''}=${value}`;
  }
  return `${line}\n`;
}

function findTable({ runtime, args }: Request): StickTable {
  const table = runtime.unit(StickTables).byName.get(args[0]);
  if (!table) throw new Refusal('No such table');
  return table;
}

/** Of an array, the first element. */
function findColumn(table: StickTable, word: string, context = ''): Column {
  const type = word.slice(DATA_PREFIX.length);
  if (!isDataType(type)) throw new Refusal(`${context}Unknown data type`);
  const column = table.layout.columns.find((candidate) => candidate.type === type);
  if (!column) throw new Refusal(`${context}Data type not stored in this table`);
  return column;
}

function parseFilter(table: StickTable, words: readonly string[]): Filter {
  const filters: Filter[] = [];
  for (let start = 0; start < words.length; start += WORDS_A_FILTER) {
    if (filters.length === MAX_FILTERS) {
      throw new Refusal(`Detected extra data in filter, ${start + 4}th word of input, after '${words[start - 1]}'`);
    }
    const [name, operator = '', text = ''] = words.slice(start);
    const context = `Filter entry #${filters.length + 1}: `;
    const column = findColumn(table, name, context);
    if (!Object.hasOwn(COMPARISONS, operator)) {
      throw new Refusal(`${context}Require and operator among "eq", "ne", "le", "ge", "lt", "gt"`);
    }
    const bound = Number(parseInteger(text));
    if (Number.isNaN(bound)) throw new Refusal(`${context}Require a valid integer value to compare against`);
    filters.push((slot) => COMPARISONS[operator](table.read(slot, column), bound));
  }
  return (slot) => filters.every((filter) => filter(slot));
}

/** Reads `key <key>`. `doing` begins the refusal for a binary table. */
function parseKey({ args, state }: Request, table: StickTable, doing: string): Key {
  const [, , text] = args;
  const { keyType } = table.spec;
  if (!text) throw new Refusal('Key value expected');
  if (keyType === 'binary')
    throw new Refusal(`${doing} tables of type other than ip, ipv6, string and integer is not supported`);
  const key = {
    // 2.6 takes what is no address for 0.0.0.0.
    ip: () => (text.includes(':') ? undefined : IpAddress.parse(text)) ?? IpAddress.v4(0),
    ipv6: () => castValue(text, 'ipv6'),
    integer: () => (/^\d+$/.test(text) && Number(text) < 2 ** 32 ? low32(Number(text)) : undefined),
    string: () => text,
  }[keyType]();
  if (key === undefined) throw new Refusal('Invalid key');
  requireLevel(state, 'operator');
  return key;
}

/** Gives what `visit` makes of each entry that is still there when its turn comes. `visit` releases the entry. */
function* eachEntry(table: StickTable, visit: (slot: Slot) => string): Generator<string> {
  let seen = 0;
  for (const key of table.keys()) {
    const slot = table.find(key);
    const text = slot === NO_SLOT ? '' : visit(slot);
    if (++seen % BATCH === 0) yield '';
    if (text) yield text;
  }
}

function* dump(request: Request, table: StickTable, wanted: Filter): Generator<string> {
  yield headerLine(table);
  if (!hasLevel(request.state, 'operator')) {
    yield '# contents not dumped due to insufficient privileges\n';
    return;
  }
  yield* eachEntry(table, (slot) => {
    const line = wanted(slot) ? entryLine(table, slot) : '';
    table.release(slot);
    return line;
  });
}

function show(request: Request): Answer {
  const [name, ...words] = request.args;
  if (name === undefined) return [...request.runtime.unit(StickTables).byName.values()].reverse().map(headerLine);
  const table = findTable(request);
  if (words.length === 0 || words[0].startsWith(DATA_PREFIX)) return dump(request, table, parseFilter(table, words));
  if (words[0] !== 'key') throw new Refusal(`Optional argument only supports ${FILTER_USAGE} and key <key>`);
  const slot = table.find(parseKey(request, table, 'Showing keys from'));
  if (slot === NO_SLOT) return undefined;
  const text = headerLine(table) + entryLine(table, slot);
  table.release(slot);
  return text;
}

function clear(request: Request): Answer {
  const [name, ...words] = request.args;
  if (name === undefined) throw new Refusal(CLEAR_USAGE);
  const table = findTable(request);
  if (words[0] === 'key') {
    const slot = table.find(parseKey(request, table, 'Removing keys from'));
    if (slot !== NO_SLOT && !table.releaseAndRemove(slot)) throw new Refusal('Entry currently in use, cannot remove');
    return undefined;
  }
  if (words.length > 0 && !words[0].startsWith(DATA_PREFIX)) throw new Refusal(CLEAR_USAGE);
  const wanted = parseFilter(table, words);
  if (!hasLevel(request.state, 'operator')) return undefined;
  return eachEntry(table, (slot) => {
    if (wanted(slot)) table.releaseAndRemove(slot);
    else table.release(slot);
    return '';
  });
}

function store(table: StickTable, slot: Slot, [name, text = '']: readonly string[]): void {
  if (!name.startsWith(DATA_PREFIX)) throw new Refusal('"data.<type>" followed by a value expected');
  const column = findColumn(table, name);
  const value = parseInteger(text);
  if (value === undefined) throw new Refusal('Require a valid integer value to store');
  if (column.kind !== 'name') table.write(slot, column, column.kind === 'total' ? Number(value) : low32(value));
}

function set(request: Request): Answer {
  const [name, how, , ...pairs] = request.args;
  if (name === undefined) throw new Refusal(SET_USAGE);
  const table = findTable(request);
  if (how?.startsWith(DATA_PREFIX))
    throw new Refusal('content-based lookup is only supported with the "show" and "clear" actions');
  // With nothing after the name, 2.6 empties the table. That is not imitated.
  if (how !== 'key') throw new Refusal(SET_USAGE);
  const slot = table.open(parseKey(request, table, 'Inserting keys into'));
  if (slot === NO_SLOT) throw new Refusal('Unable to allocate a new entry');
  try {
    table.touch(slot);
    for (let start = 0; start < pairs.length; start += 2) store(table, slot, pairs.slice(start));
  } finally {
    table.release(slot);
  }
}

export const tableCommands: Feature = {
  keywords: [],
  commands: [
    {
      name: 'show table',
      usage: '[<table> [<filter>]*]',
      help: 'list the stick tables, or the entries of one',
      level: 'user',
      run: show,
    },
    {
      name: 'set table',
      usage: '<table> key <k> [data.* <v>]*',
      help: 'create or change an entry',
      level: 'user',
      run: set,
    },
    {
      name: 'clear table',
      usage: '<table> [<filter>]*',
      help: 'remove entries, by key or by their data',
      level: 'user',
      run: clear,
    },
  ],
};
