import { didYouMean, type Findings, type Subject } from './diagnostics.ts';
import type { Environment } from './environment.ts';
import { LIMITS } from './limits.ts';
import { BYTE_ORDER_MARK, type Line, parseLines } from './lines.ts';
import type { Diagnostic, Source, Word } from './model.ts';
import { ConditionError, holds } from './predicates.ts';
import { whyUnreadable } from './sources.ts';
import { quoted, toBytes, toText } from './text.ts';
import { resolveWord, WordError } from './words.ts';

interface Block {
  readonly opener: Word;
  /** `waiting` for a branch that holds, `reading` it, or `done` with the block. */
  state: 'waiting' | 'reading' | 'done';
  sawElse: boolean;
}

const BRANCHING = ['.if', '.elif', '.else', '.endif'];
const MESSAGES: Record<string, Diagnostic['severity'] | undefined> = {
  '.diag': undefined,
  '.notice': 'notice',
  '.warning': 'warning',
  '.alert': 'error',
};

/** Turns one file into the lines of words that count: variables expanded, and `.if` blocks decided. */
export class Preprocessor {
  readonly #blocks: Block[] = [];

  constructor(
    readonly source: Source,
    readonly environment: Environment,
    readonly findings: Findings,
    readonly currentSection: () => string,
  ) {}

  /** Lazy, since a `setenv` line must take effect before the next line is expanded. */
  *lines(): Generator<Word[]> {
    const lines = parseLines(this.source.text);
    if (!this.#checkFile(lines)) return;
    for (const line of lines) {
      const words = this.#resolve(line);
      if (!words?.[0]?.text) continue;
      if (BRANCHING.includes(words[0].text)) this.#branch(words);
      else if (!this.#reading) continue;
      else if (words[0].text.startsWith('.')) this.#message(words);
      else yield untilEmpty(words);
    }
    for (const { opener } of this.#blocks)
      this.findings.error('conditional-block', opener, "this '.if' has no '.endif'");
  }

  get #reading(): boolean {
    return (this.#blocks.at(-1)?.state ?? 'reading') === 'reading';
  }

  #at(line: number, offset: number): Subject {
    return { place: { file: this.source.file, line, column: offset + 1 } };
  }

  #checkFile(lines: readonly Line[]): boolean {
    const { findings, source } = this;
    const unreadable = whyUnreadable(source.text);
    if (unreadable) {
      findings.error('encoding', this.#at(1, 0), `the file ${unreadable}`, 'save it as UTF-8 with LF line endings');
      return false;
    }
    if (source.encoding || source.text.startsWith(BYTE_ORDER_MARK)) {
      const what = source.encoding ? 'is UTF-16' : 'starts with a byte order mark';
      findings.warning('encoding', this.#at(1, 0), `the file ${what}, which HAProxy refuses`, 'save it as plain UTF-8');
    }
    const last = lines.at(-1);
    if (last?.ending === '') {
      const message = 'the last line has no line feed, so HAProxy takes the file for truncated';
      findings.error(
        'missing-final-newline',
        this.#at(last.number, last.text.length),
        message,
        'end it with a newline',
      );
    }
    return true;
  }

  #resolve({ number, text, tokens, openQuote }: Line): Word[] | undefined {
    const { findings } = this;
    if (text.length > LIMITS.lineBytes) {
      findings.error('limit', this.#at(number, 0), `the line is longer than ${LIMITS.lineBytes} bytes`);
      return undefined;
    }
    if (openQuote !== undefined) {
      const hint = `close it, or write \\${text[openQuote]} for the character itself`;
      findings.error('syntax', this.#at(number, openQuote), 'this quote is never closed', hint);
      return undefined;
    }
    // A condition has to be decided, so it sees the variables as they are.
    const keepUnset = this.environment.keepUnset && !tokens[0]?.raw.startsWith('.');
    const variables = { keepUnset, lookUp: (name: string) => this.#variable(name, number) };
    const words: Word[] = [];
    for (const { raw, start } of tokens) {
      try {
        for (const word of resolveWord(raw, this.#at(number, start).place, variables)) words.push(word);
      } catch (error) {
        if (!(error instanceof WordError)) throw error;
        findings.error('syntax', this.#at(number, start + error.offset), error.message, error.hint);
        return undefined;
      }
    }
    if (words.length > LIMITS.words) {
      const hint = "repeat the line for the rest, or load an ACL's patterns from a file with -f";
      findings.error('limit', words[LIMITS.words], `a line may have at most ${LIMITS.words} words`, hint);
      words.length = LIMITS.words;
    }
    return words;
  }

  #variable(name: string, line: number): string | undefined {
    if (name === '.FILE') return toBytes(this.source.file);
    if (name === '.LINE') return String(line);
    return name === '.SECTION' ? this.currentSection() : this.environment.env.get(name);
  }

  #branch([directive, ...rest]: Word[]): void {
    const fail = (message: string): void => this.findings.error('conditional-block', directive, message);
    const { text } = directive;
    if (text === '.if') {
      if (this.#blocks.length === LIMITS.nesting) fail(`'.if' blocks are nested more than ${LIMITS.nesting} deep`);
      const state = this.#reading ? this.#decide(directive, rest) : 'done';
      this.#blocks.push({ opener: directive, state, sawElse: false });
      return;
    }
    const block = this.#blocks.at(-1);
    if (text !== '.elif' && rest[0]?.text) fail(`'${text}' takes no argument`);
    if (!block) fail(`this '${text}' has no '.if'`);
    else if (text === '.endif') this.#blocks.pop();
    else if (block.sawElse) fail(`'${text}' cannot follow '.else'`);
    else {
      block.sawElse = text === '.else';
      if (block.state !== 'waiting') block.state = 'done';
      else block.state = block.sawElse ? 'reading' : this.#decide(directive, rest);
    }
  }

  #decide(directive: Word, condition: Word[]): Block['state'] {
    try {
      return holds(condition.map(({ text }) => text).join(' '), this.environment) ? 'reading' : 'waiting';
    } catch (error) {
      if (!(error instanceof ConditionError)) throw error;
      this.findings.error('conditional-block', condition[0] ?? directive, error.message);
      return 'done';
    }
  }

  #message([directive, message, extra]: Word[]): void {
    const { findings } = this;
    const severity = MESSAGES[directive.text];
    if (!(directive.text in MESSAGES)) {
      const hint = didYouMean(directive.text, [...BRANCHING, ...Object.keys(MESSAGES)]);
      findings.error('unknown-keyword', directive, `unknown directive ${quoted(directive.text)}`, hint);
    } else if (extra?.text) {
      findings.error('bad-argument', extra, `'${directive.text}' takes one message`, 'put it in quotes');
    } else if (severity) {
      findings.report(severity, 'user-message', directive, toText(message?.text ?? ''));
    }
  }
}

/** HAProxy takes an empty word for the end of the line. */
function untilEmpty(words: Word[]): Word[] {
  const empty = words.findIndex(({ text }) => text === '');
  return empty < 0 ? words : words.slice(0, empty);
}
