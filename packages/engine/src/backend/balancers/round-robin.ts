import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Balancer } from '../backend.ts';
import { effectiveWeight, type ServerSet } from '../server-set.ts';
import { isFull } from '../slots.ts';

interface Turn {
  readonly server: Server;
  /** How many picks lie between two of its turns: the heavier, the fewer. */
  readonly stride: number;
  /** The pick from which it may have its next turn. */
  due: number;
}

/** Due at once, and its first turn sets its rhythm. */
const UNSTARTED = Number.NEGATIVE_INFINITY;
/** Keeps a sum of strides that should be whole from rounding down. */
const NUDGE = 1e-6;
/** The count starts over before rounding errors could outgrow the nudge. */
const MOST_PICKS = 2 ** 16;

/** Each server's turns are spread evenly, in proportion to its weight. Of those that are due, the heaviest goes. */
export class RoundRobin implements Balancer {
  readonly deterministic = false;
  #servers: readonly Server[] = [];
  /** Heaviest first, and in config order among equals. */
  #turns: Turn[] = [];
  #picks = 0;

  constructor(private readonly set: ServerSet) {}

  pick(_stream: Stream, avoid: Server | undefined): Server | undefined {
    if (this.set.usable !== this.#servers || this.#picks >= MOST_PICKS) this.#rebuild();
    const turn = this.#next(avoid) ?? (avoid && this.#next(undefined));
    if (!turn) return undefined;
    if (turn.due === UNSTARTED) turn.due = this.#picks;
    this.#picks = Math.max(this.#picks, Math.floor(turn.due + NUDGE)) + 1;
    turn.due += turn.stride;
    return turn.server;
  }

  /** The first that is due, or else the one that will be soonest. */
  #next(avoid: Server | undefined): Turn | undefined {
    let soonest: Turn | undefined;
    for (const turn of this.#turns) {
      const isDue = turn.due + NUDGE < this.#picks + 1;
      if (!isDue && soonest && soonest.due <= turn.due) continue;
      if (turn.server === avoid || isFull(turn.server)) {
        // It does not save up the turns that it misses.
        if (isDue) turn.due = UNSTARTED;
      } else if (isDue) {
        return turn;
      } else {
        soonest = turn;
      }
    }
    return soonest;
  }

  /** Servers that were there before keep their places, so that frequent changes do not favour the first. */
  #rebuild(): void {
    const waits = new Map(this.#turns.map(({ server, due }) => [server, due - this.#picks]));
    this.#servers = this.set.usable;
    this.#picks = 0;
    const total = this.#servers.reduce((sum, server) => sum + effectiveWeight(server), 0);
    this.#turns = this.#servers.map((server) => {
      const stride = total / effectiveWeight(server);
      return { server, stride, due: Math.min(waits.get(server) ?? UNSTARTED, stride) };
    });
    this.#turns.sort((one, other) => one.stride - other.stride);
  }
}
