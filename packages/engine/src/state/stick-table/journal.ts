import type { SharedMemory } from '../memory.ts';
import { NO_SLOT, type Slot, SlotList } from './slot-list.ts';

/** How far a reader has come: the last update that it has seen, and where that was. */
export interface Cursor {
  readonly update: number;
  readonly slot: Slot;
}

export const BEGINNING: Cursor = { update: 0, slot: NO_SLOT };

// Each slot has a 64-bit update number, 0 while it is not in the journal, and two words for the list.
const FLOATS = 2;
const WORDS = 4;
const LINKS = 2;

/**
 * The entries of a shared table that this process has changed, each once, in the order of their last changes. What
 * peers have sent is not in it, and so is not echoed. The caller holds the table's lock.
 */
export class Journal {
  readonly #updates: Float64Array;
  readonly #list: SlotList;
  readonly #watched: Int32Array;

  constructor(memory: SharedMemory, capacity: number) {
    const buffer = memory.buffer(4 * WORDS * (capacity + 1));
    this.#updates = new Float64Array(buffer);
    this.#list = new SlotList(new Int32Array(buffer), WORDS, LINKS);
    this.#watched = memory.int32(1);
  }

  /** How many changes there have been. The list's head keeps the count. */
  get lastUpdate(): number {
    return this.#updates[0];
  }

  /** Makes the next `record` give true. */
  watch(): void {
    this.#watched[0] = 1;
  }

  /** Gives whether a reader is waiting to hear of it. */
  record(slot: Slot): boolean {
    this.forget(slot);
    this.#list.append(slot);
    this.#updates[slot * FLOATS] = ++this.#updates[0];
    if (this.#watched[0] === 0) return false;
    this.#watched[0] = 0;
    return true;
  }

  forget(slot: Slot): void {
    if (this.#updateOf(slot) === 0) return;
    this.#list.remove(slot);
    this.#updates[slot * FLOATS] = 0;
  }

  /** The first change after `cursor`, if there is one. */
  after({ update, slot }: Cursor): Cursor | undefined {
    let seen = slot;
    if (slot !== NO_SLOT && this.#updateOf(slot) !== update) {
      // That entry has changed again, or gone. Looking back from the end passes only what the reader has yet to read.
      seen = this.#list.older(NO_SLOT);
      while (seen !== NO_SLOT && this.#updateOf(seen) > update) seen = this.#list.older(seen);
    }
    const next = this.#list.newer(seen);
    return next === NO_SLOT ? undefined : { update: this.#updateOf(next), slot: next };
  }

  #updateOf(slot: Slot): number {
    return this.#updates[slot * FLOATS];
  }
}
