import { ESCAPABLE } from './lines.ts';
import type { Place, Word } from './model.ts';

export interface Variables {
  lookUp(name: string): string | undefined;
  /** Leave a variable that is not set as it is written, instead of making it empty. */
  readonly keepUnset: boolean;
}

/** A word that cannot be read. `offset` counts from its start. */
export class WordError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly hint?: string,
  ) {
    super(message);
  }
}

const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const VARIABLE = /\$(?:(\.?[A-Za-z_]\w*)|\{(\.?[A-Za-z_]\w*)(\[\*\])?(?:-([^}]*))?\})/y;

/** Resolves quotes, escapes and variables. `"${NAME[*]}"` can make several words of one. Throws a WordError. */
export function resolveWord(raw: string, place: Place, variables: Variables): Word[] {
  if (!/["'\\]/.test(raw)) return [{ text: raw, place, raw }];
  const words = new WordList(raw, place);
  let quote: string | undefined;
  for (let at = 0; at < raw.length; ) {
    const character = raw[at];
    if (character === quote || (!quote && (character === '"' || character === "'"))) {
      quote = quote ? undefined : character;
      at++;
    } else if (character === '\\' && quote !== "'") {
      const [text, length] = readEscape(raw, at, quote === '"');
      words.add(text, at);
      at += length;
    } else if (character === '$' && quote === '"') {
      at += expandVariable(raw, at, variables, words);
    } else {
      words.add(character, at++);
    }
  }
  return words.finish(/(?<!\\)["']$/.test(raw) ? raw.length - 1 : raw.length);
}

/** What a backslash and its sequel stand for, and how long they are. One that escapes nothing stays. */
function readEscape(raw: string, at: number, inDoubleQuotes: boolean): [string, number] {
  const next = raw[at + 1];
  if (next === undefined) return ['\\', 1];
  if (ESCAPABLE.includes(next) || (next === '$' && inDoubleQuotes)) return [next, 2];
  if (next in CONTROLS) return [CONTROLS[next], 2];
  if (next !== 'x') return ['\\', 1];
  const digits = raw.slice(at + 2, at + 4);
  if (!/^[\da-f]{2}$/i.test(digits)) throw new WordError("'\\x' needs two hexadecimal digits", at, "write '\\\\x'");
  return [String.fromCharCode(Number.parseInt(digits, 16)), 4];
}

function expandVariable(raw: string, at: number, variables: Variables, words: WordList): number {
  VARIABLE.lastIndex = at;
  const match = VARIABLE.exec(raw);
  if (!match) {
    const hint = "a variable is $NAME, ${NAME} or ${NAME-default}; for a dollar sign, write '\\$' or use single quotes";
    throw new WordError("this '$' inside double quotes starts no variable", at, hint);
  }
  const [written, bare, braced, spread, fallback] = match;
  const name = bare ?? braced;
  const known = variables.lookUp(name);
  if (known === undefined && name.startsWith('.')) {
    throw new WordError(`unknown pseudo-variable '${name}'`, at, 'there are .FILE, .LINE and .SECTION');
  }
  const value = known ?? fallback;
  if (value === undefined) words.unset = true;
  const text = value ?? (variables.keepUnset ? written : '');
  for (const [index, part] of (spread ? text.split(/\s+/) : [text]).entries()) {
    if (index > 0) words.endWord(at);
    words.add(part, at);
  }
  return written.length;
}

class WordList {
  unset = false;
  readonly #words: Word[] = [];
  #text = '';
  #columns: number[] = [];

  constructor(
    readonly raw: string,
    readonly place: Place,
  ) {}

  add(text: string, offset: number): void {
    this.#text += text;
    for (let count = text.length; count > 0; count--) this.#columns.push(this.place.column + offset);
  }

  endWord(offset: number): void {
    const { raw, place } = this;
    const word = { text: this.#text, place, raw, columns: [...this.#columns, place.column + offset] };
    this.#words.push(this.unset ? { ...word, unset: true } : word);
    this.#text = '';
    this.#columns = [];
  }

  finish(offset: number): Word[] {
    this.endWord(offset);
    return this.#words;
  }
}

/** Where the character at `offset` of a word's resolved text is written. The text's length gives its end. */
export function placeIn(word: Word, offset: number): Place {
  if (word.raw === undefined) return word.place;
  const within = Math.max(0, Math.min(offset, word.text.length));
  return { ...word.place, column: word.columns?.[within] ?? word.place.column + within };
}

/** The part of a word from `start` to `end`, which still knows its columns. */
export function sliceWord(word: Word, start: number, end = word.text.length): Word {
  const place = placeIn(word, start);
  const raw = word.raw?.slice(place.column - word.place.column, placeIn(word, end).column - word.place.column);
  return { ...word, text: word.text.slice(start, end), place, raw, columns: word.columns?.slice(start, end + 1) };
}

/** The plainest spelling that HAProxy reads back as exactly this one word. */
export function quoteWord(text: string): string {
  if (/^[^\x00-\x20\x7f"'\\#]+$/.test(text)) return text;
  if (/["\\$]/.test(text) && !/[\x00-\x1f\x7f']/.test(text)) return `'${text}'`;
  const escaped = text.replace(/["\\$]|[\x00-\x1f\x7f]/g, (character) => {
    if ('"\\$'.includes(character)) return `\\${character}`;
    const letter = Object.keys(CONTROLS).find((key) => CONTROLS[key] === character);
    return `\\${letter ?? `x${character.charCodeAt(0).toString(16).padStart(2, '0')}`}`;
  });
  return `"${escaped}"`;
}
