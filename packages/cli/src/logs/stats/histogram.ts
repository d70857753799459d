import { FLOAT_ZERO } from './float-zero.ts';

/** Values below this have a bucket each, so their percentiles are exact. */
const EXACT_BELOW = 2 ** 16;
/** Above it, each doubling is cut into this many buckets: an error of at most 0.1%. */
const BUCKETS_PER_DOUBLING = 1024;
const DOUBLINGS = 37;

export interface HistogramData {
  readonly buckets: Float64Array;
  count: number;
  sum: number;
  max: number;
}

function bucketOf(value: number): number {
  const doublings = Math.min(Math.floor(Math.log2(value / EXACT_BELOW)), DOUBLINGS - 1);
  const within = Math.min(value / (EXACT_BELOW * 2 ** doublings) - 1, 1 - 1 / BUCKETS_PER_DOUBLING);
  return EXACT_BELOW + doublings * BUCKETS_PER_DOUBLING + Math.floor(within * BUCKETS_PER_DOUBLING);
}

function lowestIn(bucket: number): number {
  if (bucket < EXACT_BELOW) return bucket;
  const steps = bucket - EXACT_BELOW;
  const base = EXACT_BELOW * 2 ** Math.floor(steps / BUCKETS_PER_DOUBLING);
  return base * (1 + (steps % BUCKETS_PER_DOUBLING) / BUCKETS_PER_DOUBLING);
}

/** Counts whole numbers from 0 up, in a fixed amount of memory. */
export class Histogram implements HistogramData {
  readonly buckets = new Float64Array(EXACT_BELOW + DOUBLINGS * BUCKETS_PER_DOUBLING);
  count = 0;
  sum = FLOAT_ZERO;
  max = 0;

  add(value: number): void {
    this.buckets[value < EXACT_BELOW ? value | 0 : bucketOf(value)]++;
    this.count++;
    this.sum += value;
    if (value > this.max) this.max = value;
  }

  get isExact(): boolean {
    return this.max < EXACT_BELOW;
  }

  merge(other: HistogramData): void {
    if (other.count === 0) return;
    const last = lastBucket(other);
    for (let bucket = 0; bucket <= last; bucket++) this.buckets[bucket] += other.buckets[bucket];
    this.count += other.count;
    this.sum += other.sum;
    this.max = Math.max(this.max, other.max);
  }

  /** The least value that at least `percent` of all values do not exceed (the nearest rank). */
  percentile(percent: number): number {
    let left = Math.max(1, Math.ceil((this.count * percent) / 100 - 1e-9));
    if (left >= this.count) return this.max;
    let bucket = 0;
    for (; left > this.buckets[bucket]; bucket++) left -= this.buckets[bucket];
    return lowestIn(bucket);
  }

  /** Counts between round bounds (0, 1, 2, 5, 10, 20…), from the first range that holds a value to the last. */
  ranges(): { from: number; below: number; count: number }[] {
    const ranges = [];
    let bucket = 0;
    for (let step = 0, from = 0; from <= this.max && bucket < this.buckets.length; step++) {
      const below = [1, 2, 5][step % 3] * 10 ** Math.floor(step / 3);
      let count = 0;
      for (; bucket < this.buckets.length && lowestIn(bucket) < below; bucket++) count += this.buckets[bucket];
      if (count > 0 || ranges.length > 0) ranges.push({ from, below, count });
      from = below;
    }
    return ranges.slice(0, ranges.findLastIndex((range) => range.count > 0) + 1);
  }
}

function lastBucket({ max }: HistogramData): number {
  return max < EXACT_BELOW ? max : bucketOf(max);
}
