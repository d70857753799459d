import type { Diff } from './diff.ts';
import { type Entries, EntriesBuilder, type ListKind } from './entries.ts';
import { NONE } from './key-index.ts';
import { isRegular, scanPatterns, splitRegular, trimBlanks } from './pattern-file.ts';

/** A map or ACL file's entries, and all that surrounds them: comments, blank lines, alignment and line ends. */
export class Layout {
  readonly entries: Entries;
  readonly #text: string;
  readonly #lineEnd: string;
  /** Of a file that has only regular rows below it. */
  readonly #heading: string | undefined;
  /** In any other file, where each entry's line starts. */
  readonly #offsets: number[] = [];

  /** `text` is a string of bytes. */
  constructor(kind: ListKind, text: string) {
    this.#lineEnd = text[text.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
    this.#text = text === '' || text.endsWith('\n') ? text : text + this.#lineEnd;
    const regular = this.#lineEnd === '\n' ? splitRegular(this.#text, kind) : undefined;
    this.#heading = regular?.heading;
    this.entries = regular?.entries ?? this.#scan(kind);
  }

  /**
   * The file's text, piece by piece, with a diff from `entries` applied. Lines that hold no entry stay where they are.
   * A new entry goes right after its predecessor, so that a comment stays above the entry that it describes.
   */
  *rewrite(diff: Diff): Generator<string> {
    const { before, after, targets, steady } = diff;
    if (this.#heading !== undefined && isRegular(after.text, after.kind)) return yield* [this.#heading, after.text];
    const stays = (old: number): boolean => targets[old] !== NONE && steady[targets[old]] === 1;
    let read = 0;
    let written = 0;
    for (let old = 0; old < before.length; old++) {
      // The file's heading stays on top.
      if (old > 0 && stays(old)) while (written < targets[old]) yield this.#lineFor(diff, written++);
      if (read < this.#startOfLine(old)) yield this.#text.slice(read, this.#startOfLine(old));
      if (stays(old)) while (written <= targets[old]) yield this.#lineFor(diff, written++);
      read = this.#endOfLine(old);
    }
    // Additions go at the very end, unless they take the place of the last entry.
    const replacesLast = before.length > 0 && !stays(before.length - 1);
    if (!replacesLast) yield this.#text.slice(read);
    while (written < after.length) yield this.#lineFor(diff, written++);
    if (replacesLast) yield this.#text.slice(read);
  }

  #lineFor(diff: Diff, row: number): string {
    const { after } = diff;
    const source = diff.sources[row];
    if (source !== NONE) {
      const line = this.#text.slice(this.#startOfLine(source), this.#endOfLine(source));
      if (!diff.isChanged(row)) return line;
      const keyColumn = /^[ \t]*[^ \t\r\0]+[ \t]+/.exec(line)?.[0];
      if (keyColumn && after.value(row) !== '') return keyColumn + after.value(row) + this.#lineEnd;
    }
    const text = after.kind === 'map' ? trimBlanks(after.row(row)) : after.row(row);
    // In the first column, `#` would start a comment.
    return (text.startsWith('#') ? ' ' : '') + text + this.#lineEnd;
  }

  #scan(kind: ListKind): Entries {
    const entries = new EntriesBuilder(kind);
    scanPatterns(this.#text, kind, (key, value, _, offset) => {
      entries.add(key, value);
      this.#offsets.push(offset);
    });
    return entries.build();
  }

  #startOfLine(entry: number): number {
    return this.#heading === undefined ? this.#offsets[entry] : this.#heading.length + this.entries.start(entry);
  }

  #endOfLine(entry: number): number {
    return this.#text.indexOf('\n', this.#startOfLine(entry)) + 1;
  }
}
