import { getSystemErrorMap } from 'node:util';
import { suggest } from '@haproxyctl/logfmt';
import type { Place, Setting, Word } from '../config/model.ts';
import { parseSize, parseTime } from '../config/units.ts';

/** A line that the engine cannot honour. The loader turns it into a diagnostic and goes on to the next line. */
export class ConfigError extends Error {
  constructor(
    message: string,
    readonly place: Place,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const nearest = suggest(word, [...candidates]);
  return nearest === undefined ? undefined : `did you mean '${nearest}'?`;
}

let systemErrors: Map<string, string> | undefined;

/** The system's own words for what went wrong, such as "no such file or directory". */
export function describeSystemError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  systemErrors ??= new Map(getSystemErrorMap().values());
  return systemErrors.get(code) ?? message;
}

/** Reads one setting's arguments from left to right. */
export class Arguments {
  #next = 0;

  constructor(readonly setting: Setting) {}

  get more(): boolean {
    return this.#next < this.setting.args.length;
  }

  /** Whether nothing is left but, at most, an `if` or `unless` condition. */
  get atCondition(): boolean {
    const text = this.peek();
    return text === undefined || text === 'if' || text === 'unless';
  }

  /** Where the word that was read last stands. */
  get place(): Place {
    return (this.setting.args[this.#next - 1] ?? this.setting).place;
  }

  peek(): string | undefined {
    return this.setting.args[this.#next]?.text;
  }

  /** Takes the next word if it is `literal`. */
  accept(literal: string): boolean {
    if (this.peek() !== literal) return false;
    this.#next++;
    return true;
  }

  /** `what` completes the sentence "'keyword' expects …". */
  word(what: string): Word {
    if (!this.more) this.fail(`'${this.setting.keyword}' expects ${what}`);
    return this.setting.args[this.#next++];
  }

  text(what: string): string {
    return this.word(what).text;
  }

  oneOf<const T extends string>(choices: readonly T[]): T {
    const what = `one of ${choices.join(', ')}`;
    const text = this.text(what);
    return choices.find((choice) => choice === text) ?? this.#expected(what, text, didYouMean(text, choices));
  }

  integer(min = 0, max = 2 ** 31 - 1): number {
    const what = `a number from ${min} to ${max}`;
    const text = this.text(what);
    const value = Number(text);
    return /^[+-]?\d+$/.test(text) && value >= min && value <= max ? value : this.#expected(what, text);
  }

  /** In milliseconds. */
  time(defaultUnit: 'ms' | 's' = 'ms'): number {
    const what = 'a time such as 500ms or 30s';
    const text = this.text(what);
    return parseTime(text, defaultUnit) ?? this.#expected(what, text);
  }

  /** A time whose default unit is the second, rounded up to whole ones. */
  seconds(): number {
    return Math.ceil(this.time('s') / 1000);
  }

  size(): number {
    const what = 'a size such as 512 or 100k';
    const text = this.text(what);
    return parseSize(text) ?? this.#expected(what, text);
  }

  rest(): Word[] {
    const words = this.setting.args.slice(this.#next);
    this.#next = this.setting.args.length;
    return words;
  }

  /** The words that are left, as one text. */
  restText(): string {
    return this.rest()
      .map(({ text }) => text)
      .join(' ');
  }

  /** Refuses any word that nothing has read, so that no argument is ignored in silence. */
  finish(): void {
    if (this.more) this.fail(`the engine does not support '${this.text('')}' in '${this.setting.keyword}'`);
  }

  fail(message: string, hint?: string): never {
    throw new ConfigError(message, this.place, hint);
  }

  #expected(what: string, found: string, hint?: string): never {
    this.fail(`'${this.setting.keyword}' expects ${what}, not '${found}'`, hint);
  }
}
