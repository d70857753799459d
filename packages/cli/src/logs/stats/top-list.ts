/** Longer keys count under their first bytes. */
const LONGEST_KEY = 1024;
const KEY_BYTES_PER_ENTRY = 64;

// Each entry's totals lie side by side.
const COUNT = 0;
const ERRORS = 1;
const TIME_SUM = 2;
const TIMED = 3;
const TOTALS = 4;

export interface TopListData {
  size: number;
  /** Entry `n` has the key from `keyEnds[n]` up to `keyEnds[n + 1]`. */
  readonly keys: Uint8Array;
  readonly keyEnds: Int32Array;
  readonly totals: Float64Array;
  /** The most by which any count falls short. Zero while every key has fitted. */
  shortfall: number;
}

export interface TopEntry {
  readonly key: string;
  readonly count: number;
  readonly errors: number;
  readonly meanTime: number | null;
}

/**
 * Counts keys in a fixed amount of memory, without making a string of each. When it is full it forgets the rarer
 * half. A key that comes back starts from zero, so counts are never too high, and `shortfall` bounds how low they are.
 */
export class TopList implements TopListData {
  size = 0;
  shortfall = 0;
  readonly keys: Uint8Array;
  readonly keyEnds: Int32Array;
  readonly totals: Float64Array;
  /** An open-addressed table of pairs: a hash, and its entry's number plus one. */
  readonly #slots: Int32Array;
  readonly #capacity: number;
  /** Clients choose the paths, so they must not be able to foresee which ones collide. */
  readonly #seed = (Math.random() * 2 ** 32) | 0;

  /** The capacity is a power of two. */
  constructor(capacity = 2 ** 17) {
    this.#capacity = capacity;
    this.keys = new Uint8Array(capacity * KEY_BYTES_PER_ENTRY + LONGEST_KEY);
    this.keyEnds = new Int32Array(capacity + 1);
    this.totals = new Float64Array(capacity * TOTALS);
    this.#slots = new Int32Array(capacity * 4);
  }

  /** Counts one request. A time that is negative or NaN stays out of the mean. */
  add(bytes: Uint8Array, start: number, end: number, failed: boolean, time: number): void {
    const at = this.#entryFor(bytes, start, Math.min(end, start + LONGEST_KEY)) * TOTALS;
    const totals = this.totals;
    totals[at + COUNT]++;
    if (failed) totals[at + ERRORS]++;
    if (time >= 0) {
      totals[at + TIME_SUM] += time;
      totals[at + TIMED]++;
    }
  }

  merge(other: TopListData): void {
    this.shortfall += other.shortfall;
    for (let entry = 0; entry < other.size; entry++) this.#copyEntry(other, entry);
  }

  /** The most frequent keys. Equal counts are in the order of their keys, however the input was shared out. */
  top(limit: number): TopEntry[] {
    const least = this.#sortedCounts()[Math.max(0, this.size - limit)];
    const keys = Buffer.from(this.keys.buffer);
    const entries: TopEntry[] = [];
    for (let entry = 0; entry < this.size; entry++) {
      if (this.totals[entry * TOTALS + COUNT] < least) continue;
      const [count, errors, timeSum, timed] = this.totals.subarray(entry * TOTALS, (entry + 1) * TOTALS);
      const key = keys.toString('utf8', this.keyEnds[entry], this.keyEnds[entry + 1]);
      entries.push({ key, count, errors, meanTime: timed > 0 ? timeSum / timed : null });
    }
    return entries.sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1)).slice(0, limit);
  }

  #sortedCounts(): Float64Array {
    const counts = new Float64Array(this.size);
    for (let entry = 0; entry < this.size; entry++) counts[entry] = this.totals[entry * TOTALS + COUNT];
    return counts.sort();
  }

  #copyEntry(from: TopListData, entry: number): void {
    const at = this.#entryFor(from.keys, from.keyEnds[entry], from.keyEnds[entry + 1]) * TOTALS;
    for (let total = 0; total < TOTALS; total++) this.totals[at + total] += from.totals[entry * TOTALS + total];
  }

  #entryFor(bytes: Uint8Array, start: number, end: number): number {
    let hash = this.#seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = (hash >>> 8) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.#hasKey(slots[slot + 1] - 1, bytes, start, end)) return slots[slot + 1] - 1;
    }
    let keyEnd = this.keyEnds[this.size];
    if (this.size === this.#capacity || keyEnd + end - start > this.keys.length) {
      this.#forgetRareKeys();
      return this.#entryFor(bytes, start, end);
    }
    for (let at = start; at < end; at++) this.keys[keyEnd++] = bytes[at];
    this.keyEnds[++this.size] = keyEnd;
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    return this.size - 1;
  }

  #hasKey(entry: number, bytes: Uint8Array, start: number, end: number): boolean {
    const keys = this.keys;
    let own = this.keyEnds[entry];
    if (this.keyEnds[entry + 1] - own !== end - start) return false;
    for (let at = start; at < end; at++) if (keys[own++] !== bytes[at]) return false;
    return true;
  }

  #forgetRareKeys(): void {
    const median = this.#sortedCounts()[this.size >> 1];
    const old = { ...this, keys: this.keys.slice(), keyEnds: this.keyEnds.slice(), totals: this.totals.slice() };
    this.shortfall += median;
    this.size = 0;
    this.#slots.fill(0);
    this.totals.fill(0);
    for (let entry = 0; entry < old.size; entry++) {
      if (old.totals[entry * TOTALS + COUNT] > median) this.#copyEntry(old, entry);
    }
  }
}
