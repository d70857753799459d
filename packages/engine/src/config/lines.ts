/** One word as written, with its quotes and escapes. `start` is an offset into its line. */
export interface Token {
  readonly raw: string;
  readonly start: number;
}

/** `text + ending` of all lines gives the file back, byte for byte. */
export interface Line {
  readonly number: number;
  readonly text: string;
  readonly ending: '\n' | '\r\n' | '';
  readonly tokens: readonly Token[];
  /** Where HAProxy stops reading: at a `#`, or at a stray carriage return. */
  readonly commentStart: number | undefined;
  /** Where a quote opens that is never closed. The last token then runs to the end of the line. */
  readonly openQuote: number | undefined;
}

export const BYTE_ORDER_MARK = '\xef\xbb\xbf';

const BLANKS = ' \t\v\f';
const SPACES = /[ \t\v\f]*/y;
/** Characters that neither end a word nor quote anything. */
const ORDINARY = /[^ \t\v\f\r#\\'"]*/y;
/** After a backslash these stand for themselves. */
export const ESCAPABLE = ' #\\\'"';

/** Cuts a file's Latin-1 text into lines and words. It needs no environment, and loses nothing. */
export function parseLines(text: string): Line[] {
  const lines: Line[] = [];
  for (let start = 0; start < text.length; ) {
    const feed = text.indexOf('\n', start);
    const next = feed < 0 ? text.length : feed + 1;
    const ending = feed < 0 ? '' : text[feed - 1] === '\r' ? '\r\n' : '\n';
    lines.push(parseLine(text.slice(start, next - ending.length), lines.length + 1, ending));
    start = next;
  }
  return lines;
}

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

/** Where the word that starts at `start` ends, and where a quote opens in it that is never closed. */
function scanWord(text: string, start: number): { end: number; openQuote: number | undefined } {
  let openQuote: number | undefined;
  for (let at = skip(ORDINARY, text, start); ; at++) {
    if (at === text.length || text[at] === '\r') return { end: at, openQuote };
    const character = text[at];
    const quote = openQuote === undefined ? undefined : text[openQuote];
    if (character === quote) openQuote = undefined;
    else if (character === '\\' && quote !== "'" && at + 1 < text.length && ESCAPABLE.includes(text[at + 1])) at++;
    else if (quote) continue;
    else if (character === '"' || character === "'") openQuote = at;
    else if (character === '#' || BLANKS.includes(character)) return { end: at, openQuote };
  }
}

// Node 26 compiles the two loops wrongly if they stand in one function, and words then swallow the rest of their line.
function parseLine(text: string, number: number, ending: Line['ending']): Line {
  const tokens: Token[] = [];
  let at = number === 1 && text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  let openQuote: number | undefined;
  for (;;) {
    const start = skip(SPACES, text, at);
    if (start === text.length || text[start] === '#' || text[start] === '\r') {
      return { number, text, ending, tokens, commentStart: start < text.length ? start : undefined, openQuote };
    }
    ({ end: at, openQuote } = scanWord(text, start));
    tokens.push({ raw: text.slice(start, at), start });
  }
}
