import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Batches, columnsOf, type Row, textOf } from '../../output/rows.ts';
import type { RuntimeClient, SendOptions } from '../../runtime/client.ts';
import type { Command } from '../../runtime/command.ts';
import { CommandRefusedError } from '../../runtime/errors.ts';
import { aclEntriesView, mapEntriesView, type PatternList } from '../../runtime/replies/patterns.ts';
import { parseReply } from '../../runtime/replies/view.ts';
import { rowsOf } from '../../shell/render.ts';
import type { Candidate } from '../editor/editor.ts';

/** A search for the names of one kind. */
export interface Lookup {
  client: RuntimeClient;
  options: SendOptions;
  folder: string;
  /** The slots that are filled already: which table's keys are wanted, for one. */
  filled: Record<string, string>;
  prefix: string;
}

/** A Tab must not make HAProxy dump a million entries. */
const MOST_SCANNED = 50_000;

const DATA_TYPES =
  `server_id gpt0 gpc0 gpc0_rate gpc1 gpc1_rate conn_cnt conn_rate conn_cur sess_cnt sess_rate http_req_cnt
  http_req_rate http_err_cnt http_err_rate http_fail_cnt http_fail_rate bytes_in_cnt bytes_in_rate bytes_out_cnt
  bytes_out_rate glitch_cnt glitch_rate`.split(/\s+/);

async function scan<T>(batches: Batches<T>, prefix: string, describe: (item: T) => Candidate): Promise<Candidate[]> {
  const found: Candidate[] = [];
  let scanned = 0;
  for await (const batch of batches) {
    for (const candidate of batch.map(describe)) if (candidate.text.startsWith(prefix)) found.push(candidate);
    scanned += batch.length;
    // What was not read may hold more matches, so one match is not known to be the whole word.
    if (scanned >= MOST_SCANNED) return found.map((candidate) => ({ ...candidate, partial: true }));
  }
  return found;
}

async function firstRows<T>(batches: Batches<T>): Promise<T[]> {
  for await (const batch of batches) if (batch.length > 0) return batch;
  return [];
}

/** An entry shows what its table stores. An empty table has to be asked about each type. */
async function storedTypes({ client, options, filled: { table } }: Lookup): Promise<string[]> {
  const [entry] = await firstRows(client.tableBatches(table, [], options));
  if (entry) return Object.keys(entry.data);
  const stored: string[] = [];
  for (const type of DATA_TYPES) {
    try {
      await client.send(['show', 'table', table, `data.${type}`, 'lt', '0'], options);
      stored.push(type);
    } catch (error) {
      if (!(error instanceof CommandRefusedError)) throw error;
    }
  }
  return stored;
}

function describeList({ id, file, entries, description }: PatternList): Candidate {
  return file ? { text: file, note: `${entries} entries` } : { text: `#${id}`, note: description };
}

async function proxies({ client, options }: Lookup, ...kinds: string[]): Promise<Candidate[]> {
  const stats = await client.stats(options);
  return stats
    .filter(({ svname }) => kinds.includes(textOf(svname)))
    .map((stat) => ({ text: textOf(stat.pxname), note: textOf(stat.status) }));
}

async function servers({ client, options }: Lookup): Promise<Candidate[]> {
  const stats = (await client.stats(options)).filter(({ type }) => type === 2);
  return stats.map(({ pxname, svname, status, weight }) => ({
    text: `${pxname}/${svname}`,
    note: `${status}, weight ${weight}`,
  }));
}

async function paths({ prefix, folder: start }: Lookup): Promise<Candidate[]> {
  const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  const entries = await readdir(resolve(start, folder), { withFileTypes: true });
  return entries
    .filter(({ name }) => !name.startsWith('.') || prefix.startsWith(`${folder}.`))
    .map((entry) => ({
      text: `${folder}${entry.name}${entry.isDirectory() ? '/' : ''}`,
      partial: entry.isDirectory(),
    }));
}

async function listed({ client, options }: Lookup, what: string): Promise<Candidate[]> {
  const lines = (await client.send(['show', 'ssl', what], options)).split('\n');
  return lines.filter((line) => /^[^#*]/.test(line)).map((line) => ({ text: line.split(' - ')[0] }));
}

/** How to find the names that can fill each slot of the command catalog. */
const SOURCES: Record<string, (lookup: Lookup) => Promise<Candidate[]>> = {
  table: async ({ client, options }) =>
    (await client.tables(options)).map(({ name, type, used }) => ({ text: name, note: `${type}, ${used} entries` })),
  'table-key': ({ client, options, filled, prefix }) =>
    scan(client.tableBatches(filled.table, [], options), prefix, ({ key }) => ({ text: String(key) })),
  'data.type': async (lookup) => (await storedTypes(lookup)).map((type) => ({ text: `data.${type}` })),
  map: async ({ client, options }) => (await client.maps(options)).map(describeList),
  acl: async ({ client, options }) => (await client.acls(options)).map(describeList),
  'map-key': ({ client, options, filled, prefix }) =>
    scan(parseReply(client.stream(['show', 'map', filled.map], options), mapEntriesView), prefix, ({ key, value }) => ({
      text: key,
      note: value,
    })),
  'acl-key': ({ client, options, filled, prefix }) =>
    scan(parseReply(client.stream(['show', 'acl', filled.acl], options), aclEntriesView), prefix, ({ pattern }) => ({
      text: pattern,
    })),
  sample: (lookup) => SOURCES[lookup.filled.map ? 'map-key' : 'acl-key'](lookup),
  frontend: (lookup) => proxies(lookup, 'FRONTEND'),
  backend: (lookup) => proxies(lookup, 'BACKEND'),
  proxy: (lookup) => proxies(lookup, 'FRONTEND', 'BACKEND'),
  'backend/server': servers,
  'backend/new-server': async (lookup) =>
    (await proxies(lookup, 'BACKEND')).map(({ text }) => ({ text: `${text}/`, partial: true })),
  session: async ({ client, options }) =>
    (await client.sessions(options)).map(({ id, src, fe, be, srv }) => ({
      text: id,
      note: `${src} → ${fe} → ${be}/${srv}`,
    })),
  cert: (lookup) => listed(lookup, 'cert'),
  'ca-file': (lookup) => listed(lookup, 'ca-file'),
  'crt-list': (lookup) => listed(lookup, 'crt-list'),
  path: paths,
};

/** The live names for a slot. Failing to get them is no news at a Tab: running the command will say what is wrong. */
export async function namesFor(slot: string, lookup: Lookup): Promise<Candidate[]> {
  return (await SOURCES[slot]?.(lookup).catch(() => [])) ?? [];
}

/** The columns of a command's result. Only a command that reads is run to find out. */
export async function columnsFor(command: Command, { client, options }: Lookup): Promise<Candidate[]> {
  if (command.effect !== 'read' || !command.view) return [];
  const rows: Row[] = await firstRows(rowsOf(client, command, command.view, options)).catch(() => []);
  return columnsOf(rows).map((text) => ({ text }));
}
