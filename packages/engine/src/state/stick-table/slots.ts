import { randomInt } from 'node:crypto';
import type { SharedMemory } from '../memory.ts';
import { NO_SLOT, type Slot, SlotList } from './slot-list.ts';

export { NO_SLOT, type Slot };

// An entry begins with a 64-bit float, the time when it was last touched, and four words. Its key and data follow.
const NEXT = 2;
const USES = 3;
const AGE_LINKS = 4;
export const KEY_OFFSET = 6;

/** In USES: the slot is on the free list. */
const FREE = -1;
/** How far `backdate` looks for an entry's place. */
const MAX_SEARCH_STEPS = 256;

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
  /** An entry that is in use may be off this list for a while. */
  readonly ages: SlotList;
  readonly #floats: Float64Array;
  readonly #buckets: Int32Array;
  readonly #state: Int32Array;
  readonly #seed: number;
  #lastBackdated = NO_SLOT;

  constructor(
    memory: SharedMemory,
    capacity: number,
    readonly keyWords: number,
    entryWords: number,
  ) {
    this.stride = entryWords + (entryWords % 2);
    const buffer = memory.buffer(4 * this.stride * (capacity + 1));
    this.words = new Int32Array(buffer);
    this.ages = new SlotList(this.words, this.stride, AGE_LINKS);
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

  /** The slots that hold an entry. It needs no lock, if the caller checks each of them again. */
  live(): Int32Array {
    const live = new Int32Array(this.#state[HIGHEST]);
    let count = 0;
    for (let slot = 1; slot <= live.length; slot++) if (this.isLive(slot)) live[count++] = slot;
    return live.subarray(0, count);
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
    return this.#floats[(slot * this.stride) / 2];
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
    this.#floats[start / 2] = now;
    this.ages.append(slot);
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
    this.ages.remove(slot);
    words[start + USES] = FREE;
    words[start + NEXT] = this.#state[FIRST_FREE];
    this.#state[FIRST_FREE] = slot;
    this.#state[COUNT]--;
  }

  /** Makes it the newest entry. */
  touch(slot: Slot, now: number): void {
    this.#floats[(slot * this.stride) / 2] = now;
    if (this.ages.older(NO_SLOT) === slot) return;
    this.ages.remove(slot);
    this.ages.append(slot);
  }

  /**
   * As if it had been touched at `time`. Peers teach entries roughly by age, so the search for its place starts where
   * the last one ended. If that gives up, the entry still expires on time, but its room may be freed late.
   */
  backdate(slot: Slot, time: number): void {
    const { ages } = this;
    const isLater = (other: Slot): boolean => other !== NO_SLOT && this.touchedAt(other) > time;
    this.#floats[(slot * this.stride) / 2] = time;
    ages.remove(slot);
    let older = ages.has(this.#lastBackdated) ? this.#lastBackdated : NO_SLOT;
    if (!isLater(ages.older(NO_SLOT))) older = ages.older(NO_SLOT);
    else if (isLater(ages.newer(NO_SLOT))) older = NO_SLOT;
    for (let steps = 0; steps < MAX_SEARCH_STEPS; steps++) {
      const newer = ages.newer(older);
      if (isLater(older)) older = ages.older(older);
      else if (newer !== NO_SLOT && !isLater(newer)) older = newer;
      else break;
    }
    ages.insertAfter(older, slot);
    this.#lastBackdated = slot;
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
