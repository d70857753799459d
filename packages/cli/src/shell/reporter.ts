import { paintFor } from '../output/colour.ts';
import { printable, printableLines, toJson } from '../output/escape.ts';
import { describeError, exitCodeOf, print, printError, printJson, write } from '../output/print.ts';
import { isEmptyQuery, type Query } from '../output/query.ts';
import { collect, type Row } from '../output/rows.ts';
import type { RuntimeClient, SendOptions } from '../runtime/client.ts';
import type { Command } from '../runtime/command.ts';
import { type Outcome, onEach } from '../runtime/fleet.ts';
import type { View } from '../runtime/replies/view.ts';
import { at } from '../support/errors.ts';
import { type Presentation, renderCommand, renderRows, replyAsJson, rowsOf, selectRows, viewFor } from './render.ts';

export interface OutputFlags extends Query {
  json?: boolean;
  csv?: boolean;
  raw?: boolean;
}

/** A table on a terminal. In a pipe, HAProxy's own text, so that what parsed `socat`'s output goes on working. */
export function presentationFor({ json, csv, raw, where, sort, columns, limit }: OutputFlags): Presentation {
  const query = { where, sort, columns, limit };
  const { isTTY, columns: width } = process.stdout;
  const bare = raw && !isTTY ? 'raw' : 'text';
  const format = json ? 'json' : csv ? 'csv' : raw || (!isTTY && isEmptyQuery(query)) ? bare : 'table';
  return { format, query, width: isTTY ? width || 80 : undefined, paint: paintFor() };
}

/** Prints each node's failure, and gives the exit status for the whole fleet. */
export function reportFailures(outcomes: Outcome<unknown>[], place?: string): 0 | 1 | 2 {
  let status: 0 | 1 | 2 = 0;
  for (const outcome of outcomes) {
    if (outcome.ok) continue;
    const { address } = outcome.client;
    const named =
      outcomes.length === 1 || describeError(outcome.error).includes(address)
        ? outcome.error
        : at(address, outcome.error);
    printError(place ? at(place, named) : named);
    status = Math.max(status, exitCodeOf(named)) as 1 | 2;
  }
  return status;
}

/** The shape of `--json` on a fleet. */
export function outcomesAsJson(outcomes: Outcome<unknown>[]): object[] {
  return outcomes.map(({ client, ...outcome }) =>
    outcome.ok
      ? { node: client.address, ok: true, result: outcome.value }
      : { node: client.address, ok: false, error: describeError(outcome.error) },
  );
}

/** Prints what an operation did on each node, as JSON or in the lines of `describe`, and gives the exit status. */
export function reportOutcomes<T>(
  outcomes: Outcome<T>[],
  json: boolean | undefined,
  describe: (value: T) => string[],
): 0 | 1 | 2 {
  const isFleet = outcomes.length > 1;
  if (json && isFleet) printJson(outcomesAsJson(outcomes));
  for (const outcome of json && isFleet ? [] : outcomes) {
    if (!outcome.ok) continue;
    if (json) printJson(outcome.value);
    else
      print(
        describe(outcome.value).map((line) =>
          isFleet && line ? `${printable(outcome.client.address)}: ${line}` : line,
        ),
      );
  }
  return reportFailures(outcomes);
}

/** Runs commands on one node or a fleet, and shows what comes back. */
export class Reporter {
  constructor(
    private readonly fleet: RuntimeClient[],
    private readonly presentation: Presentation,
    private readonly output: (text: string | Buffer) => Promise<void> | void = write,
  ) {}

  /** Gives the exit status. A failure has been printed by then, as happening at `place`. */
  async run(command: Command, options: SendOptions = {}, place?: string): Promise<0 | 1 | 2> {
    return reportFailures(await this.outcomes(command, options), place);
  }

  /** As `run`, but leaves the failures to the caller. */
  async outcomes(command: Command, options: SendOptions): Promise<Outcome<unknown>[]> {
    const view = viewFor(command, this.presentation);
    let outcomes: Outcome<unknown>[];
    if (this.fleet.length === 1)
      outcomes = await onEach(this.fleet, (client) =>
        this.#show(renderCommand(client, command, this.presentation, options)),
      );
    else if (this.presentation.format === 'json') outcomes = await this.#json(command, view, options);
    else outcomes = await (view ? this.#rows(command, view, options) : this.#texts(command, options));
    options.signal?.throwIfAborted();
    return outcomes;
  }

  async #show(pieces: AsyncIterable<string> | Iterable<string>): Promise<void> {
    for await (const text of pieces)
      await this.output(this.presentation.format === 'raw' ? Buffer.from(text, 'latin1') : text);
  }

  async #json(command: Command, view: View | undefined, options: SendOptions): Promise<Outcome<unknown>[]> {
    const outcomes = await onEach(this.fleet, async (client) => {
      if (!view) return replyAsJson(command, await client.send(command, options));
      const rows = await collect(selectRows(rowsOf(client, command, view, options), this.presentation.query));
      return view.single ? (rows[0] ?? null) : rows;
    });
    await this.#show([`${toJson(outcomesAsJson(outcomes), 2)}\n`]);
    return outcomes;
  }

  /** One table for the whole fleet. Each node's rows are cut down first, so that a limit also limits the memory. */
  async #rows(command: Command, view: View, options: SendOptions): Promise<Outcome<unknown>[]> {
    const { query = {} } = this.presentation;
    async function* labelled(client: RuntimeClient): AsyncGenerator<Row[]> {
      for await (const rows of rowsOf(client, command, view, options))
        yield rows.map((row) => ({ node: client.address, ...row }));
    }
    const outcomes = await onEach(this.fleet, (client) =>
      collect(selectRows(labelled(client), { ...query, columns: undefined })),
    );
    const rows = outcomes.flatMap((outcome) => (outcome.ok ? outcome.value : []));
    const layout = { unitOf: view.unitOf, columns: view.columns && ['node', ...view.columns] };
    const columns = query.columns && `node,${query.columns}`;
    await this.#show(renderRows([rows], layout, { ...this.presentation, query: { ...query, columns } }));
    return outcomes;
  }

  /** Each line starts with its node, as `grep` does with files. */
  async #texts(command: Command, options: SendOptions): Promise<Outcome<unknown>[]> {
    const outcomes = await onEach(this.fleet, (client) => client.send(command, options));
    for (const outcome of outcomes) {
      if (!outcome.ok) continue;
      const lines = printableLines(outcome.value.trimEnd() || (command.effect === 'read' ? '(empty)' : 'ok')).split(
        '\n',
      );
      await this.output(lines.map((line) => `${printable(outcome.client.address)}: ${line}\n`).join(''));
    }
    return outcomes;
  }
}
