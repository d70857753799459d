import { isUtf8 } from 'node:buffer';

export type ListKind = 'map' | 'acl';

export const NOUN: Record<ListKind, string> = { map: 'map', acl: 'ACL' };

/** An ACL's entries are patterns alone: their `value` is empty. */
export interface Entry {
  key: string;
  value: string;
}

const NON_ASCII = /[^\0-\x7f]/;

/** Text as a string of its UTF-8 bytes. HAProxy compares bytes, so everything in this folder does too. */
export function toBytes(text: string): string {
  return NON_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** A string of bytes as text. What is not UTF-8 shows as Latin-1. */
export function toText(bytes: string): string {
  if (!NON_ASCII.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString() : bytes;
}

/**
 * The entries of a map or an ACL, in order. They are held as one string of rows, `key value\n` or `pattern\n`, which is
 * at once a payload, a reply less its addresses, and a valid file. A million entries so cost little more than their
 * bytes, and comparing two lists is comparing two strings.
 */
export class Entries {
  #starts: number[] | undefined;

  constructor(
    readonly kind: ListKind,
    readonly text: string,
  ) {}

  get length(): number {
    return this.#rowStarts().length - 1;
  }

  /** Where a row starts in `text`. For `length`, the end. */
  start(index: number): number {
    return this.#rowStarts()[index];
  }

  /** Where a row's key ends in `text`. */
  keyEnd(index: number): number {
    const rowEnd = this.start(index + 1) - 1;
    if (this.kind === 'acl') return rowEnd;
    const space = this.text.indexOf(' ', this.start(index));
    return space < 0 ? rowEnd : Math.min(space, rowEnd);
  }

  /** Without its line end. */
  row(index: number): string {
    return this.text.slice(this.start(index), this.start(index + 1) - 1);
  }

  key(index: number): string {
    return this.text.slice(this.start(index), this.keyEnd(index));
  }

  value(index: number): string {
    return this.text.slice(this.keyEnd(index) + 1, this.start(index + 1) - 1);
  }

  /** Decoded, for people and programs. */
  entry(index: number): Entry {
    return { key: toText(this.key(index)), value: toText(this.value(index)) };
  }

  equals(other: Entries): boolean {
    return this.text === other.text;
  }

  /** The entries whose key passes a test. */
  filter(keep: (key: string) => boolean): Entries {
    const kept = new EntriesBuilder(this.kind);
    for (let index = 0; index < this.length; index++) if (keep(this.key(index))) kept.addRow(this.row(index));
    return kept.build();
  }

  #rowStarts(): number[] {
    if (this.#starts) return this.#starts;
    const starts = [0];
    for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n', end + 1)) starts.push(end + 1);
    this.#starts = starts;
    return starts;
  }
}

/** Rows are joined this many at a time, so that they die young instead of filling the heap. */
const ROWS_PER_BLOCK = 2048;

export class EntriesBuilder {
  readonly #blocks: string[] = [];
  #rows: string[] = [];

  constructor(readonly kind: ListKind) {}

  add(key: string, value: string): void {
    this.addRow(this.kind === 'map' ? `${key} ${value}` : key);
  }

  addRow(row: string): void {
    if (this.#rows.push(row) === ROWS_PER_BLOCK) this.#closeBlock();
  }

  build(): Entries {
    this.#closeBlock();
    return new Entries(this.kind, this.#blocks.join(''));
  }

  #closeBlock(): void {
    this.#rows.push('');
    this.#blocks.push(this.#rows.join('\n'));
    this.#rows = [];
  }
}
