import { clock } from '../../io/clock.ts';
import type { Lock } from '../lock.ts';
import { type CellImage, copyCell, restoreCell } from './cells.ts';
import type { Cursor, Journal } from './journal.ts';
import type { Key } from './keys.ts';
import { inOrder } from './ordering.ts';
import { NO_SLOT, type Slot, type Slots } from './slots.ts';
import type { StickTable } from './table.ts';

/** A whole entry, as it passes between peers. */
export interface EntryImage {
  readonly key: Key;
  /** In milliseconds. */
  readonly timeLeft: number;
  /** One for each of the table's columns. */
  readonly cells: readonly CellImage[];
}

/** What the peers protocol does with a shared table. It works in the main thread while all threads write. */
export class Replica {
  /** Called after a change that `changesAfter` was waiting for, in the thread that made it. */
  onChange: () => void = () => {};

  constructor(
    readonly table: StickTable,
    readonly journal: Journal,
    private readonly slots: Slots,
    private readonly lock: Lock,
  ) {}

  /** Up to `limit` of this process's own changes. If there are fewer, the next one will call `onChange`. */
  changesAfter(from: Cursor, limit: number): { entries: EntryImage[]; cursor: Cursor } {
    const entries: EntryImage[] = [];
    let cursor = from;
    this.lock.acquire();
    while (entries.length < limit) {
      const next = this.journal.after(cursor);
      if (!next) {
        this.journal.watch();
        break;
      }
      cursor = next;
      if (!this.table.isGone(next.slot)) entries.push(this.#copy(next.slot));
    }
    this.lock.release();
    return { entries, cursor };
  }

  /** Every entry, whoever wrote it. The oldest come first, which is the order in which they are cheapest to learn. */
  *entries(): Generator<EntryImage> {
    const { slots, table } = this;
    const byAge = (left: Slot, right: Slot): number => slots.touchedAt(left) - slots.touchedAt(right) || left - right;
    for (const slot of inOrder(slots.live(), byAge)) {
      this.lock.acquire();
      const entry = slots.isLive(slot) && !table.isGone(slot) ? this.#copy(slot) : undefined;
      this.lock.release();
      if (entry) yield entry;
    }
  }

  /**
   * Overwrites an entry with a peer's, unless the table is full and may not purge. A gap in `cells` leaves its column
   * as it is. Without `timeLeft`, the entry has just been changed.
   */
  learn(key: Key, cells: readonly (CellImage | undefined)[], timeLeft?: number): void {
    const { slots, table } = this;
    const { expire } = table.spec;
    const slot = table.open(key);
    if (slot === NO_SLOT) return;
    this.lock.acquire();
    table.layout.columns.forEach((column, index) => {
      const cell = cells[index];
      // `conn_cur` counts this process's own connections.
      if (cell === undefined || column.type === 'conn_cur') return;
      restoreCell(slots.words, slot * slots.stride + column.offset, column, clock.now, cell);
    });
    if (timeLeft !== undefined && timeLeft < expire) slots.backdate(slot, clock.now + timeLeft - expire);
    else slots.touch(slot, clock.now);
    this.lock.release();
    table.release(slot);
  }

  #copy(slot: Slot): EntryImage {
    const { slots, table } = this;
    const start = slot * slots.stride;
    const cells = table.layout.columns.map((column) => copyCell(slots.words, start + column.offset, column, clock.now));
    return { key: table.keyOf(slot), timeLeft: table.timeLeft(slot), cells };
  }
}
