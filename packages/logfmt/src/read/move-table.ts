import { SPACE } from './bytes.ts';
import { END_OF_LINE, move, Phase, phaseCount } from './moves.ts';
import { Scan } from './shapes.ts';
import type { Step } from './steps.ts';

export enum State {
  /** Where every move leads until it is learnt, since the table starts out as zeros. */
  Unknown,
  GivenUp,
  Matched,
  Start,
}

// An entry holds the next state, and for each of its one or two bytes the bound that the byte moves on: a lead's byte
// moves the start of its step, and a value's byte the end.
export const STATE_MASK = 0xfff;
export const FIRST_BOUND_SHIFT = 12;
export const SECOND_BOUND_SHIFT = 21;
export const BOUND_MASK = 0x1ff;

/** What a state stands for: a step, of which so many bytes of the lead are taken, and then a phase of the value. */
interface Place {
  readonly index: number;
  readonly taken: number;
}

function stateCount(step: Step): number {
  return step.lead.length + phaseCount(step);
}

/**
 * The automaton's moves, in columns of one entry a state. Bytes that act alike share a column, and so do pairs of
 * them. Moves are worked out when a line first needs them.
 */
export class MoveTable {
  entries: Int32Array;
  /** Where the column of each byte starts. */
  readonly byByte = new Int32Array(END_OF_LINE + 1);
  /** The same for two bytes, read as a little-endian number. */
  readonly byPair = new Int32Array(2 ** 16);
  /** By step. */
  readonly firstStates: number[] = [];
  readonly #steps: readonly Step[];
  readonly #places: Place[] = [];
  readonly #columns = new Map<string, number>();

  static fits(steps: readonly Step[]): boolean {
    const states = steps.reduce((sum, step) => sum + stateCount(step), State.Start);
    return states <= STATE_MASK && 2 * steps.length <= BOUND_MASK;
  }

  constructor(steps: readonly Step[]) {
    this.#steps = steps;
    for (const [index, step] of steps.entries()) {
      this.firstStates.push(State.Start + this.#places.length);
      for (let taken = 0; taken < stateCount(step); taken++) this.#places.push({ index, taken });
    }
    this.entries = new Int32Array(State.Start + this.#places.length);
    this.entries[State.GivenUp] = State.GivenUp;
  }

  /** Adds the moves that a line needs, up to the place at which the automaton gives up. */
  learn(bytes: Uint8Array, start: number, end: number, firstStep: number): void {
    let state = this.firstStates[firstStep];
    for (let at = start; state >= State.Start; at++) {
      const column = this.#columnOf(at < end ? bytes[at] : END_OF_LINE);
      const entry: number = this.entries[column + state];
      if (at + 1 < end) this.#learnPair(state, entry, bytes[at], bytes[at + 1]);
      state = entry & STATE_MASK;
    }
  }

  #columnOf(byte: number): number {
    if (this.byByte[byte] === 0) {
      const moves = this.#places.map((place) => this.#follow(place, byte));
      this.byByte[byte] = this.#columnNamed(moves.join());
      this.entries.set(moves, this.byByte[byte] + State.Start);
    }
    return this.byByte[byte];
  }

  /** `first` is the entry to which the first byte leads from `state`. */
  #learnPair(state: number, first: number, firstByte: number, secondByte: number): void {
    const pair = firstByte | (secondByte << 8);
    const secondColumn = this.#columnOf(secondByte);
    this.byPair[pair] ||= this.#columnNamed(`${this.byByte[firstByte]} then ${secondColumn}`);
    const second = this.entries[secondColumn + (first & STATE_MASK)];
    const bounds = (first & ~STATE_MASK) | ((second >> FIRST_BOUND_SHIFT) << SECOND_BOUND_SHIFT);
    this.entries[this.byPair[pair] + state] = second === State.GivenUp ? second : bounds | (second & STATE_MASK);
  }

  /** Finds the column, or adds an empty one. */
  #columnNamed(name: string): number {
    const known = this.#columns.get(name);
    if (known) return known;
    const height = State.Start + this.#places.length;
    const column = (this.#columns.size + 1) * height;
    if (column === this.entries.length) {
      const grown = new Int32Array(2 * column);
      grown.set(this.entries);
      this.entries = grown;
    }
    this.entries[column + State.GivenUp] = State.GivenUp;
    this.#columns.set(name, column);
    return column;
  }

  #follow({ index, taken }: Place, byte: number): number {
    const { lead, scan } = this.#steps[index];
    const afterSpace = lead[taken - 1] === SPACE || (scan === Scan.Gap && taken > lead.length);
    for (; index < this.#steps.length; index++, taken = 0) {
      const step = this.#steps[index];
      const first = this.firstStates[index];
      if (taken < step.lead.length) {
        return byte === step.lead[taken] ? entryOf(first + taken + 1, 2 * index) : State.GivenUp;
      }
      const phase = move(step, taken - step.lead.length, byte, afterSpace);
      if (phase === Phase.Over) continue;
      if (phase === Phase.Unusual || byte === END_OF_LINE) return State.GivenUp;
      return entryOf(first + step.lead.length + phase, 2 * index + 1);
    }
    return State.Matched;
  }
}

function entryOf(state: number, bound: number): number {
  return (bound << FIRST_BOUND_SHIFT) | state;
}
