import { randomInt } from 'node:crypto';
import type { SharedMemory } from '../memory.ts';

/** An entry's number in its table, from 1. */
export type Slot = number;
export const NO_SLOT: Slot = 0;

// An entry begins with two 64-bit floats…
const TOUCHED_AT = 0;
const UPDATE = 1;
// …and four words. Its key and then its data follow.
const NEXT = 4;
const OLDER = 5;
const NEWER = 6;
const USES = 7;
export const KEY_OFFSET = 8;

/** In USES: the slot is on the free list. */
const FREE = -1;
/** In OLDER: the entry is off the age list. */
const UNLISTED = -1;

const COUNT = 0;
const HIGHEST = 1;
const FIRST_FREE = 2;
const SEED = 3;

/**
 * The entries of one table in shared memory: a chained hash table, and a circular list from the least to the most
 * recently touched. Slot 0 holds no entry; it is the head of that list. The caller holds the table's lock.
 */
export class Slots {
  readonly words: Int32Array;
  /** Words an entry. */
  readonly stride: number;
  readonly #floats: Float64Array;
  readonly #buckets: Int32Array;
  readonly #state: Int32Array;
  readonly #seed: number;

  constructor(
    memory: SharedMemory,
    capacity: number,
    readonly keyWords: number,
    entryWords: number,
  ) {
    this.stride = entryWords + (entryWords % 2);
    const buffer = memory.buffer(4 * this.stride * (capacity + 1));
    this.words = new Int32Array(buffer);
    this.#floats = new Float64Array(buffer);
    this.#buckets = memory.int32(2 ** Math.ceil(Math.log2(capacity + 1)));
    this.#state = memory.int32(4);
    // Clients choose the keys, so they must not be able to choose the buckets.
    Atomics.compareExchange(this.#state, SEED, 0, randomInt(1, 2 ** 31));
    this.#seed = this.#state[SEED];
  }

  get count(): number {
    return this.#state[COUNT];
  }

  /** No slot above this one has ever been used. */
  get highest(): Slot {
    return this.#state[HIGHEST];
  }

  /** How many times an entry has been touched, in all. */
  get lastUpdate(): number {
    return this.#floats[UPDATE];
  }

  isLive(slot: Slot): boolean {
    return this.uses(slot) !== FREE;
  }

  uses(slot: Slot): number {
    return this.words[slot * this.stride + USES];
  }

  addUses(slot: Slot, change: number): void {
    this.words[slot * this.stride + USES] += change;
  }

  touchedAt(slot: Slot): number {
    return this.#floats[(slot * this.stride) / 2 + TOUCHED_AT];
  }

  update(slot: Slot): number {
    return this.#floats[(slot * this.stride) / 2 + UPDATE];
  }

  /** After NO_SLOT comes the oldest entry. */
  newer(slot: Slot): Slot {
    return this.words[slot * this.stride + NEWER];
  }

  /** Before NO_SLOT comes the newest entry. */
  older(slot: Slot): Slot {
    return this.words[slot * this.stride + OLDER];
  }

  key(slot: Slot): Int32Array {
    const start = slot * this.stride + KEY_OFFSET;
    return this.words.subarray(start, start + this.keyWords);
  }

  compareKeys(left: Slot, right: Slot): number {
    const { words, stride } = this;
    for (let word = KEY_OFFSET; word < KEY_OFFSET + this.keyWords; word++) {
      const difference = (words[left * stride + word] >>> 0) - (words[right * stride + word] >>> 0);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  find(key: Int32Array): Slot {
    const { words, stride, keyWords } = this;
    for (let slot = this.#buckets[this.#bucketOf(key, 0)]; slot !== NO_SLOT; slot = words[slot * stride + NEXT]) {
      const start = slot * stride + KEY_OFFSET;
      let same = 0;
      while (same < keyWords && words[start + same] === key[same]) same++;
      if (same === keyWords) return slot;
    }
    return NO_SLOT;
  }

  /** There must be room, and no entry with this key. */
  insert(key: Int32Array, now: number): Slot {
    const { words } = this;
    const slot = this.#state[FIRST_FREE] || ++this.#state[HIGHEST];
    const start = slot * this.stride;
    this.#state[FIRST_FREE] = words[start + NEXT];
    this.#state[COUNT]++;
    for (let word = 0; word < this.stride; word++) words[start + word] = 0;
    for (let word = 0; word < this.keyWords; word++) words[start + KEY_OFFSET + word] = key[word];
    const bucket = this.#bucketOf(key, 0);
    words[start + NEXT] = this.#buckets[bucket];
    this.#buckets[bucket] = slot;
    words[start + OLDER] = UNLISTED;
    this.touch(slot, now);
    return slot;
  }

  remove(slot: Slot): void {
    const { words, stride } = this;
    const start = slot * stride;
    const bucket = this.#bucketOf(words, start + KEY_OFFSET);
    let previous = this.#buckets[bucket];
    if (previous === slot) {
      this.#buckets[bucket] = words[start + NEXT];
    } else {
      while (words[previous * stride + NEXT] !== slot) previous = words[previous * stride + NEXT];
      words[previous * stride + NEXT] = words[start + NEXT];
    }
    this.unlist(slot);
    words[start + USES] = FREE;
    words[start + NEXT] = this.#state[FIRST_FREE];
    this.#state[FIRST_FREE] = slot;
    this.#state[COUNT]--;
  }

  /** Makes it the newest entry. */
  touch(slot: Slot, now: number): void {
    const start = (slot * this.stride) / 2;
    this.#floats[start + TOUCHED_AT] = now;
    this.#floats[start + UPDATE] = ++this.#floats[UPDATE];
    if (this.older(NO_SLOT) === slot) return;
    this.unlist(slot);
    this.#listAfter(this.older(NO_SLOT), slot);
  }

  unlist(slot: Slot): void {
    const older = this.older(slot);
    if (older === UNLISTED) return;
    const newer = this.newer(slot);
    this.words[older * this.stride + NEWER] = newer;
    this.words[newer * this.stride + OLDER] = older;
    this.words[slot * this.stride + OLDER] = UNLISTED;
  }

  /** Undoes `unlist`, if no touch has done so since. */
  relistAsOldest(slot: Slot): void {
    if (this.older(slot) === UNLISTED) this.#listAfter(NO_SLOT, slot);
  }

  #listAfter(older: Slot, slot: Slot): void {
    const { words, stride } = this;
    const newer = this.newer(older);
    words[slot * stride + OLDER] = older;
    words[slot * stride + NEWER] = newer;
    words[older * stride + NEWER] = slot;
    words[newer * stride + OLDER] = slot;
  }

  #bucketOf(source: Int32Array, start: number): number {
    let hash = this.#seed;
    for (let word = 0; word < this.keyWords; word++) {
      hash = Math.imul(hash ^ source[start + word], 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35) + this.#seed;
      hash ^= hash >>> 16;
    }
    return hash & (this.#buckets.length - 1);
  }
}
