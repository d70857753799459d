import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { FLOAT_ZERO } from './float-zero.ts';

/** Random, since clients choose the paths. Threads inherit it, so that their lists can be merged by hash. */
const SEED = Number(getEnvironmentData('key seed') ?? Math.random() * 2 ** 30) | 0;
setEnvironmentData('key seed', SEED);

/** A request that is to be counted under a key, which is given by its place in some bytes and a 53-bit hash. */
export class Hit {
  start = 0;
  end = 0;
  /** Never 0, once it is set. */
  hash = FLOAT_ZERO;
  /** The lower half of the hash. */
  low = 0;
  failed = false;
  time = Number.NaN;

  setKey(view: DataView, start: number, end: number): void {
    const length = end - start;
    let low = SEED ^ Math.imul(length, 0x2c1b3c6d);
    let high = Math.imul(low, 0x01000193);
    for (let at = start; at < end; at += 4) {
      // The last word overlaps the one before, rather than reach beyond the key.
      const word = length < 4 ? shortWord(view, start, end) : view.getInt32(Math.min(at, end - 4), true);
      low = Math.imul(low ^ word, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul((high + word) | 0, 0x5bd1e995);
      high ^= high >>> 17;
    }
    this.start = start;
    this.end = end;
    this.hash = ((high >>> 12) + 1) * 2 ** 32 + (low >>> 0);
    this.low = low;
  }
}

/** One to three bytes, and the last of them again where there are fewer. */
function shortWord(view: DataView, start: number, end: number): number {
  return view.getUint8(start) | (view.getUint8((start + end) >> 1) << 8) | (view.getUint8(end - 1) << 16);
}
