/** An entry's number in its table, from 1. */
export type Slot = number;
export const NO_SLOT: Slot = 0;

/** In place of a slot's older neighbour: it is off the list. */
const UNLISTED = -1;

/**
 * A circular list of slots, from the oldest to the newest, whose head is NO_SLOT. Each slot has `stride` words, of
 * which the list takes the two at `offset`. Zeroed memory is an empty list.
 */
export class SlotList {
  constructor(
    private readonly words: Int32Array,
    private readonly stride: number,
    private readonly offset: number,
  ) {}

  /** Before NO_SLOT comes the newest. */
  older(slot: Slot): Slot {
    return this.words[slot * this.stride + this.offset];
  }

  /** After NO_SLOT comes the oldest. */
  newer(slot: Slot): Slot {
    return this.words[slot * this.stride + this.offset + 1];
  }

  has(slot: Slot): boolean {
    return this.older(slot) !== UNLISTED;
  }

  /** The slot must not be on the list. */
  insertAfter(older: Slot, slot: Slot): void {
    const newer = this.newer(older);
    this.#join(older, slot);
    this.#join(slot, newer);
  }

  append(slot: Slot): void {
    this.insertAfter(this.older(NO_SLOT), slot);
  }

  /** The slot must have been on the list at some time. */
  remove(slot: Slot): void {
    if (!this.has(slot)) return;
    this.#join(this.older(slot), this.newer(slot));
    this.words[slot * this.stride + this.offset] = UNLISTED;
  }

  #join(older: Slot, newer: Slot): void {
    this.words[older * this.stride + this.offset + 1] = newer;
    this.words[newer * this.stride + this.offset] = older;
  }
}
