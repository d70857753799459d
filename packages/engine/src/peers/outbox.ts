import { BEGINNING, type Cursor } from '../state/stick-table/journal.ts';
import type { EntryImage } from '../state/stick-table/replica.ts';
import type { SharedTable } from './shared-table.ts';
import type { Encoder } from './wire/encoder.ts';
import type { Version } from './wire/greeting.ts';

/** A peer that lacks the table never acknowledges anything. */
const MAX_CHECKPOINTS = 256;
/** A change that has waited longer tells its time left, or the peer would keep it for a whole `expire` more. */
const FRESH_MS = 1000;

/** What of one table has gone to one peer. It outlives their connections, so that a new one resumes from the last. */
export class Outbox {
  pushed = BEGINNING;
  acknowledged = BEGINNING;
  /** Updates are numbered as they are sent, those of a lesson too. */
  #lastId = 0;
  /** Once the update `id` is acknowledged, so is every change up to `cursor`. */
  #checkpoints: { id: number; cursor: Cursor }[] = [];

  constructor(readonly table: SharedTable) {}

  /** For a new connection: what was not acknowledged may not have arrived. */
  rewind(): void {
    this.pushed = this.acknowledged;
    this.#checkpoints = [];
  }

  /** Writes up to `limit` of this process's changes, and gives whether there may be more. */
  push(encoder: Encoder, version: Version, limit: number): boolean {
    const { replica, definition } = this.table;
    const { entries, cursor } = replica.changesAfter(this.pushed, limit);
    this.pushed = cursor;
    if (entries.length === 0) return false;
    for (const entry of entries) {
      this.#write(encoder, entry, version === '2.1' && definition.expire - entry.timeLeft > FRESH_MS);
    }
    if (this.#checkpoints.length === MAX_CHECKPOINTS) this.#checkpoints.pop();
    this.#checkpoints.push({ id: this.#lastId, cursor });
    return entries.length === limit;
  }

  /** Writes one entry of the whole table at each step. */
  *teach(encoder: Encoder, version: Version): Generator<void> {
    for (const entry of this.table.replica.entries()) yield this.#write(encoder, entry, version === '2.1');
  }

  acknowledge(id: number): void {
    // Ids wrap at 32 bits, so they are compared by their signed difference.
    const isCovered = (checkpoint: { id: number }): boolean => ((id - checkpoint.id) | 0) >= 0;
    const last = this.#checkpoints.findLastIndex(isCovered);
    if (last < 0) return;
    this.acknowledged = this.#checkpoints[last].cursor;
    this.#checkpoints.splice(0, last + 1);
  }

  #write(encoder: Encoder, { key, cells, timeLeft }: EntryImage, timed: boolean): void {
    this.#lastId = (this.#lastId + 1) >>> 0;
    encoder.update(this.table.definition, { id: this.#lastId, key, cells, timeLeft: timed ? timeLeft : undefined });
  }
}
