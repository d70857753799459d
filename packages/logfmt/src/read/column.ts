import { BACKSLASH, DASH, find, HASH, isDigit, PLUS, QUESTION_MARK, SLASH, SPACE, utf8Of } from './bytes.ts';
import type { Layout } from './layout.ts';
import type { LogReader } from './reader.ts';
import { SHAPES, type Shape } from './shapes.ts';
import { keysOf } from './values.ts';

/** How a value is had from the line. */
enum Access {
  Absent,
  Integer,
  Word,
  PathOfUri,
  PathOfRequest,
  /** By way of a record, at several times the cost. */
  Decoded,
}

const WORDS: Shape[] = [SHAPES.name, SHAPES.address, SHAPES.termination, SHAPES.terminationWithCookies];
const URIS: Shape[] = [SHAPES.uri, SHAPES.path];
/** Words that a record does not hold as they were logged. */
const REWRITTEN = ['frontend', 'method', 'http_version'];
const PLAIN_PATH = new Uint8Array(256).map((_, byte) =>
  Number(![SPACE, QUESTION_MARK, HASH, BACKSLASH].includes(byte)),
);
const LONGEST_EXACT_NUMBER = 15;

function planFor(layout: Layout | undefined, key: string): [access: Access, step: number] {
  if (!layout) return [Access.Decoded, 0];
  const step = layout.steps.findLastIndex(({ field }) => field && keysOf(field).includes(key));
  const field = layout.steps[step]?.field;
  if (!field) return [layout.keys.includes(key) ? Access.Decoded : Access.Absent, 0];
  if (field.shape === SHAPES.integer && field.type === 'number') return [Access.Integer, step];
  if (key === 'path' && field.shape === SHAPES.request) return [Access.PathOfRequest, step];
  if (key === 'path' && URIS.includes(field.shape)) return [Access.PathOfUri, step];
  return [WORDS.includes(field.shape) && !REWRITTEN.includes(key) ? Access.Word : Access.Decoded, step];
}

/** The value of one to nine digits with no sign, and otherwise -1. */
function plainNumber(bytes: Uint8Array, start: number, end: number): number {
  let value = bytes[start] - 0x30;
  if (value < 0 || end <= start || end - start > 9) return -1;
  for (let at = start + 1; at < end; at++) value = (Math.imul(value, 10) + bytes[at] - 0x30) | 0;
  return value;
}

/** One field of whichever traffic line a reader scanned last. On ordinary lines it allocates nothing. */
export class LogColumn {
  /** After `locate`: the value as UTF-8. */
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  /** After `number`: whether it was logged with a `+`. */
  marked = false;
  readonly #reader: LogReader;
  readonly #keys: readonly [string];
  readonly #plans = new Map<Layout | undefined, [Access, number]>();
  #layout: Layout | undefined;
  #access = Access.Decoded;
  #step = 0;

  constructor(reader: LogReader, key: string) {
    this.#reader = reader;
    this.#keys = [key];
  }

  /** Whether the line's format has the field at all. */
  exists(): boolean {
    if (this.#reader.layout !== this.#layout) this.#switchTo(this.#reader.layout);
    return this.#access !== Access.Absent;
  }

  /** The value, or NaN where the line has none. */
  number(): number {
    const { layout, bytes } = this.#reader;
    const step = this.#step;
    if (layout !== undefined && layout === this.#layout && this.#access === Access.Integer) {
      const { bounds, found } = layout.matcher;
      const value = step < found ? plainNumber(bytes, bounds[2 * step], bounds[2 * step + 1]) : -1;
      this.marked = false;
      if (value >= 0) return value;
    }
    return this.#otherNumber();
  }

  /** Points `bytes`, `start` and `end` at the value. False where the line has none. */
  locate(): boolean {
    return this.#findStep() && ((this.#access === Access.Word && this.end - this.start > 1) || this.#locateOther());
  }

  #locateOther(): boolean {
    const { bytes, start, end } = this;
    if (this.#access === Access.Word) return end > start && bytes[start] !== DASH;
    if (this.#access === Access.PathOfUri && this.#narrowToPath(start)) return true;
    if (this.#access === Access.PathOfRequest && this.#narrowToPath(find(bytes, SPACE, start, end) + 1)) return true;
    const value = this.#reader.record(this.#keys)[this.#keys[0]];
    if (value === null || value === undefined) return false;
    this.bytes = utf8Of(String(value));
    this.start = 0;
    this.end = this.bytes.length;
    return true;
  }

  #findStep(): boolean {
    const { layout, bytes } = this.#reader;
    if (layout !== this.#layout) this.#switchTo(layout);
    if (!layout) return true;
    const { bounds, found } = layout.matcher;
    if (this.bytes !== bytes) this.bytes = bytes;
    this.start = bounds[2 * this.#step];
    this.end = bounds[2 * this.#step + 1];
    return this.#access !== Access.Absent && this.#step < found;
  }

  #switchTo(layout: Layout | undefined): void {
    const plan = this.#plans.get(layout) ?? planFor(layout, this.#keys[0]);
    this.#plans.set(layout, plan);
    this.#layout = layout;
    [this.#access, this.#step] = plan;
  }

  #otherNumber(): number {
    if (!this.#findStep()) return Number.NaN;
    const { bytes, start, end } = this;
    if (this.#access !== Access.Integer || end - start > LONGEST_EXACT_NUMBER) return this.#decodeNumber();
    this.marked = bytes[start] === PLUS;
    const sign = this.marked ? start + 1 : start;
    const first = bytes[sign] === DASH ? sign + 1 : sign;
    let value = first < end && isDigit(bytes[first]) ? 0 : Number.NaN;
    for (let at = first; at < end; at++) value = value * 10 + bytes[at] - 0x30;
    return first > sign ? -value : value;
  }

  #decodeNumber(): number {
    const [key] = this.#keys;
    const record = this.#reader.record(this.#keys);
    this.marked = Array.isArray(record.marked) && record.marked.includes(key);
    return typeof record[key] === 'number' ? record[key] : Number.NaN;
  }

  /** False for a URI that needs decoding first. */
  #narrowToPath(start: number): boolean {
    const { bytes, end } = this;
    if (start >= end || bytes[start] !== SLASH) return false;
    let at = start;
    while (at < end && PLAIN_PATH[bytes[at]] === 1) at++;
    if (at < end && (bytes[at] === HASH || bytes[at] === BACKSLASH)) return false;
    this.start = start;
    this.end = at;
    return true;
  }
}
