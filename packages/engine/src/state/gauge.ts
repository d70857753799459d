import type { SharedMemory } from './memory.ts';
import type { Threads } from './threads.ts';

/** What shared structures are made from. A Runtime is one; a server added at run time brings its own memory. */
export interface Sharing {
  readonly memory: SharedMemory;
  readonly threads: Threads;
}

/** A 32-bit number that is exact across threads. With one thread it does without atomic instructions. */
export class Gauge {
  readonly #cell: Int32Array;
  readonly #shared: boolean;
  readonly #first: boolean;

  constructor({ memory, threads }: Sharing) {
    this.#cell = memory.int32(1);
    this.#shared = threads.count > 1;
    this.#first = threads.id === 0;
  }

  get value(): number {
    return this.#cell[0];
  }

  set value(value: number) {
    this.#cell[0] = value;
  }

  /** Sets the configured value. Threads that load the config later must not undo what has happened since. */
  initialize(value: number): void {
    if (this.#first) this.value = value;
  }

  /** Gives the new value. */
  add(amount: number): number {
    if (this.#shared) return Atomics.add(this.#cell, 0, amount) + amount;
    this.#cell[0] += amount;
    return this.#cell[0];
  }

  /** Adds one, unless that would pass `limit`. A limit of 0 is none. */
  addBelow(limit: number): boolean {
    for (;;) {
      const seen = this.#cell[0];
      if (limit > 0 && seen >= limit) return false;
      if (!this.#shared) this.#cell[0] = seen + 1;
      else if (Atomics.compareExchange(this.#cell, 0, seen, seen + 1) !== seen) continue;
      return true;
    }
  }
}
