import type { Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Server } from '../state/server.ts';
import type { Procedure } from '../state/threads.ts';
import type { WaitQueue } from './queue.ts';

/** Whether a new stream would have to wait for it. */
export function isFull(server: Server): boolean {
  const limit = server.connectionLimit;
  return limit > 0 && (server.counters.current.value >= limit || server.link.queue.length > 0);
}

/** Hands servers' free slots to the streams that have waited longest, in whichever thread they are. */
export class Slots {
  readonly #grant: Procedure<[backend: string, server: string], void>;
  readonly #review: Procedure<string, void>;
  /** A stream that is given a slot may fail and free it at once. This keeps that from recursing. */
  readonly #offering = new Set<Server>();

  constructor(private readonly runtime: Runtime) {
    this.#grant = runtime.threads.define('slots.grant', ([backend, name]) => {
      const server = runtime.findBackend(backend)?.findServer(name);
      if (server && !this.#give(server)) this.release(server);
    });
    this.#review = runtime.threads.define('slots.review', (name) => {
      const backend = runtime.findBackend(name);
      if (backend) this.#reviewHere(backend);
    });
  }

  release(server: Server): void {
    server.counters.leave();
    if (server.link.queue.length > 0 || server.proxy.backend.queue.length > 0) this.offer(server);
  }

  /** Fills the server's free slots from the queues. */
  offer(server: Server): void {
    if (this.#offering.has(server)) return;
    this.#offering.add(server);
    try {
      // Another thread's first stays where it is until the grant has reached it, so grants are counted.
      for (let grants = 0; grants < server.link.queue.length + server.proxy.backend.queue.length; ) {
        const thread = this.#nextThread(server);
        if (thread < 0 || !server.counters.enter(server.connectionLimit)) return;
        if (thread !== this.runtime.threads.id) {
          grants++;
          this.#grant.tell(thread, [server.proxy.name, server.name]);
        } else if (!this.#give(server)) {
          server.counters.leave();
        }
      }
    } finally {
      this.#offering.delete(server);
    }
  }

  /** Call it after a change to a server's state, weight or limit. */
  review(backend: Proxy): void {
    this.#reviewHere(backend);
    this.#review.elsewhere(backend.name);
  }

  #reviewHere(backend: Proxy): void {
    for (const server of backend.servers) {
      if (!server.up) {
        server.link.pool.closeAll();
        for (const waiter of server.link.queue.list()) waiter.onServerLost();
      }
      this.offer(server);
    }
  }

  /** A server takes from the backend's queue only if the balancer could have picked it. */
  #queuesOf(server: Server): WaitQueue[] {
    const { backend } = server.proxy;
    return backend.servers.usable.includes(server) ? [server.link.queue, backend.queue] : [server.link.queue];
  }

  #nextThread(server: Server): number {
    let next = -1;
    let lowest = Number.POSITIVE_INFINITY;
    for (const queue of this.#queuesOf(server)) {
      for (let thread = 0; thread < this.runtime.threads.count; thread++) {
        const rank = queue.firstRank(thread);
        if (rank < lowest) [next, lowest] = [thread, rank];
      }
    }
    return next;
  }

  /** Passes a slot that is already taken to this thread's first waiter, if it still has one. */
  #give(server: Server): boolean {
    const [own, shared] = this.#queuesOf(server).map((queue) => queue.first);
    const waiter = own && shared ? (shared.rank < own.rank ? shared : own) : (own ?? shared);
    waiter?.onSlot(server);
    return waiter !== undefined;
  }
}
