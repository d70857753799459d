import type { SharedMemory } from './memory.ts';
import type { Threads } from './threads.ts';

const FREE = 0;
const SPINS_BEFORE_SLEEP = 200;
const SLEEP_MS = 0.05;
/** Five seconds' worth or more. Naps are counted instead of time, which also passes while the process is suspended. */
const NAPS_BEFORE_TAKEOVER = 100_000;

/** Guards a few instructions' worth of shared memory. It is not re-entrant, and costs nothing with one thread. */
export class Lock {
  readonly #cell: Int32Array;
  readonly #holder: number;
  readonly #needed: boolean;

  constructor(
    memory: SharedMemory,
    threads: Threads,
    private readonly patience = NAPS_BEFORE_TAKEOVER,
  ) {
    this.#cell = memory.int32(1);
    this.#holder = threads.id + 1;
    this.#needed = threads.count > 1;
  }

  acquire(): void {
    if (!this.#needed) return;
    for (let spins = 0; ; spins++) {
      const holder = Atomics.compareExchange(this.#cell, 0, FREE, this.#holder);
      if (holder === FREE) return;
      // Its holder has died. This thread must get back to its event loop, to hear of that and stop.
      if (spins > SPINS_BEFORE_SLEEP + this.patience) Atomics.compareExchange(this.#cell, 0, holder, FREE);
      // A short nap instead of a wake-up call keeps `release` down to one store.
      if (spins >= SPINS_BEFORE_SLEEP) Atomics.wait(this.#cell, 0, holder, SLEEP_MS);
    }
  }

  release(): void {
    if (this.#needed) Atomics.store(this.#cell, 0, FREE);
  }
}
