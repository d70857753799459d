import { clock } from '../io/clock.ts';
import type { Proxy } from './proxy.ts';

const [CHANGED_AT, DOWN_TIME, IS_DOWN] = [0, 1, 2];

/** Since when a backend has had a usable server, or none. Every proxy has this unit; the main thread keeps it. */
export class BackendUptime {
  readonly #cells: Float64Array;

  constructor(private readonly proxy: Proxy) {
    this.#cells = proxy.runtime.memory.float64(3);
    if (proxy.runtime.isMainThread) this.#cells[CHANGED_AT] = clock.now;
  }

  /** In `clock.now` time. */
  get changedAt(): number {
    return this.#cells[CHANGED_AT];
  }

  /** Milliseconds without a server, up to now. */
  get downTime(): number {
    return this.#cells[DOWN_TIME] + (this.#cells[IS_DOWN] ? clock.now - this.changedAt : 0);
  }

  /** Looks at the servers again, and says whether the last usable one has just gone. */
  review(): boolean {
    const { servers } = this.proxy;
    const isDown = servers.length > 0 && !servers.some((server) => server.usable);
    if (+isDown === this.#cells[IS_DOWN]) return false;
    this.#cells.set([clock.now, this.downTime, +isDown]);
    return isDown;
  }
}
