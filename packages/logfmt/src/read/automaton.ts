import { BOUND_MASK, FIRST_BOUND_SHIFT, MoveTable, SECOND_BOUND_SHIFT, STATE_MASK, State } from './move-table.ts';
import { END_OF_LINE } from './moves.ts';
import { Scan } from './shapes.ts';
import type { Step } from './steps.ts';

const UNSET = -1;

/**
 * Reads the lines in which every value ends at its first possible end, which is nearly all. It takes one look-up for
 * two bytes, and no branch that depends on them. It finds the same bounds as the matcher's first try, or gives up.
 */
export class Automaton {
  readonly #steps: readonly Step[];
  readonly #bounds: Int32Array;
  readonly #table: MoveTable;
  /** The steps that the look-ups do not finish: their lead or value may take no byte, or the value has a last check. */
  readonly #unfinished: readonly number[];
  #bytes: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(this.#bytes.buffer);

  constructor(steps: readonly Step[], bounds: Int32Array) {
    this.#steps = steps;
    this.#bounds = bounds;
    this.#table = new MoveTable(steps);
    this.#unfinished = [...steps.keys()].filter((index) => {
      const { scan, lead, mayBeEmpty, accepts } = steps[index];
      return scan !== Scan.End && (lead.length === 0 || mayBeEmpty || accepts);
    });
  }

  /** Takes the steps from `first` on, and leaves the bounds of those before it as they are. */
  match(bytes: Uint8Array, start: number, end: number, first: number): boolean {
    if (bytes !== this.#bytes) {
      this.#bytes = bytes;
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    // The entries that move no bound write to the first one.
    const firstBound = this.#bounds[0];
    let state = this.#run(start, end, first);
    if (state === State.Unknown) {
      this.#table.learn(bytes, start, end, first);
      state = this.#run(start, end, first);
    }
    if (first > 0) this.#bounds[0] = firstBound;
    return state === State.Matched && this.#finish(start, first);
  }

  #run(start: number, end: number, first: number): State {
    const { entries, byByte, byPair, firstStates } = this.#table;
    const bounds = this.#bounds;
    const view = this.#view;
    const unfinished = this.#unfinished;
    for (let each = 0; each < unfinished.length; each++) {
      if (unfinished[each] >= first) bounds[2 * unfinished[each] + 1] = UNSET;
    }

    let entry = firstStates[first];
    let at = start | 0;
    // V8 checks each array once a round, so a round does as much as a word allows. A load can wait for the stores
    // before it, so each entry's bounds are stored only after the next has been asked for.
    for (; at + 4 <= end && entry >= State.Start; at += 4) {
      const word = view.getInt32(at, true);
      const middle = entries[(byPair[word & 0xffff] + (entry & STATE_MASK)) | 0];
      const last = entries[(byPair[word >>> 16] + (middle & STATE_MASK)) | 0];
      bounds[(entry >> FIRST_BOUND_SHIFT) & BOUND_MASK] = at - 1;
      bounds[entry >> SECOND_BOUND_SHIFT] = at;
      bounds[(middle >> FIRST_BOUND_SHIFT) & BOUND_MASK] = at + 1;
      bounds[middle >> SECOND_BOUND_SHIFT] = at + 2;
      entry = last;
    }
    bounds[(entry >> FIRST_BOUND_SHIFT) & BOUND_MASK] = at - 1;
    bounds[entry >> SECOND_BOUND_SHIFT] = at;
    while (at < end && entry >= State.Start) {
      entry = entries[byByte[view.getUint8(at++)] + (entry & STATE_MASK)];
      bounds[entry >> FIRST_BOUND_SHIFT] = at;
    }
    return entry >= State.Start ? entries[byByte[END_OF_LINE] + (entry & STATE_MASK)] : entry;
  }

  #finish(start: number, first: number): boolean {
    const bounds = this.#bounds;
    const unfinished = this.#unfinished;
    for (let each = 0; each < unfinished.length; each++) {
      const index = unfinished[each];
      if (index < first) continue;
      const { lead, accepts } = this.#steps[index];
      const from = lead.length > 0 ? bounds[2 * index] : index === 0 ? start : bounds[2 * index - 1];
      const to = Math.max(from, bounds[2 * index + 1]);
      if (accepts && !accepts(this.#bytes, from, to)) return false;
      bounds[2 * index] = from;
      bounds[2 * index + 1] = to;
    }
    return true;
  }
}
