import { avalanche } from '../../sample/hashes.ts';
import type { Server } from '../../state/server.ts';
import type { Balancer } from '../backend.ts';
import { effectiveWeight, type ServerSet, WEIGHT_SCALE } from '../server-set.ts';
import type { HashTable } from './hashing.ts';
import { RoundRobin } from './round-robin.ts';

const POINTS_PER_ID = 256 * WEIGHT_SCALE;

/**
 * `hash-type consistent`. A server owns points on a circle, as many as its weight, at places that depend on its id
 * alone. A hash goes to the nearest point, so a server that leaves or joins moves only its own share.
 */
export class HashRing implements HashTable {
  readonly fallback: Balancer;
  #servers: readonly Server[] = [];
  #points: { readonly place: number; readonly server: Server }[] = [];

  /** `balanceFactor` is the most that a server may have, in percent of its fair share, or 0 for no bound. */
  constructor(
    private readonly set: ServerSet,
    private readonly balanceFactor: number,
  ) {
    this.fallback = new RoundRobin(set);
  }

  lookUp(hash: number, avoid: Server | undefined): Server | undefined {
    if (this.set.usable !== this.#servers) this.#rebuild();
    const points = this.#points;
    const nearest = this.#nearest(hash >>> 0);
    for (let step = 0; step < points.length; step++) {
      const { server } = points[(nearest + step) % points.length];
      if (server !== avoid && this.#isWithinShare(server)) return server;
    }
    return points[nearest]?.server;
  }

  #nearest(place: number): number {
    const points = this.#points;
    if (points.length === 0) return 0;
    let low = 0;
    for (let high = points.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (points[middle].place < place) low = middle + 1;
      else high = middle;
    }
    const after = low % points.length;
    const before = (low + points.length - 1) % points.length;
    return (place - points[before].place) >>> 0 <= (points[after].place - place) >>> 0 ? before : after;
  }

  #isWithinShare(server: Server): boolean {
    if (this.balanceFactor === 0) return true;
    let streams = 1;
    let weights = 0;
    for (const other of this.#servers) {
      streams += other.counters.current.value;
      weights += effectiveWeight(other);
    }
    const share = (streams * this.balanceFactor * effectiveWeight(server)) / (100 * weights);
    return server.counters.current.value < Math.ceil(share);
  }

  #rebuild(): void {
    this.#servers = this.set.usable;
    this.#points = this.#servers.flatMap((server) =>
      Array.from({ length: effectiveWeight(server) }, (_, index) => ({
        place: avalanche(server.id * POINTS_PER_ID + index) >>> 0,
        server,
      })),
    );
    this.#points.sort((one, other) => one.place - other.place);
  }
}
