import { Automaton } from './automaton.ts';
import { MoveTable } from './move-table.ts';
import { lengthenRun, scanLead, scanValue } from './scanners.ts';
import { Scan, SHAPES } from './shapes.ts';
import type { Step } from './steps.ts';

/**
 * Free text may hold the byte that should end it, so a mismatch sends the matcher back to try a longer value. It may
 * go over a line this many times in all, and then gives the line up. That keeps it linear whatever the line.
 */
const PASSES = 24;

/** Finds where each value of one format lies in a line. It allocates nothing, and decodes nothing. */
export class Matcher {
  /** The start and the end of each step's value in the line that matched last. */
  readonly bounds: Int32Array;
  /** How many steps have their value: fewer than all where the line was cut. */
  found = 0;
  readonly #steps: readonly Step[];
  readonly #automaton: Automaton | undefined;
  /**
   * The colons of an IPv6 client stop the automaton in `%ci:%cp`. The search gets past them, and hands the line back
   * at this step. It does so only after the first run, if that is an address: those have few ends to try.
   */
  readonly #handBackAt: number;
  #stoppedAt = 0;

  constructor(steps: readonly Step[], withAutomaton = MoveTable.fits(steps)) {
    this.#steps = steps;
    this.bounds = new Int32Array(steps.length * 2);
    this.#automaton = withAutomaton ? new Automaton(steps, this.bounds) : undefined;
    const firstRun = steps.findIndex(({ scan }) => scan === Scan.Run);
    this.#handBackAt = steps[firstRun]?.field?.shape === SHAPES.address ? firstRun + 1 : -1;
  }

  /** With `allowCut`, it is enough that the line fits the format for as long as it lasts. */
  match(bytes: Uint8Array, start: number, end: number, allowCut: boolean): boolean {
    this.found = this.#steps.length;
    return this.#automaton?.match(bytes, start, end, 0) || this.#search(bytes, start, end, allowCut);
  }

  /** The whole of the work, of which the automaton is a short cut. */
  #search(bytes: Uint8Array, start: number, end: number, allowCut: boolean): boolean {
    const steps = this.#steps;
    const bounds = this.bounds;
    let budget = PASSES * (end - start + steps.length);
    let from = start;
    let index = 0;
    while (budget > 0) {
      const failed = this.#advance(bytes, start, end, index, from);
      this.found = failed;
      if (failed === steps.length) return true;
      if (allowCut && this.#stoppedAt >= end) return this.#keepWhatIsSound(end);
      budget -= this.#stoppedAt - from;

      from = -1;
      for (index = failed; from < 0 && --index >= 0; budget--) {
        if (steps[index].scan !== Scan.Run) continue;
        const previous = bounds[2 * index + 1];
        from = lengthenRun(steps[index], bytes, bounds[2 * index], previous, end);
        budget -= (from < 0 ? ~from : from) - previous;
      }
      if (from < 0) return false;
      bounds[2 * index + 1] = from;
      index++;
    }
    return false;
  }

  /** Takes steps from `first` on, and gives the number of the one that failed. */
  #advance(bytes: Uint8Array, start: number, end: number, first: number, from: number): number {
    const steps = this.#steps;
    const bounds = this.bounds;
    let at = from;
    for (let index = first; index < steps.length; index++) {
      if (index === this.#handBackAt && this.#automaton?.match(bytes, at, end, index)) break;
      const step = steps[index];
      at = scanLead(step, bytes, at, end);
      bounds[2 * index] = at < 0 ? end : at;
      if (at >= 0) at = scanValue(step, bytes, start, at, end);
      if (at < 0) {
        this.#stoppedAt = ~at;
        return index;
      }
      bounds[2 * index + 1] = at;
    }
    return steps.length;
  }

  /** The first half of a URI is still news; the first half of a number or a name would be a wrong value. */
  #keepWhatIsSound(end: number): true {
    const bounds = this.bounds;
    bounds[2 * this.found + 1] = end;
    if (this.#steps[this.found].scan !== Scan.Fixed) this.found++;
    for (; this.found > 0; this.found--) {
      const last = this.found - 1;
      const { scan, field } = this.#steps[last];
      if (bounds[2 * last + 1] < end) break;
      const isPartOfNumber = scan === Scan.Json && field?.type === 'number';
      if (bounds[2 * last] < end && (scan === Scan.Fixed || (field?.shape.usefulInPart && !isPartOfNumber))) break;
    }
    return true;
  }
}
