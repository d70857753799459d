import { toJson } from '../output/escape.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import { CommandRefusedError } from '../runtime/errors.ts';
import type { TableEntry } from '../runtime/replies/tables.ts';
import { checkTableKey } from '../runtime/table-commands.ts';
import { at, InputError, RefusedError, reasonOf } from '../support/errors.ts';
import { streamLines } from '../support/lines.ts';
import { loadSchema } from '../support/schema.ts';
import { nameOf } from '../support/text-file.ts';

/** Every line carries it, so that an export can be cut, filtered and joined with ordinary tools. */
const FORMAT_VERSION = 1;

/** `conn_cur` counts live connections, and nothing would bring an imported count down. The socket cannot set the others. */
const NOT_IMPORTED = new Set(['conn_cur', 'server_key', 'server_name']);

const BATCH_ENTRIES = 500;

type SavedEntry = Pick<TableEntry, 'key' | 'keyHex'> & Partial<Pick<TableEntry, 'data'>>;

export interface ImportPlan {
  name: string;
  /** Each entry's line in the file, its key as Latin-1 bytes, and its `data.TYPE VALUE` words. */
  entries: { line: number; key: string; data: string[] }[];
  /** The lines of the keys that no command can carry: empty ones, and those with a line break. */
  skipped: number[];
}

/** A table as JSON lines, piece by piece. */
export async function* exportTable(client: RuntimeClient, table: string): AsyncGenerator<string> {
  for await (const entries of client.tableBatches(table)) {
    yield entries
      .map(({ key, keyHex, exp, data }) => `${toJson({ version: FORMAT_VERSION, key, keyHex, exp, data })}\n`)
      .join('');
  }
}

/** Reads and checks a whole export, so that a bad line is found before anything is changed. */
export async function readExport(path: string): Promise<ImportPlan> {
  const check = loadSchema<SavedEntry>('table-entry');
  const plan: ImportPlan = { name: nameOf(path), entries: [], skipped: [] };
  let line = 0;
  for await (const text of streamLines(path)) {
    line++;
    if (text.trim() === '') continue;
    const place = `${plan.name}, line ${line}`;
    let value: { version?: unknown } | null;
    try {
      value = JSON.parse(text);
    } catch (error) {
      throw new InputError(`${place}: ${reasonOf(error)}`, {
        hint: "Each line must be one JSON object, as 'table export' writes them.",
      });
    }
    if (Number(value?.version) > FORMAT_VERSION)
      throw new InputError(`${place}: format ${value?.version} comes from a later haproxyctl`);
    const { key, keyHex, data = {} } = check(value, place);
    const bytes = (keyHex ? Buffer.from(keyHex, 'hex') : Buffer.from(String(key))).toString('latin1');
    const words = Object.entries(data).flatMap(([type, count]) =>
      NOT_IMPORTED.has(type) ? [] : [`data.${type}`, String(count)],
    );
    if (/^$|[\r\n\0]/.test(bytes)) plan.skipped.push(line);
    else plan.entries.push({ line, key: bytes, data: words });
  }
  return plan;
}

/** Sets every entry of the plan. Other entries stay, and running it again does no harm. */
export function importTable(client: RuntimeClient, table: string, { name, entries }: ImportPlan): Promise<void> {
  return client.pinned(async () => {
    const type = (await client.tables()).find((each) => each.name === table)?.type;
    if (!type) throw new RefusedError(`No such table: ${table}`);
    for (const { line, key } of entries) {
      try {
        checkTableKey(table, type, key);
      } catch (error) {
        throw at(`${name}, line ${line}`, error);
      }
    }
    let done = 0;
    try {
      for await (const count of setEntries(client, table, entries)) done += count;
    } catch (error) {
      throw at(`${name}, line ${entries[done].line} (${done} of ${entries.length} imported)`, error);
    }
  });
}

/** Yields how many more entries are set, many to a round trip. */
async function* setEntries(
  client: RuntimeClient,
  table: string,
  entries: ImportPlan['entries'],
): AsyncGenerator<number> {
  const start = ['set', 'table', table, 'key'];
  for (let first = 0; first < entries.length; first += BATCH_ENTRIES) {
    const endings = entries.slice(first, first + BATCH_ENTRIES).map(({ key, data }) => [key, ...data]);
    try {
      await client.sendEach(start, endings, { encoding: 'latin1' });
      yield endings.length;
    } catch (error) {
      if (!(error instanceof CommandRefusedError)) throw error;
      // One at a time, a data type is respelled for the release, and a refusal has its line.
      for (const ending of endings) {
        await client.send([...start, ...ending], { encoding: 'latin1' });
        yield 1;
      }
    }
  }
}
