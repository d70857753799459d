// Reads and writes one column of one entry. `at` is the word at which the value starts.
import { type Column, NAME_WORDS } from './data-types.ts';
import { packBytes, unpackText } from './keys.ts';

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

export function readNameCell(words: Int32Array, at: number): string {
  return words[at] === 0 ? '' : unpackText(words.subarray(at, at + NAME_WORDS));
}

/** A name that is too long is not stored: cut short, it could be another server's. */
export function writeNameCell(words: Int32Array, at: number, name: string): void {
  packBytes(name.length <= 4 * NAME_WORDS ? name : '', name.length, words.subarray(at, at + NAME_WORDS));
}

/** A rate in terms that need no common clock. `age` is that of the current period, in milliseconds. */
export interface RateImage {
  readonly age: number;
  readonly current: number;
  readonly previous: number;
}

/** All that a cell holds: a number, a server's name, or a rate. */
export type CellImage = number | string | RateImage;

/** HAProxy compares times as signed 32-bit numbers, so it would take a greater age for the future. */
const MAX_AGE = 2 ** 31 - 2 ** 24;

export function copyCell(words: Int32Array, at: number, column: Column, now: number): CellImage {
  if (column.kind === 'name') return readNameCell(words, at);
  if (column.kind !== 'rate') return readCell(words, at, column, now);
  const age = Math.min(ageOf(words, at, now), MAX_AGE);
  return { age, current: words[at + CURRENT] >>> 0, previous: words[at + PREVIOUS] >>> 0 };
}

export function restoreCell(words: Int32Array, at: number, column: Column, now: number, image: CellImage): void {
  if (typeof image === 'string') writeNameCell(words, at, image);
  else if (typeof image === 'number') writeCell(words, at, column, now, image);
  else {
    words[at + STARTED] = now - Math.min(image.age, MAX_AGE);
    words[at + CURRENT] = image.current;
    words[at + PREVIOUS] = image.previous;
  }
}
