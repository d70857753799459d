import { isIPv4, isIPv6 } from 'node:net';
import { collect } from '../output/rows.ts';
import { RefusedError } from '../support/errors.ts';
import { type Command, parseRequest, type Run } from './command.ts';
import { CommandRefusedError } from './errors.ts';
import { parseTableEntry, type Table, tablesView } from './replies/tables.ts';
import { linesOf, parseReply } from './replies/view.ts';

const KEY_TYPES: Record<string, { wanted: string; accepts: (key: string) => boolean }> = {
  ip: { wanted: 'an IPv4 address', accepts: isIPv4 },
  ipv6: { wanted: 'an IPv6 address (write an IPv4 one as ::ffff:192.0.2.7)', accepts: isIPv6 },
  integer: {
    wanted: 'a whole number of 32 bits',
    accepts: (key) => /^-?\d+$/.test(key) && Number(key) >= -(2 ** 31) && Number(key) < 2 ** 32,
  },
};

const OPERATORS: Record<string, (value: number, operand: number) => boolean> = {
  eq: (value, operand) => value === operand,
  ne: (value, operand) => value !== operand,
  lt: (value, operand) => value < operand,
  le: (value, operand) => value <= operand,
  gt: (value, operand) => value > operand,
  ge: (value, operand) => value >= operand,
};

/** 2.6 turns a key that it cannot read into some other key, and reports success. */
export function checkTableKey(table: string, type: string, key: string): void {
  const rule = KEY_TYPES[type];
  if (rule && !rule.accepts(key)) throw new RefusedError(`Invalid key '${key}': table ${table} needs ${rule.wanted}`);
}

/** The name that `show table` prints for a data type: `gpc0` for `gpc[0]`, and `gpc1_rate` for `gpc_rate[1]`. */
export function printedName(type: string): string {
  return type.replace(/\b(gp[ct])(_rate)?\[(\d+)\]/, '$1$3$2');
}

/** `data.gpc0` for `data.gpc[0]`, and the reverse. Which one a table takes depends on how it was declared. */
function respell(word: string): string {
  const [, array, index, rate = ''] = /^data\.(gp[ct])(\d+)(_rate)?$/.exec(word) ?? [];
  if (array) return `data.${array}${rate}[${index}]`;
  return word.startsWith('data.') ? printedName(word) : word;
}

function withWords({ route }: Command, words: string[]): Command {
  return { ...parseRequest(words)[0], route };
}

function isDataTypeRefusal(error: unknown): boolean {
  return error instanceof CommandRefusedError && /Unknown data type|Data type not stored/.test(error.reply);
}

/** Before 3.2, no filter can name an array's element. The whole table is then read, and filtered here. */
async function* filterHere(command: Command, run: Run, refusal: unknown): AsyncGenerator<string> {
  const [table, ...filter] = command.args;
  const tests = Array.from({ length: Math.ceil(filter.length / 3) }, (_, index) => {
    const [type, operator, operand] = filter.slice(index * 3);
    if (!Object.hasOwn(OPERATORS, operator) || !/^-?\d+$/.test(operand)) throw refusal;
    return { name: printedName(type).slice('data.'.length), holds: OPERATORS[operator], operand: Number(operand) };
  });
  const keep = (line: string): boolean => {
    const data = parseTableEntry(line)?.data;
    if (data && tests.some(({ name }) => !(name in data))) throw refusal;
    return !data || tests.every(({ name, holds, operand }) => holds(Number(data[name]), operand));
  };
  for await (const text of run(withWords(command, ['show', 'table', table]))) {
    yield linesOf(text)
      .filter(keep)
      .map((line) => `${line}\n`)
      .join('');
  }
}

/** The tables' key types, kept for a moment so that a run of writes does not ask before each one. */
export class KeyTypes {
  #tables: Table[] = [];
  #expiry = 0;

  async of(table: string, command: Command, run: Run): Promise<string | undefined> {
    if (performance.now() >= this.#expiry) {
      this.#tables = await collect(parseReply(run(withWords(command, ['show', 'table'])), tablesView)).catch(
        (error) => {
          // The command itself will be refused too, and can say better why.
          if (error instanceof CommandRefusedError) return [];
          throw error;
        },
      );
      this.#expiry = performance.now() + 250;
    }
    return this.#tables.find(({ name }) => name === table)?.type;
  }
}

export function isTableCommand({ spec, args }: Command): boolean {
  return spec?.name.endsWith(' table') === true && args.length > 1;
}

/** Runs `show table`, `set table` or `clear table` with a key or a filter, the same way on every release. */
export async function* runTableCommand(command: Command, run: Run, keyTypes: KeyTypes): AsyncGenerator<string> {
  const [table, selector, key] = command.args;
  if (selector === 'key' && key !== undefined) {
    const type = await keyTypes.of(table, command, run);
    if (type) checkTableKey(table, type, key);
  }
  // The words up to the key are names, whatever they look like.
  const firstData = selector === 'key' ? 5 : 3;
  const respelled = command.words.map((word, index) => (index < firstData ? word : respell(word)));
  try {
    yield* run(command);
  } catch (refusal) {
    if (!isDataTypeRefusal(refusal) || respelled.every((word, index) => word === command.words[index])) throw refusal;
    try {
      yield* run(withWords(command, respelled));
    } catch (error) {
      if (!isDataTypeRefusal(error)) throw error;
      if (command.effect !== 'read') throw refusal;
      yield* filterHere(command, run, refusal);
    }
  }
}
