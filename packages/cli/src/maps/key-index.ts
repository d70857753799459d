import type { Entries } from './entries.ts';

export const NONE = -1;

/** FNV-1a, with its high bits folded into the low ones that pick a slot. */
function hashKey(entries: Entries, index: number): number {
  const { text } = entries;
  let hash = 0x811c9dc5;
  for (let at = entries.start(index), end = entries.keyEnd(index); at < end; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return hash ^ (hash >>> 15);
}

/** Finds entries by key. A `Map` would hold a string for each key, and take ten times the memory. */
export class KeyIndex {
  /** For each entry, the next one with the same key. */
  readonly next: Int32Array;
  /** Open addressing. A slot holds the first entry with some key. */
  readonly #slots: Int32Array;
  readonly #hashes: Int32Array;

  constructor(private readonly entries: Entries) {
    this.next = new Int32Array(entries.length);
    this.#hashes = new Int32Array(entries.length);
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(entries.length * 2 + 1))).fill(NONE);
    for (let index = entries.length - 1; index >= 0; index--) {
      this.#hashes[index] = hashKey(entries, index);
      const slot = this.#slotOf(entries, index, this.#hashes[index]);
      this.next[index] = this.#slots[slot];
      this.#slots[slot] = index;
    }
  }

  /** The first entry that has the same key as an entry of another list, or `NONE`. */
  find(other: Entries, index: number): number {
    return this.#slots[this.#slotOf(other, index, hashKey(other, index))];
  }

  #slotOf(other: Entries, index: number, hash: number): number {
    const mask = this.#slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const held = this.#slots[slot];
      if (held === NONE || (this.#hashes[held] === hash && this.entries.key(held) === other.key(index))) return slot;
    }
  }
}
