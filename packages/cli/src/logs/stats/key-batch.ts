import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

/** Longer keys count under their first bytes. */
export const LONGEST_KEY = 1024;
const BATCH_SIZE = 64;
/** Random, since clients choose the paths. Threads inherit it, so that their lists can be merged by hash. */
const SEED = Number(getEnvironmentData('key seed') ?? Math.random() * 2 ** 30) | 0;
setEnvironmentData('key seed', SEED);

/**
 * Requests that wait to be counted, each with a copy of its key and a 53-bit hash of it. On a large log, waiting for
 * memory is most of the cost of counting, and the processor overlaps the waits only for look-ups that come together.
 */
export class KeyBatch {
  size = 0;
  readonly hashes = new Float64Array(BATCH_SIZE);
  /** The lower half of each hash. */
  readonly lows = new Int32Array(BATCH_SIZE);
  readonly failed = new Uint8Array(BATCH_SIZE);
  readonly times = new Float64Array(BATCH_SIZE);
  readonly #starts = new Int32Array(BATCH_SIZE);
  readonly #lengths = new Int32Array(BATCH_SIZE);
  readonly #keys = new DataView(new ArrayBuffer(BATCH_SIZE * LONGEST_KEY));
  #used = 0;
  #source: Uint8Array | undefined;
  #view: DataView = this.#keys;

  /** Tells whether the batch is now full. */
  push(bytes: Uint8Array, start: number, keyEnd: number, failed: boolean, time: number): boolean {
    if (bytes !== this.#source) {
      this.#source = bytes;
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const view = this.#view;
    const keys = this.#keys;
    const end = Math.min(keyEnd, start + LONGEST_KEY);
    const index = this.size++;
    let to = index === 0 ? 0 : this.#used;
    this.#starts[index] = to;
    this.#lengths[index] = end - start;
    let low = SEED ^ Math.imul(end - start, 0x2c1b3c6d);
    let high = Math.imul(low, 0x01000193);
    for (let at = start; at < end; at += 4, to += 4) {
      const word = at + 4 <= end ? view.getInt32(at, true) : lastWord(bytes, at, end);
      keys.setInt32(to, word, true);
      low = Math.imul(low ^ word, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul((high + word) | 0, 0x5bd1e995);
      high ^= high >>> 17;
    }
    this.#used = to;
    this.hashes[index] = ((high >>> 12) + 1) * 2 ** 32 + (low >>> 0);
    this.lows[index] = low;
    this.failed[index] = failed ? 1 : 0;
    this.times[index] = time;
    return this.size === BATCH_SIZE;
  }

  key(index: number): Uint8Array {
    return new Uint8Array(this.#keys.buffer, this.#starts[index], this.#lengths[index]);
  }
}

/** The one to three bytes that are left, and the last of them again where there are fewer. */
function lastWord(bytes: Uint8Array, at: number, end: number): number {
  return bytes[at] | (bytes[(at + end) >> 1] << 8) | (bytes[end - 1] << 16);
}
