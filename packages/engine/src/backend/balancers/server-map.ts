import type { Proxy } from '../../state/proxy.ts';
import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Balancer } from '../backend.ts';
import { isFull } from '../slots.ts';
import type { HashTable } from './hashing.ts';

const greatestDivisor = (one: number, other: number): number => (other ? greatestDivisor(other, one % other) : one);

/**
 * A list in which each server appears as often as its weight, spread out. It is `static-rr` when walked, and
 * `hash-type map-based` when indexed. The order is HAProxy's, so that both send a client to the same server.
 */
export class ServerMap implements Balancer, HashTable {
  readonly deterministic = false;
  #servers: readonly Server[] = [];
  #slots: Server[] = [];
  #next = 0;

  constructor(private readonly proxy: Proxy) {}

  get fallback(): Balancer {
    return this;
  }

  pick(_stream: Stream, avoid: Server | undefined): Server | undefined {
    const slots = this.#current();
    let chosen = -1;
    for (let step = 0; step < slots.length; step++) {
      const index = (this.#next + step) % slots.length;
      if (isFull(slots[index])) continue;
      chosen = index;
      if (slots[index] !== avoid) break;
    }
    if (chosen < 0) return undefined;
    this.#next = chosen + 1;
    return slots[chosen];
  }

  lookUp(hash: number): Server | undefined {
    const slots = this.#current();
    return slots[(hash >>> 0) % slots.length];
  }

  #current(): Server[] {
    const { usable } = this.proxy.backend.servers;
    if (usable !== this.#servers) {
      this.#servers = usable;
      const unit = this.proxy.servers.reduce((divisor, server) => greatestDivisor(server.initialWeight, divisor), 0);
      this.#slots = spread(usable, unit || 1);
    }
    return this.#slots;
  }
}

/** Each slot goes to the server that is owed the most whole slots, and to the earliest among equals. */
function spread(servers: readonly Server[], unit: number): Server[] {
  const weights = servers.map(({ state }) => Math.ceil(state.weight / unit));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const credits = weights.map(() => 0);
  return Array.from({ length: total }, () => {
    let best = 0;
    for (const [index, weight] of weights.entries()) {
      credits[index] += weight;
      if (Math.floor(credits[index] / total) > Math.floor(credits[best] / total)) best = index;
    }
    credits[best] -= total;
    return servers[best];
  });
}
