import { type Line, type Place, parseLines, type Source, toText } from '@haproxyctl/engine/config';

/** A config file's bytes, with the ways between places, offsets and what an editor shows. */
export class SourceFile {
  /** What new lines should end with. */
  readonly lineEnding: string;
  #starts: number[] | undefined;
  readonly #lines = new Map<number, Line>();

  constructor(readonly source: Source) {
    this.lineEnding = /\r?\n/.exec(source.text)?.[0] ?? '\n';
  }

  get lineCount(): number {
    return this.#lineStarts().length - 1;
  }

  /** Lines are cut into words only when asked for: a map may have a million. Beyond the file they are empty. */
  line(number: number): Line {
    let line = this.#lines.get(number);
    if (!line) {
      const isInFile = number >= 1 && number <= this.lineCount;
      const text = isInFile ? this.source.text.slice(this.startOf(number), this.startOf(number + 1)) : '\n';
      line = { ...parseLines(text)[0], number };
      this.#lines.set(number, line);
    }
    return line;
  }

  /** The offset of a line's first byte. The number after the last line gives the end of the file. */
  startOf(number: number): number {
    return this.#lineStarts()[number - 1];
  }

  #lineStarts(): number[] {
    if (this.#starts) return this.#starts;
    const { text } = this.source;
    this.#starts = [0];
    for (let start = 0; start < text.length; ) {
      start = text.indexOf('\n', start) + 1 || text.length;
      this.#starts.push(start);
    }
    return this.#starts;
  }

  offsetOf({ line, column }: Pick<Place, 'line' | 'column'>): number {
    return this.startOf(line) + column - 1;
  }

  /** The columns of a stretch of bytes, counted in characters. Without a length, it runs to the end of its word. */
  columnsOf({ line: number, column }: Place, length?: number): { column: number; endColumn: number } {
    const { text, tokens } = this.line(number);
    const start = column - 1;
    const token = tokens.findLast((candidate) => candidate.start <= start);
    const end = length === undefined && token ? token.start + token.raw.length : start + (length ?? 1);
    const isMultibyte = toText(text) !== text;
    const [from, to] = [start, end].map((offset) => (isMultibyte ? shown(text.slice(0, offset)).length : offset));
    return { column: from + 1, endColumn: Math.max(to, from + 1) + 1 };
  }

  /** The file as an editor shows it. Each line is decoded alone, since old comments may be in another encoding. */
  get text(): string {
    return this.source.text.replace(/[\x80-\xff][^\n]*/g, shown);
  }
}

function shown(bytes: string): string {
  return toText(bytes).replace(/^\ufeff/, '');
}

/** Whether a word, as written, takes part of its text from the environment. */
export function hasVariable(raw = ''): boolean {
  return raw.includes('"') && /(?<!\\)\$/.test(raw);
}
