import { setTimeout as sleep } from 'node:timers/promises';
import { applyQuery } from '../output/query.ts';
import { collect, type Row } from '../output/rows.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import { CommandRefusedError } from '../runtime/errors.ts';
import type { Table, TableEntry } from '../runtime/replies/tables.ts';
import { reasonOf } from '../support/errors.ts';
import { measure, type Reading } from './meter.ts';

export interface TopEntries {
  name: string;
  used: number;
  sortedBy?: string;
  /** Missing for a large table that nobody has asked for. */
  entries?: Row[];
}

export interface Snapshot {
  info: Row;
  readings: Reading[];
  table?: TopEntries;
  /** Why the rest is out of date. */
  failure?: string;
}

const TOP_COUNT = 50;
/** Finding the top entries means dumping them all, which a dashboard must not do to a large table by itself. */
const LARGE_TABLE = 50_000;
/** At most a tenth of the time goes to dumping tables. */
const TABLE_REST_FACTOR = 9;

/** The counter that best tells who is busiest. */
function busiestBy({ data }: TableEntry): string | undefined {
  const names = Object.keys(data);
  const preferred = [/^http_req_rate/, /^(conn|sess)_rate/, /_rate/, /^conn_cur/, /_cnt/, /^gpc/];
  return preferred.map((pattern) => names.find((name) => pattern.test(name))).find(Boolean);
}

async function topEntries(client: RuntimeClient, { name, used }: Table, signal: AbortSignal): Promise<TopEntries> {
  let sortedBy: string | undefined;
  let top: Row[] = [];
  for await (const batch of client.tableBatches(name, [], { signal })) {
    sortedBy ??= batch[0] && busiestBy(batch[0]);
    const rows = batch.map(({ key, data }) => ({ key, ...(sortedBy && { [sortedBy]: data[sortedBy] }), ...data }));
    top = await collect(applyQuery([top, rows], { sort: sortedBy && `-${sortedBy}`, limit: TOP_COUNT }));
  }
  return { name, used, sortedBy, entries: top };
}

/** Keeps a snapshot of one HAProxy fresh. */
export class Monitor {
  snapshot: Snapshot = { info: {}, readings: [] };
  readonly #client: RuntimeClient;
  readonly #interval: number;
  readonly #signal: AbortSignal;
  #measuredAt = 0;
  /** At first, the table with the most entries. */
  #tableIndex: number | undefined;
  #tableDueAt = 0;
  #tableAskedFor = false;
  #resting = new AbortController();

  constructor(client: RuntimeClient, interval: number, signal: AbortSignal) {
    this.#client = client;
    this.#interval = interval;
    this.#signal = signal;
    signal.addEventListener('abort', () => this.hurry());
  }

  async look(): Promise<void> {
    const options = { signal: this.#signal };
    const info = await this.#client.info(options);
    const stats = await this.#client.stats(options);
    const now = performance.now();
    const readings = measure(stats, this.snapshot.readings, (now - this.#measuredAt) / 1000);
    this.#measuredAt = now;
    this.snapshot = { info, readings, table: this.snapshot.table };
    if (now >= this.#tableDueAt) this.snapshot = { info, readings, table: await this.#lookAtTable() };
  }

  /** Looks again and again, through failures, until the signal aborts. */
  async run(onChange: () => void): Promise<void> {
    while (!this.#signal.aborted) {
      await sleep(this.#interval, undefined, { signal: this.#resting.signal }).catch(() => {});
      this.#resting = new AbortController();
      await this.look().catch((error) => {
        this.snapshot = { ...this.snapshot, failure: reasonOf(error) };
      });
      onChange();
    }
  }

  /** Takes the next look now. */
  hurry(): void {
    this.#resting.abort();
  }

  /** Reads the large table that is shown by name only, or else moves on to the next table. */
  nextTable(): void {
    this.#tableAskedFor = this.snapshot.table !== undefined && !this.snapshot.table.entries;
    if (!this.#tableAskedFor) this.#tableIndex = (this.#tableIndex ?? 0) + 1;
    this.#tableDueAt = 0;
    this.hurry();
  }

  async #lookAtTable(): Promise<TopEntries | undefined> {
    const started = performance.now();
    try {
      const tables = await this.#client.tables({ signal: this.#signal });
      this.#tableIndex ??= tables.indexOf(tables.toSorted((one, other) => other.used - one.used)[0]);
      const table = tables.at(this.#tableIndex % tables.length);
      if (!table || (table.used > LARGE_TABLE && !this.#tableAskedFor)) return table;
      const top = await topEntries(this.#client, table, this.#signal);
      this.#tableDueAt = performance.now() + (performance.now() - started) * TABLE_REST_FACTOR;
      return top;
    } catch (error) {
      // The user level may not read tables, and the rest is still worth showing.
      if (error instanceof CommandRefusedError) return undefined;
      throw error;
    }
  }
}
