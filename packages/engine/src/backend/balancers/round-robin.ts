import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Balancer } from '../backend.ts';
import { effectiveWeight, type ServerSet } from '../server-set.ts';
import { isFull } from '../slots.ts';

interface Turn {
  readonly server: Server;
  /** The time between two of its turns: the heavier, the shorter. */
  readonly stride: number;
  due: number;
}

/** Keeps strides whole numbers for most weights, so that rounding does not reorder equal turns. */
const ROUND = 720_720 * 16;

/** Each server's turns are spread evenly over a round, in proportion to its weight. Ties go in config order. */
export class RoundRobin implements Balancer {
  readonly deterministic = false;
  #servers: readonly Server[] = [];
  /** Soonest first. */
  #turns: Turn[] = [];

  constructor(private readonly set: ServerSet) {}

  pick(_stream: Stream, avoid: Server | undefined): Server | undefined {
    if (this.set.usable !== this.#servers) this.#rebuild();
    const turns = this.#turns;
    let chosen = -1;
    for (let index = 0; index < turns.length; index++) {
      if (isFull(turns[index].server)) continue;
      chosen = index;
      if (turns[index].server !== avoid) break;
    }
    if (chosen < 0) return undefined;
    const turn = turns[chosen];
    // Those that were passed over do not save up the turns that they missed.
    for (let index = 0; index < chosen; index++) turns[index].due = turn.due;
    turn.due += turn.stride;
    let place = chosen;
    for (; place + 1 < turns.length && goesFirst(turns[place + 1], turn); place++) turns[place] = turns[place + 1];
    turns[place] = turn;
    if (turn.due > Number.MAX_SAFE_INTEGER / 2) this.#rebuild();
    return turn.server;
  }

  /** Servers that were there before keep their places, so that frequent changes do not favour the first. */
  #rebuild(): void {
    const now = this.#turns[0]?.due ?? 0;
    const waits = new Map(this.#turns.map(({ server, due }) => [server, due - now]));
    this.#servers = this.set.usable;
    this.#turns = this.#servers.map((server) => {
      const stride = ROUND / effectiveWeight(server);
      return { server, stride, due: Math.min(waits.get(server) ?? 0, stride) };
    });
    this.#turns.sort((one, other) => (goesFirst(one, other) ? -1 : 1));
  }
}

function goesFirst(one: Turn, other: Turn): boolean {
  return one.due === other.due ? one.server.id < other.server.id : one.due < other.due;
}
