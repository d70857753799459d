import { SPACE } from './bytes.ts';
import { lengthenRun, scanBlock, scanFixed, scanInteger, scanJson, scanLead, scanRun } from './scanners.ts';
import { Scan } from './shapes.ts';
import type { Step } from './steps.ts';

/**
 * Free text may hold the byte that should end it, so a mismatch sends the matcher back to try a longer value. It may
 * go over a line this many times in all, and then gives the line up. That keeps it linear whatever the line.
 */
const PASSES = 24;
const MOST_DIGITS = 9;
const NOT_PLAIN = -1;
const NO_SEPARATOR = -1;
// The compiler folds a module's own constants into a loop, but loads an imported one each time round.
const RUN = Scan.Run;

/** Finds where each value of one format lies in a line. It allocates nothing, and decodes nothing. */
export class Matcher {
  /** The start and the end of each step's value in the line that matched last. */
  readonly bounds: Int32Array;
  /** For each integer step, its value; or a negative number where it is not plain, and must be read from the line. */
  readonly numbers: Int32Array;
  /** How many steps have their value: fewer than all where the line was cut. */
  found = 0;
  readonly #steps: readonly Step[];
  /** For each step that is one byte and then an integer, that byte. */
  readonly #separators: Int32Array;
  #stoppedAt = 0;

  constructor(steps: readonly Step[]) {
    this.#steps = steps;
    this.bounds = new Int32Array(steps.length * 2);
    this.numbers = new Int32Array(steps.length).fill(NOT_PLAIN);
    this.#separators = Int32Array.from(steps, (step) => (step.scan === Scan.Integer ? step.separator : NO_SEPARATOR));
  }

  /** With `allowCut`, it is enough that the line fits the format for as long as it lasts. */
  match(bytes: Uint8Array, start: number, end: number, allowCut: boolean): boolean {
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
      if (this.#separators[index] !== NO_SEPARATOR) {
        const next = takePlainNumbers(this, this.#separators, index, bytes, at, end);
        if (next > index) at = bounds[2 * next - 1];
        index = next;
      }
      const step = steps[index];
      at = step.separator === bytes[at] && at < end ? at + 1 : scanLead(step, bytes, at, end);
      bounds[2 * index] = at < 0 ? end : at;
      if (at >= 0) at = step.scan === RUN ? scanRun(step, bytes, at, end) : scanOther(step, bytes, start, at, end);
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

/**
 * Half of a standard line is stretches such as `/0/30/69 200 2750`. This takes as many of those steps as fit, in a loop
 * without calls, and adds each number up on the way. It gives the first step that it leaves.
 */
function takePlainNumbers(
  { bounds, numbers }: Matcher,
  separators: Int32Array,
  first: number,
  bytes: Uint8Array,
  from: number,
  end: number,
): number {
  let at = from;
  let index = first;
  for (; at < end && bytes[at] === separators[index]; index++) {
    const start = ++at;
    let number = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit < 0 || digit > 9) break;
      number = (Math.imul(number, 10) + digit) | 0;
    }
    if (at === start || at - start > MOST_DIGITS) break;
    bounds[2 * index] = start;
    bounds[2 * index + 1] = at;
    numbers[index] = number;
  }
  numbers[index] = NOT_PLAIN;
  return index;
}

function scanOther(step: Step, bytes: Uint8Array, lineStart: number, start: number, end: number): number {
  switch (step.scan) {
    case Scan.Integer:
      return scanInteger(step, bytes, start, end);
    case Scan.Fixed:
      return scanFixed(step, bytes, start, end);
    case Scan.Block:
      return scanBlock(step, bytes, start, end);
    case Scan.Json:
      return scanJson(bytes, start, end);
    case Scan.Gap:
      if (start < end && bytes[start] === SPACE) return start + 1;
      return start === end || start === lineStart || bytes[start - 1] === SPACE ? start : ~start;
    default: {
      let at = start;
      while (at < end && bytes[at] === SPACE) at++;
      return at === end ? end : ~at;
    }
  }
}
