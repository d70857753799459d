// Reads and writes one column of one entry. `at` is the word at which the value starts.
import type { Column } from './data-types.ts';

const WORD = 2 ** 32;
// A rate is the start of its current period, and the counts of that period and the one before.
const STARTED = 0;
const CURRENT = 1;
const PREVIOUS = 2;

/** Another thread's clock may be a little ahead of this one's. Beyond that, the 32 bits have wrapped. */
const MAX_CLOCK_SKEW = 60_000;

function ageOf(words: Int32Array, at: number, now: number): number {
  const age = (now - words[at + STARTED]) >>> 0;
  return age > WORD - MAX_CLOCK_SKEW ? 0 : age;
}

/** The current period's count, and the share of the previous one that the sliding window still covers. */
function readRate(words: Int32Array, at: number, period: number, now: number): number {
  const age = ageOf(words, at, now);
  if (age > 2 * period) return 0;
  const ended = age > period;
  const current = ended ? 0 : words[at + CURRENT] >>> 0;
  const previous = words[at + (ended ? CURRENT : PREVIOUS)] >>> 0;
  // A lone event stays at 1 for its whole second period, so that a slow steady rate does not flap.
  if (current === 0 && previous <= 1) return previous;
  return current + Math.floor((previous * ((ended ? 2 * period : period) - age)) / period);
}

function addToRate(words: Int32Array, at: number, period: number, now: number, amount: number): void {
  const age = ageOf(words, at, now);
  if (age >= 2 * period || (words[at + CURRENT] | words[at + PREVIOUS]) === 0) {
    restartRate(words, at, now, 0);
  } else if (age >= period) {
    words[at + STARTED] += period;
    words[at + PREVIOUS] = words[at + CURRENT];
    words[at + CURRENT] = 0;
  }
  words[at + CURRENT] += amount;
}

function restartRate(words: Int32Array, at: number, now: number, count: number): void {
  words[at + STARTED] = now;
  words[at + CURRENT] = count;
  words[at + PREVIOUS] = 0;
}

export function readCell(words: Int32Array, at: number, { kind, period }: Column, now: number): number {
  if (kind === 'rate') return readRate(words, at, period, now);
  if (kind === 'total') return words[at + 1] * WORD + (words[at] >>> 0);
  return kind === 'signed' ? words[at] : words[at] >>> 0;
}

export function writeCell(words: Int32Array, at: number, { kind }: Column, now: number, value: number): void {
  if (kind === 'rate') restartRate(words, at, now, value);
  else words[at] = value;
  if (kind === 'total') words[at + 1] = Math.floor(value / WORD);
}

export function addToCell(words: Int32Array, at: number, column: Column, now: number, amount: number): void {
  if (column.kind === 'rate') addToRate(words, at, column.period, now, amount);
  else writeCell(words, at, column, now, Math.max(0, readCell(words, at, column, now) + amount));
}
