import type { Word } from '../model.ts';
import { quoted } from '../text.ts';
import { sliceWord } from '../words.ts';
import type { Context } from './context.ts';

/** One argument of one keyword, and the ways to find fault with it. */
export class Argument {
  constructor(
    readonly context: Context,
    readonly keyword: string,
    readonly word: Word,
  ) {}

  expected(what: string, hint?: string): void {
    const message = `'${this.keyword}' expects ${what}, not ${quoted(this.word.text)}`;
    this.context.findings.error('bad-argument', this.word, message, hint);
  }

  matches(pattern: RegExp, what: string): void {
    if (!pattern.test(this.word.text)) this.expected(what);
  }

  /** HAProxy starts, but with another value than the one written. */
  misread(as: string): void {
    const message = `HAProxy reads ${quoted(this.word.text)} as ${as}`;
    this.context.findings.warning('bad-argument', this.word, message, `write ${as} if that is what you mean`);
  }

  oneOf(values: readonly string[], what: string, text = this.word.text): void {
    const entries = values.map((value) => value.split('@'));
    const entry = entries.find(([name]) => name === text);
    if (entry) {
      requireRelease(this.context, this.word, entry[1]);
      return;
    }
    const names = entries.map(([name]) => name);
    const near = /^\d+$/.test(text) ? undefined : this.context.didYouMean(text, names);
    this.expected(what, near ?? `it takes: ${names.join(', ')}`);
  }

  /** The parts of a list with commas, which a comma inside parentheses does not end. */
  parts(): Argument[] {
    return [...this.word.text.matchAll(/(?:\([^()]*\)|[^,])+/g)].map(
      ({ 0: part, index }) =>
        new Argument(this.context, this.keyword, sliceWord(this.word, index, index + part.length)),
    );
  }
}

export function requireRelease(context: Context, word: Word, since: string | undefined): void {
  if (!since || context.isAtLeast(since)) return;
  const message = `${quoted(word.text)} needs HAProxy ${since} or later, and the target is ${context.target}`;
  context.findings.error('unavailable-keyword', word, message);
}
