import { FLOAT_ZERO } from './float-zero.ts';
import { Hit } from './hit.ts';

/** Longer keys count under their first bytes. */
const LONGEST_KEY = 1024;
const BATCH_SIZE = 64;
/** A list of this many keys stays in the processor's cache. */
const CACHED_SIZE = 256;
const KEY_BYTES_PER_ENTRY = 64;
const FIRST_SLOT_COUNT = 16;

// A slot holds all that a line touches, side by side: on a large log, memory latency is most of the cost.
const HASH = 0;
const COUNT = 1;
const TIME_SUM = 2;
const TIMED = 3;
const ERRORS = 4;
/** The key's offset times `KEY_SCALE`, plus its length. */
const KEY = 5;
const SLOT = 6;
const KEY_SCALE = 2 * LONGEST_KEY;

export interface TopListData {
  /** An open-addressed table, at most half full. A free slot has the hash 0. */
  slots: Float64Array;
  keys: Uint8Array;
  /** The most by which any count falls short. Zero while every key has fitted. */
  shortfall: number;
}

export interface TopEntry {
  readonly key: string;
  readonly count: number;
  readonly errors: number;
  readonly meanTime: number | null;
}

function keyAt({ slots, keys }: TopListData, at: number): Uint8Array {
  const start = Math.floor(slots[at + KEY] / KEY_SCALE);
  return keys.subarray(start, start + (slots[at + KEY] % KEY_SCALE));
}

function usedSlots({ slots }: TopListData): number[] {
  const used = [];
  for (let at = 0; at < slots.length; at += SLOT) if (slots[at + HASH] !== 0) used.push(at);
  return used;
}

/**
 * Counts keys in bounded memory, without making a string of each. When it is full it forgets the rarer half. A key
 * that comes back starts from zero, so counts are never too high, and `shortfall` bounds how low they are.
 *
 * Keys are told apart by a 53-bit hash alone.
 */
export class TopList implements TopListData {
  slots = new Float64Array(FIRST_SLOT_COUNT * SLOT);
  keys: Uint8Array;
  shortfall = 0;
  #size = 0;
  #mask = FIRST_SLOT_COUNT - 1;
  #keysUsed = 0;
  readonly #capacity: number;
  /** On a large log most of the cost is waiting for memory, and the waits overlap only for look-ups that come together. */
  readonly #batch = Array.from({ length: BATCH_SIZE }, () => new Hit());
  #waiting = 0;
  /** What the waiting keys lie in. */
  #source: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(this.#source.buffer);
  /** Kept only so that the compiler keeps the reads which fetch slots into the processor's cache. */
  fetched = FLOAT_ZERO;

  constructor(capacity = 2 ** 17) {
    this.#capacity = capacity;
    this.keys = new Uint8Array(capacity * KEY_BYTES_PER_ENTRY + LONGEST_KEY);
  }

  /** Counts one request. A time that is negative or NaN stays out of the mean. The bytes must stay until `settle`. */
  add(bytes: Uint8Array, start: number, end: number, failed: boolean, time: number): void {
    if (bytes !== this.#source) this.#changeSource(bytes);
    const hit = this.#batch[this.#waiting++];
    hit.setKey(this.#view, start, Math.min(end, start + LONGEST_KEY));
    hit.failed = failed;
    hit.time = time;
    if (this.#waiting === BATCH_SIZE) this.settle();
  }

  /** Counts what is still waiting. The public fields are whole only after this. */
  settle(): void {
    const batch = this.#batch;
    const waiting = this.#waiting;
    this.#waiting = 0;
    if (this.#size > CACHED_SIZE) this.#fetch(waiting);
    for (let index = 0; index < waiting; index++) {
      const { hash, low, failed, time, start, end } = batch[index];
      let at = this.#find(hash, low);
      if (this.slots[at + HASH] !== hash) at = this.#insert(hash, this.#source.subarray(start, end));
      const slots = this.slots;
      slots[at + COUNT]++;
      if (failed) slots[at + ERRORS]++;
      if (time >= 0) {
        slots[at + TIME_SUM] += time;
        slots[at + TIMED]++;
      }
    }
  }

  merge(other: TopListData): void {
    this.settle();
    this.shortfall += other.shortfall;
    for (const from of usedSlots(other)) this.#copy(other, from);
  }

  /** The most frequent keys. Equal counts are in the order of their keys, however the input was shared out. */
  top(limit: number): TopEntry[] {
    this.settle();
    const least = this.#sortedCounts()[Math.max(0, this.#size - limit)];
    const frequent = usedSlots(this).filter((at) => this.slots[at + COUNT] >= least);
    const entries = frequent.map((at) => {
      const [, count, timeSum, timed, errors] = this.slots.subarray(at, at + SLOT);
      return {
        key: Buffer.from(keyAt(this, at)).toString(),
        count,
        errors,
        meanTime: timed > 0 ? timeSum / timed : null,
      };
    });
    return entries.sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1)).slice(0, limit);
  }

  #changeSource(bytes: Uint8Array): void {
    this.settle();
    this.#source = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  #fetch(waiting: number): void {
    const slots = this.slots;
    let sum = 0;
    for (let index = 0; index < waiting; index++) {
      const at = (this.#batch[index].low & this.#mask) * SLOT;
      sum += slots[at + HASH] + slots[at + TIMED];
    }
    this.fetched = sum;
  }

  #sortedCounts(): Float64Array {
    return new Float64Array(usedSlots(this).map((at) => this.slots[at + COUNT])).sort();
  }

  #copy(other: TopListData, from: number): void {
    const hash = other.slots[from + HASH];
    let at = this.#find(hash, hash | 0);
    if (this.slots[at + HASH] !== hash) at = this.#insert(hash, keyAt(other, from));
    for (let total = COUNT; total <= ERRORS; total++) this.slots[at + total] += other.slots[from + total];
  }

  /** The slot that has this hash, or the free one where it belongs. `low` is the hash's lower half. */
  #find(hash: number, low: number): number {
    const slots = this.slots;
    let slot = low & this.#mask;
    while (slots[slot * SLOT] !== hash && slots[slot * SLOT] !== 0) slot = (slot + 1) & this.#mask;
    return slot * SLOT;
  }

  #insert(hash: number, key: Uint8Array): number {
    while (this.#size === this.#capacity || this.#keysUsed + key.length > this.keys.length) this.#forgetRareKeys();
    if (2 * this.#size > this.#mask) this.#grow();
    const at = this.#find(hash, hash | 0);
    this.slots[at + HASH] = hash;
    this.slots[at + KEY] = this.#keysUsed * KEY_SCALE + key.length;
    this.keys.set(key, this.#keysUsed);
    this.#keysUsed += key.length;
    this.#size++;
    return at;
  }

  #grow(): void {
    const old = this.slots;
    const used = usedSlots(this);
    this.slots = new Float64Array(old.length * 2);
    this.#mask = 2 * this.#mask + 1;
    for (const from of used) {
      const at = this.#find(old[from + HASH], old[from + HASH] | 0);
      for (let part = 0; part < SLOT; part++) this.slots[at + part] = old[from + part];
    }
  }

  #forgetRareKeys(): void {
    const median = this.#sortedCounts()[this.#size >> 1];
    const old = { slots: this.slots, keys: this.keys, shortfall: 0 };
    this.shortfall += median;
    this.slots = new Float64Array(old.slots.length);
    this.keys = new Uint8Array(old.keys.length);
    this.#size = this.#keysUsed = 0;
    for (const from of usedSlots(old)) if (old.slots[from + COUNT] > median) this.#copy(old, from);
  }
}
