import type { Proxy } from '../state/proxy.ts';
import type { Server } from '../state/server.ts';

/** A weight of 1 in finer units, so that `slowstart` can raise it smoothly. */
export const WEIGHT_SCALE = 16;

export function effectiveWeight({ state }: Server): number {
  return Math.ceil(state.weight * WEIGHT_SCALE * state.warmth);
}

/** The servers that a balancer may pick from: the usable active ones, or else the first or all usable backups. */
export class ServerSet {
  allBackups = false;
  #epoch = -1;
  #usable: readonly Server[] = [];

  constructor(private readonly proxy: Proxy) {}

  /** A new array after any change to a server, so that a balancer can tell by identity when to rebuild. */
  get usable(): readonly Server[] {
    const epoch = this.proxy.serverEpoch.value;
    if (epoch !== this.#epoch) {
      this.#epoch = epoch;
      const usable = this.proxy.servers.filter((server) => server.usable);
      const active = usable.filter((server) => !server.backup);
      this.#usable = active.length > 0 ? active : this.allBackups ? usable : usable.slice(0, 1);
    }
    return this.#usable;
  }

  /** For a thread that has just added a server to its list, or taken one out. */
  invalidate(): void {
    this.#epoch = -1;
  }
}
