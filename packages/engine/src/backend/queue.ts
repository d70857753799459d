import type { Counters } from '../state/counters.ts';
import { Gauge, type Sharing } from '../state/gauge.ts';
import type { Dispatch } from './dispatch.ts';

/**
 * Streams that wait for a server. Each thread keeps its own, in order, and shows the others the rank of its first,
 * so that whoever frees a slot can tell which thread's turn it is.
 */
export class WaitQueue {
  /** How many have left it for a server, in all threads. */
  readonly served: Gauge;
  readonly #waiting: Dispatch[] = [];
  /** By thread; 0 where none waits. */
  readonly #firstRanks: Float64Array;
  readonly #thread: number;

  constructor(
    { memory, threads }: Sharing,
    private readonly counters: Counters,
  ) {
    this.#firstRanks = memory.float64(threads.count);
    this.#thread = threads.id;
    this.served = new Gauge({ memory, threads });
  }

  /** In all threads. */
  get length(): number {
    return this.counters.queued.value;
  }

  /** This thread's first. */
  get first(): Dispatch | undefined {
    return this.#waiting[0];
  }

  /** The rank of a thread's first, or Infinity. */
  firstRank(thread: number): number {
    return this.#firstRanks[thread] || Number.POSITIVE_INFINITY;
  }

  /** This thread's, as a copy. */
  list(): Dispatch[] {
    return this.#waiting.slice();
  }

  add(waiter: Dispatch): void {
    const before = this.#waiting.findLastIndex((other) => other.rank <= waiter.rank);
    this.#waiting.splice(before + 1, 0, waiter);
    this.#publish();
    this.counters.enqueue();
  }

  remove(waiter: Dispatch): void {
    if (this.#waiting[0] === waiter) this.#waiting.shift();
    else this.#waiting.splice(this.#waiting.indexOf(waiter), 1);
    this.#publish();
    this.counters.queued.add(-1);
  }

  #publish(): void {
    this.#firstRanks[this.#thread] = this.first?.rank ?? 0;
  }
}
