import { type Line, type Place, parseLines, type Source, toText } from '@haproxyctl/engine/config';

/** A config file's bytes, with the ways between places, offsets and what an editor shows. */
export class SourceFile {
  /** What new lines should end with. */
  readonly lineEnding: string;
  #lines: readonly Line[] | undefined;
  #starts: number[] | undefined;

  constructor(readonly source: Source) {
    this.lineEnding = /\r?\n/.exec(source.text)?.[0] ?? '\n';
  }

  /** A file with nothing to report is never cut into lines here. */
  get lines(): readonly Line[] {
    this.#lines ??= parseLines(this.source.text);
    return this.#lines;
  }

  line(number: number): Line {
    return this.lines[number - 1];
  }

  /** The offset of a line's first byte. The number after the last line gives the end of the file. */
  startOf(number: number): number {
    if (!this.#starts) {
      let offset = 0;
      this.#starts = [0];
      for (const { text, ending } of this.lines) {
        offset += text.length + ending.length;
        this.#starts.push(offset);
      }
    }
    return this.#starts[number - 1];
  }

  offsetOf({ line, column }: Pick<Place, 'line' | 'column'>): number {
    return this.startOf(line) + column - 1;
  }

  /** The columns of a stretch of bytes, counted in characters. Without a length, it runs to the end of its word. */
  columnsOf({ line: number, column }: Place, length?: number): { column: number; endColumn: number } {
    const { text = '', tokens = [] }: Partial<Line> = this.lines[number - 1] ?? {};
    const start = column - 1;
    const token = tokens.findLast((candidate) => candidate.start <= start);
    const end = length === undefined && token ? token.start + token.raw.length : start + (length ?? 1);
    const isMultibyte = toText(text) !== text;
    const [from, to] = [start, end].map((offset) => (isMultibyte ? shown(text.slice(0, offset)).length : offset));
    return { column: from + 1, endColumn: Math.max(to, from + 1) + 1 };
  }

  /** The file as an editor shows it. Each line is decoded alone, since old comments may be in another encoding. */
  get text(): string {
    return this.source.text.replace(/[^\n]+/g, shown);
  }
}

function shown(bytes: string): string {
  return toText(bytes).replace(/^\ufeff/, '');
}

/** Whether a word, as written, takes part of its text from the environment. */
export function hasVariable(raw = ''): boolean {
  return raw.includes('"') && /(?<!\\)\$/.test(raw);
}
