import { type Paint, plain } from '../output/colour.ts';
import { csvText } from '../output/csv.ts';
import { printableLines, toJson } from '../output/escape.ts';
import { jsonArrayText } from '../output/json.ts';
import { applyQuery, checkQuery, isEmptyQuery, type Query, requireColumns, splitList } from '../output/query.ts';
import { type Batches, collect, columnsOf, type Row } from '../output/rows.ts';
import { formatCell, formatTable } from '../output/table.ts';
import type { RuntimeClient, SendOptions } from '../runtime/client.ts';
import { type Command, nameOf } from '../runtime/command.ts';
import { parseReply, type View } from '../runtime/replies/view.ts';
import { printedName } from '../runtime/table-commands.ts';
import { UsageError } from '../support/errors.ts';

/** `text` is HAProxy's own reply with control characters spelled out, and `raw` is its very bytes, as Latin-1. */
export type Format = 'table' | 'json' | 'csv' | 'text' | 'raw';

export interface Presentation {
  format: Format;
  query?: Query;
  /** Given for a terminal, whose tables fit this width and show sizes, rates and ages in readable units. */
  width?: number;
  paint?: Paint;
}

/** How rows are best shown. A `View` is one. */
export type Layout = Pick<View, 'single' | 'columns' | 'unitOf'>;

/** A table is aligned this many rows at a time, so that a huge one neither waits nor fills the memory. */
const PAGE_ROWS = 5000;
const STATE_COLUMNS = new Set(['status', 'state', 'check_status', 'agent_status']);

/** Accepts a stick table's columns as a config or a filter spells them: `gpc[0]`, `http_req_rate(10s)`. */
function withPrintedNames({ where, sort, columns, limit }: Query): Query {
  const rename = (names: string): string =>
    names.replace(/[^,]+/g, (name) => printedName(name).replace(/\(\w+\)$/, ''));
  return {
    where: where?.map((condition) => condition.replace(/^[^=!<>~]+/, rename)),
    sort: sort && rename(sort),
    columns: columns && rename(columns),
    limit,
  };
}

export function selectRows(batches: Batches, query: Query = {}): AsyncGenerator<Row[]> {
  const renamed = withPrintedNames(query);
  checkQuery(renamed);
  return applyQuery(requireColumns(batches, renamed), renamed);
}

async function* pages(batches: Batches): AsyncGenerator<Row[]> {
  let page: Row[] = [];
  for await (const rows of batches) {
    page = page.concat(rows);
    if (page.length >= PAGE_ROWS) yield page.splice(0);
  }
  if (page.length > 0) yield page;
}

async function* tableText(
  batches: Batches,
  layout: Layout,
  { query, width, paint = plain }: Presentation,
): AsyncGenerator<string> {
  const unitOf = width === undefined ? undefined : layout.unitOf;
  let empty = true;
  for await (const rows of pages(batches)) {
    empty = false;
    const present = columnsOf(rows);
    const preferred = query?.columns ? undefined : layout.columns?.filter((name) => present.includes(name));
    // What the rows were chosen by is worth seeing, even if it is not among the usual columns.
    const asked = present.filter((name) =>
      [query?.sort, ...(query?.where ?? [])].some((text) => text?.split(/\W+/).includes(name)),
    );
    const names = preferred?.length ? [...new Set([...preferred.slice(0, 3), ...asked, ...preferred])] : present;
    if (layout.single) {
      const blocks = names.filter((name) => String(rows[0][name]).includes('\n'));
      const fields = names
        .filter((name) => !blocks.includes(name))
        .map((name) => ({ name, value: formatCell(rows[0][name], unitOf?.(name)) }));
      yield `${formatTable(fields, { width, header: false }).join('\n')}\n`;
      for (const name of blocks) yield `\n${printableLines(String(rows[0][name]))}\n`;
    } else {
      const columns = names.map((name) => ({ name, unit: unitOf?.(name), state: STATE_COLUMNS.has(name) }));
      yield `${formatTable(rows, { columns, width, paint }).join('\n')}\n`;
    }
  }
  if (empty && width !== undefined) yield `${paint.dim('(no rows)')}\n`;
}

/** Rows as a table, JSON or CSV, after the query has had its say. */
export async function* renderRows(
  batches: Batches,
  layout: Layout,
  presentation: Presentation,
): AsyncGenerator<string> {
  const rows = selectRows(batches, presentation.query);
  const chosen = splitList(withPrintedNames(presentation.query ?? {}).columns);
  if (presentation.format === 'csv') yield* csvText(rows, chosen.length > 0 ? chosen : undefined);
  else if (presentation.format !== 'json') yield* tableText(rows, layout, presentation);
  else if (layout.single) yield `${toJson((await collect(rows))[0] ?? null, 2)}\n`;
  else yield* jsonArrayText(rows);
}

/** Any reply that has no parser of its own is a list of lines. */
const LINES: View = { parser: () => (lines) => lines.map((line) => ({ line })) };

/** How a command's reply becomes rows under this presentation. Undefined where it is shown as text. */
export function viewFor(command: Command, { format, query = {} }: Presentation): View | undefined {
  const hasQuery = !isEmptyQuery(query);
  if (format === 'raw' && hasQuery) throw new UsageError('a raw reply cannot be filtered, sorted or cut');
  if (hasQuery && command.effect === 'write')
    throw new UsageError(`'${nameOf(command)}' gives no rows to filter, sort or cut, and was not sent`);
  if (hasQuery || format === 'csv') return command.view ?? LINES;
  return format === 'table' || format === 'json' ? command.view : undefined;
}

export function rowsOf(
  client: RuntimeClient,
  command: Command,
  view: View,
  options?: SendOptions,
): AsyncGenerator<Row[]> {
  return parseReply(client.stream(command, options), view as View<Row>);
}

/** A reply without a parser, as a JSON value. One that is JSON already, such as `show stat json`, stays as it is. */
export function replyAsJson({ words }: Command, reply: string): unknown {
  try {
    if (words[0] === 'show' && words.includes('json')) return JSON.parse(reply);
  } catch {
    // Then it was no JSON after all, and is passed on as text.
  }
  return { ok: true, reply: reply.trimEnd() };
}

/** Runs one command, and yields what to show for it as the reply arrives. */
export async function* renderCommand(
  client: RuntimeClient,
  command: Command,
  presentation: Presentation,
  options: SendOptions = {},
): AsyncGenerator<string> {
  const { format } = presentation;
  const view = viewFor(command, presentation);
  if (view === LINES && format !== 'json' && format !== 'csv') {
    for await (const rows of selectRows(rowsOf(client, command, view, options), presentation.query)) {
      yield rows.map(({ line }) => `${printableLines(String(line))}\n`).join('');
    }
  } else if (view) yield* renderRows(rowsOf(client, command, view, options), view, presentation);
  else if (format === 'json') yield `${toJson(replyAsJson(command, await client.send(command, options)), 2)}\n`;
  else if (format === 'raw') yield* client.stream(command, { ...options, replyEncoding: 'latin1' });
  else for await (const text of client.stream(command, options)) yield printableLines(text);
}
