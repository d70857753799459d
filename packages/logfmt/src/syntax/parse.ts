import { readExpression } from './expression.ts';
import { applyFlags } from './flags.ts';
import { isAtLeast, NEWEST_RELEASE, type Release } from './releases.ts';
import {
  type Encoding,
  type Flag,
  type Format,
  FormatError,
  type FormatItem,
  type Label,
  type Options,
  type SyntaxFault,
} from './tree.ts';

const LABEL_TYPES = ['str', 'sint', 'bool'];
const SPACES = / +/y;
const PLAIN_TEXT = /[^ %]+/y;
const TAG_NAME = /[A-Za-z0-9]+/y;
const PERCENT_HELP = "Write '%%' for a percent sign.";

/**
 * Parses a format, as it is once the config's own quotes and escapes are resolved. Never throws: what cannot be
 * parsed becomes an `invalid` item and a fault, and parsing goes on after it.
 */
export function parseFormat(source: string, release: Release = NEWEST_RELEASE): Format {
  return new FormatParser(source, release).parse();
}

class FormatParser {
  private readonly items: FormatItem[] = [];
  private readonly faults: SyntaxFault[] = [];
  private readonly source: string;
  private readonly release: Release;
  private defaults: Options = {};
  private encoding: Encoding | undefined;
  private at = 0;

  constructor(source: string, release: Release) {
    this.source = source;
    this.release = release;
  }

  parse(): Format {
    const { source, release, items, faults } = this;
    while (this.at < source.length) {
      const start = this.at;
      if (source[start] === ' ') items.push({ kind: 'space', text: this.take(SPACES), span: { start, end: this.at } });
      else if (source[start] !== '%') this.addText(start, this.take(PLAIN_TEXT));
      else this.readPercent();
    }
    return { source, release, items, faults, encoding: this.encoding };
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source)?.[0] ?? '';
    this.at += text.length;
    return text;
  }

  private addText(start: number, text: string): void {
    const last = this.items.at(-1);
    if (last?.kind !== 'text') this.items.push({ kind: 'text', text, span: { start, end: this.at } });
    else this.items.splice(-1, 1, { ...last, text: last.text + text, span: { start: last.span.start, end: this.at } });
  }

  private readPercent(): void {
    const start = this.at++;
    try {
      this.readItem(start);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.faults.push({ message: error.message, span: error.span, help: error.help });
      const next = this.source.indexOf('%', Math.max(error.span.end, start + 1));
      this.at = next < 0 ? this.source.length : next;
      this.items.push({ kind: 'invalid', text: this.source.slice(start, this.at), span: { start, end: this.at } });
    }
  }

  private readItem(start: number): void {
    const { source } = this;
    const label = source[this.at] === '(' && isAtLeast(this.release, '3.0') ? this.readLabel() : undefined;
    const flagsStart = this.at;
    const flags = source[this.at] === '{' ? this.readFlags() : [];
    const flagsSpan = this.at > flagsStart ? { start: flagsStart, end: this.at } : undefined;
    // `bin` counts on `%o` alone.
    const ownFlags = flags.filter(({ name }) => name !== 'bin');
    const options = applyFlags(this.defaults, ownFlags, this.release);

    if (source[this.at] === '[') {
      const expression = readExpression(source, this.at + 1);
      this.closeBracket(expression.span.end);
      this.items.push({
        kind: 'expression',
        label,
        flags,
        flagsSpan,
        options,
        expression,
        span: { start, end: this.at },
      });
    } else if (/[A-Za-z]/.test(source.charAt(this.at))) {
      const nameStart = this.at;
      const name = this.take(TAG_NAME);
      const span = { start, end: this.at };
      if (name === 'o') {
        this.setDefaults(applyFlags(this.defaults, flags, this.release));
        this.items.push({ kind: 'defaults', label, flags, flagsSpan, options: this.defaults, span });
      } else {
        const nameSpan = { start: nameStart, end: this.at };
        this.items.push({ kind: 'tag', label, flags, flagsSpan, options, name, nameSpan, span });
      }
    } else if (label || flagsSpan) {
      throw new FormatError({
        message: `'${source.slice(start, this.at)}' is not followed by a tag or an expression`,
        span: { start, end: this.at },
        help: source[this.at] === '(' ? 'The name comes before the flags: %(name){+Q}ci.' : PERCENT_HELP,
      });
    } else this.readPercentSign(start);
  }

  /** Before punctuation a lone `%` is dropped. Before a digit, a space or the end it is refused. */
  private readPercentSign(start: number): void {
    const next = this.source.charAt(this.at);
    if (/^[\d \t]?$/.test(next)) {
      const place = next === '' ? 'at the end of the format' : `before '${next}'`;
      throw new FormatError({ message: `a lone '%' ${place}`, span: { start, end: this.at }, help: PERCENT_HELP });
    }
    this.at++;
    this.addText(start, next);
  }

  private setDefaults(options: Options): void {
    this.defaults = options;
    this.encoding ??= options.json ? 'json' : options.cbor ? 'cbor' : undefined;
  }

  /** Steps over a bracketed part, and gives what is inside. */
  private readEnclosed(closer: string): string {
    const start = this.at;
    const end = this.source.indexOf(closer, start);
    if (end < 0) {
      const message = `'${this.source[start]}' has no closing '${closer}'`;
      throw new FormatError({ message, span: { start: start - 1, end: start + 1 }, help: PERCENT_HELP });
    }
    this.at = end + 1;
    return this.source.slice(start + 1, end);
  }

  private readLabel(): Label {
    const start = this.at;
    const [name, ...afterColon] = this.readEnclosed(')').split(':');
    const type = afterColon.join(':');
    const span = { start, end: this.at };
    if (afterColon.length > 0 && !LABEL_TYPES.includes(type)) {
      this.faults.push({ message: `unknown item type '${type}'`, span, help: 'The types are str, sint and bool.' });
    }
    return { name, type, span };
  }

  private readFlags(): Flag[] {
    const inside = this.at + 1;
    return [...this.readEnclosed('}').matchAll(/[^,]+/g)].map(({ 0: text, index }) => {
      const signAt = Math.max(text.lastIndexOf('+'), text.lastIndexOf('-'));
      return {
        skipped: text.slice(0, Math.max(signAt, 0)),
        sign: text.charAt(signAt) as Flag['sign'],
        name: text.slice(signAt + 1),
        span: { start: inside + index, end: inside + index + text.length },
      };
    });
  }

  private closeBracket(end: number): void {
    const found = this.source.charAt(end);
    if (found !== ']') {
      throw new FormatError({
        message: found ? `expected ']' after the expression, but found '${found}'` : "'%[' has no closing ']'",
        span: found ? { start: end, end: end + 1 } : { start: this.at, end },
        help: found === ')' ? `Parentheses do not nest: put quotes around an argument that holds ')'.` : undefined,
      });
    }
    this.at = end + 1;
  }
}
