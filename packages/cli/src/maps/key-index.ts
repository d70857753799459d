import type { Entries } from './entries.ts';

export const NONE = -1;

/** FNV-1a, with its high bits folded into the low ones that pick a slot. */
function hashKey(entries: Entries, index: number): number {
  const { text } = entries;
  const stop = entries.kind === 'map' ? 0x20 : 0x0a;
  let hash = 0x811c9dc5;
  for (let at = entries.start(index); ; at++) {
    const code = text.charCodeAt(at);
    if (code === stop || code === 0x0a) break;
    hash = Math.imul(hash ^ code, 0x01000193);
  }
  return hash ^ (hash >>> 15);
}

const indexes = new WeakMap<Entries, KeyIndex>();

/** Finds entries by key. A `Map` would hold a string for each key, and take ten times the memory. */
export class KeyIndex {
  /** For each entry, the next one with the same key. */
  readonly next: Int32Array;
  /** How many entries repeat an earlier key. */
  readonly repeats: number = 0;
  /** Open addressing. A slot holds the first entry with some key. */
  readonly #slots: Int32Array;
  readonly #hashes: Int32Array;

  private constructor(private readonly entries: Entries) {
    this.next = new Int32Array(entries.length);
    this.#hashes = new Int32Array(entries.length);
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(entries.length * 2 + 1))).fill(NONE);
    for (let index = entries.length - 1; index >= 0; index--) {
      this.#hashes[index] = hashKey(entries, index);
      const slot = this.#slotOf(entries, index, this.#hashes[index]);
      if (this.#slots[slot] !== NONE) this.repeats++;
      this.next[index] = this.#slots[slot];
      this.#slots[slot] = index;
    }
  }

  /** An input is checked, compared and merged by key, and indexed only once. */
  static of(entries: Entries): KeyIndex {
    const index = indexes.get(entries) ?? new KeyIndex(entries);
    indexes.set(entries, index);
    return index;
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
