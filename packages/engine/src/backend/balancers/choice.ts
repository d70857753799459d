import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Balancer } from '../backend.ts';
import { effectiveWeight, type ServerSet } from '../server-set.ts';
import { isFull } from '../slots.ts';

/** The streams that it has or that wait for it, and the one to come, for each unit of its weight. */
function load(server: Server): number {
  const { current, queued } = server.counters;
  return (current.value + queued.value + 1) / effectiveWeight(server);
}

/** A server with `maxqueue` is willing to have streams wait for it. */
function hasRoom(server: Server): boolean {
  return !isFull(server) || server.link.queue.length < server.maxQueue;
}

/** `leastconn`. Among equals it goes round, and an idle server comes before any busy one. */
export class LeastConnections implements Balancer {
  readonly deterministic = false;
  #last = -1;

  constructor(private readonly set: ServerSet) {}

  pick(_stream: Stream, avoid: Server | undefined): Server | undefined {
    const servers = this.set.usable;
    let best = -1;
    let lowest = Number.POSITIVE_INFINITY;
    for (let step = 1; step <= servers.length && lowest > 0; step++) {
      const index = (this.#last + step) % servers.length;
      const server = servers[index];
      if (!hasRoom(server)) continue;
      const score = server === avoid ? Number.MAX_VALUE : server.counters.current.value === 0 ? 0 : load(server);
      if (score < lowest) [best, lowest] = [index, score];
    }
    if (best < 0) return undefined;
    this.#last = best;
    return servers[best];
  }
}

/** `first`: the lowest id with a free slot. */
export class FirstAvailable implements Balancer {
  readonly deterministic = false;

  constructor(private readonly set: ServerSet) {}

  pick(_stream: Stream, avoid: Server | undefined): Server | undefined {
    const before = (one: Server, other: Server): boolean => other === avoid || (one !== avoid && one.id < other.id);
    let best: Server | undefined;
    for (const server of this.set.usable) if (!isFull(server) && (!best || before(server, best))) best = server;
    return best;
  }
}

/** `random(draws)`: the least loaded of a few servers drawn by weight. */
export class RandomChoice implements Balancer {
  readonly deterministic = false;

  constructor(
    private readonly set: ServerSet,
    private readonly draws: number,
  ) {}

  pick(_stream: Stream, avoid: Server | undefined): Server | undefined {
    const free = this.set.usable.filter((server) => !isFull(server));
    const candidates = free.length > 1 ? free.filter((server) => server !== avoid) : free;
    const total = candidates.reduce((sum, server) => sum + effectiveWeight(server), 0);
    const busyness = (server: Server): number => server.counters.current.value / effectiveWeight(server);
    let best: Server | undefined;
    for (let draw = 0; draw < this.draws; draw++) {
      let ticket = Math.random() * total;
      const drawn = candidates.find((server) => {
        ticket -= effectiveWeight(server);
        return ticket < 0;
      });
      if (drawn && (!best || busyness(drawn) < busyness(best))) best = drawn;
    }
    return best;
  }
}
