import { InputError } from '../../support/errors.ts';
import { type Entries, EntriesBuilder, type Entry, type ListKind, toBytes, toText } from '../entries.ts';
import { KeyIndex, NONE } from '../key-index.ts';

/** One entry must fit in a command and in a line of the file. With the default `tune.bufsize`, both hold 16 KiB. */
const MAX_ENTRY_BYTES = 15_000;
const BOM = toBytes('\ufeff');

/** Entries that are known to survive both the socket and a reload, and where each came from. */
export interface Input {
  entries: Entries;
  /** Such as `new.map:12`. */
  placeOf(index: number): string | undefined;
  /** What was read in a way that its author may not expect. */
  warnings: string[];
  /** The file as it was when it was read. */
  origin?: { path: string; stamp: string };
}

/** A string of bytes in quotes, cut short for a message. */
export function quote(bytes: string): string {
  const text = toText(bytes);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Why the running proxy and a reloaded one could not both hold this entry. */
function faultOf(kind: ListKind, key: string, value: string): string | undefined {
  const noun = kind === 'map' ? 'key' : 'pattern';
  if (key === '') return `the ${noun} is empty`;
  const size = kind === 'map' || key.length < MAX_ENTRY_BYTES / 2 ? key.length : key.replace(/[\\; \t<]/g, '..').length;
  if (size + value.length > MAX_ENTRY_BYTES) {
    return `the entry takes ${size + value.length} bytes, and HAProxy's buffer has room for ${MAX_ENTRY_BYTES}`;
  }
  if (/[ \t\r\n\0\xef]/.test(key)) {
    if (/[\r\n\0]/.test(key)) return `the ${noun} ${quote(key)} holds a line break or a NUL, which would end its line`;
    if (key.startsWith(BOM)) return `the ${noun} starts with a byte-order mark, as happens when files are joined`;
    if (kind === 'map' && /[ \t]/.test(key)) {
      return `the key ${quote(key)} holds a space or tab, where a map file would end it, so it would not survive a reload`;
    }
    if (/^[ \t]/.test(key)) return `the pattern ${quote(key)} starts with a space or tab, which a reload would drop`;
  }
  if (!/[\r\n\0]|^[ \t]|[ \t]$/.test(value)) return undefined;
  return /[\r\n\0]/.test(value)
    ? `the value of ${quote(key)} holds a line break or a NUL, which would end its line`
    : `the value of ${quote(key)} starts or ends with a space or tab, which a reload would drop`;
}

/** Gathers what a reader finds, and refuses the first entry that HAProxy could not keep. */
export class Collector {
  readonly #builder: EntriesBuilder;
  readonly #lines: number[] = [];
  readonly #warnings: string[] = [];
  #whole: { entries: Entries; firstLine: number } | undefined;

  /** Entries that come from no file have no `name`. */
  constructor(
    readonly kind: ListKind,
    readonly name?: string,
  ) {
    this.#builder = new EntriesBuilder(kind);
  }

  /** Takes strings of bytes. */
  add(key: string, value: string, line: number): void {
    const fault = faultOf(this.kind, key, value);
    if (fault) this.refuse(line, fault);
    this.#builder.add(key, value);
    this.#lines.push(line);
  }

  /** Takes all the entries at once, from consecutive lines of a file whose form rules out most faults. */
  addAll(entries: Entries, firstLine: number): void {
    const hasMark = entries.text.includes(BOM);
    for (let row = 0; row < entries.length; row++) {
      if (!hasMark && entries.start(row + 1) - entries.start(row) < MAX_ENTRY_BYTES / 2) continue;
      const fault = faultOf(this.kind, entries.key(row), entries.value(row));
      if (fault) this.refuse(firstLine + row, fault);
    }
    this.#whole = { entries, firstLine };
  }

  refuse(line: number | undefined, reason: string, hint?: string): never {
    throw new InputError(this.#at(line, reason), { hint });
  }

  warn(line: number, remark: string): void {
    this.#warnings.push(this.#at(line, remark));
  }

  finish(): Input {
    const [name, lines, whole] = [this.name, this.#lines, this.#whole];
    const entries = whole?.entries ?? this.#builder.build();
    const lineOf = (index: number): number => (whole ? whole.firstLine + index : lines[index]);
    const { next, repeats } = KeyIndex.of(entries);
    if (repeats > 0) {
      const first = next.findIndex((later) => later !== NONE);
      const remark = `${quote(entries.key(first))} is given twice, and lookups find only the first`;
      this.warn(lineOf(next[first]), repeats > 1 ? `${remark} (${repeats - 1} more like it)` : remark);
    }
    return { entries, warnings: this.#warnings, placeOf: (index) => name && `${name}:${lineOf(index)}` };
  }

  #at(line: number | undefined, text: string): string {
    return this.name === undefined ? text : `${this.name}${line === undefined ? '' : `:${line}`}: ${text}`;
  }
}

/** Entries from a program: pairs, objects or, for an ACL, patterns. */
export type EntrySource = Iterable<string | readonly [key: string, value: string] | Entry>;

export function inputFrom(kind: ListKind, source: EntrySource): Input {
  const collector = new Collector(kind);
  for (const item of source) {
    const [key, value] = typeof item === 'string' ? [item] : 'key' in item ? [item.key, item.value] : item;
    if (kind === 'map' && value === undefined) collector.refuse(0, `${quote(toBytes(key))} has no value`);
    if (kind === 'acl' && value) collector.refuse(0, `${quote(toBytes(key))} has a value, and an ACL holds none`);
    collector.add(toBytes(String(key)), toBytes(String(value ?? '')), 0);
  }
  return collector.finish();
}
