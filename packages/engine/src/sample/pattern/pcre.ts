import { PatternError } from './error.ts';

type ByteSet = (byte: number) => boolean;

const setOf =
  (pattern: RegExp): ByteSet =>
  (byte) =>
    pattern.test(String.fromCharCode(byte));
const only =
  (wanted: number): ByteSet =>
  (byte) =>
    byte === wanted;
const allBut =
  (set: ByteSet): ByteSet =>
  (byte) =>
    !set(byte);
const isLetter = setOf(/[a-zA-Z]/);

const POSIX_CLASSES: Record<string, RegExp | undefined> = {
  alnum: /[a-zA-Z0-9]/,
  alpha: /[a-zA-Z]/,
  ascii: /[\0-\x7f]/,
  blank: /[ \t]/,
  cntrl: /[\0-\x1f\x7f]/,
  digit: /\d/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t-\r]/,
  upper: /[A-Z]/,
  word: /\w/,
  xdigit: /[0-9a-fA-F]/,
};
/** The capital letter means the opposite. */
const CLASS_ESCAPES: Record<string, RegExp | undefined> = {
  d: /\d/,
  w: /\w/,
  s: /[ \t-\r]/,
  h: /[ \t\xa0]/,
  v: /[\n-\r\x85]/,
};
const BYTE_ESCAPES: Record<string, number | undefined> = { a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 };
/** A lookahead would leave the newline out of the match, but would rule out V8's linear-time matcher. */
const END_OR_LAST_NEWLINE = '(?:\\n?$)';
const OUTER_ESCAPES: Record<string, string | undefined> = {
  A: '^',
  z: '$',
  Z: END_OR_LAST_NEWLINE,
  b: '\\b',
  B: '\\B',
  E: '',
  N: '[^\\n]',
  R: '(?:\\r\\n|[\\n-\\r\\x85])',
};

/**
 * Rewrites a PCRE pattern over bytes as the source of a RegExp without flags. Every character test is spelled out as
 * a set of bytes, since JavaScript's `i`, `.` and `\s` treat the bytes above 127 as Unicode letters and spaces.
 */
class Translator {
  #rest: string;
  #flags: string;
  readonly #outerFlags: string[] = [];
  readonly #groupNames: (string | undefined)[] = [];
  /** What was written last, if it matches exactly one byte. */
  #lastSet: string | undefined;

  constructor(pattern: string, ignoreCase: boolean) {
    this.#rest = pattern;
    this.#flags = ignoreCase ? 'i' : '';
  }

  translate(): string {
    let source = '';
    while (this.#rest !== '') {
      if (this.#flags.includes('x') && this.#take(/^(?:[ \t-\r]|#.*)/)) continue;
      source += this.#quantifier() ?? this.#element();
    }
    return source;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.#rest);
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  #quantifier(): string | undefined {
    const match = this.#take(/^([*+?]|\{\d+(?:,(\d*))?\})([?+]?)/);
    if (!match) return undefined;
    const [whole, count, most, mode] = match;
    if (mode !== '+') return (mode === '?') === this.#flags.includes('U') ? count : `${count}?`;
    const unbounded = count === '*' || count === '+' || most === '';
    return unbounded && this.#lastSet ? `${count}(?!${this.#lastSet})` : unsupported(whole);
  }

  #element(): string {
    this.#lastSet = undefined;
    const multiline = this.#flags.includes('m');
    if (this.#take(/^\|/)) return '|';
    if (this.#take(/^\^/)) return multiline ? '(?:^|(?<=\\n)(?!$))' : '^';
    if (this.#take(/^\$/)) return multiline ? '(?=\\n|$)' : END_OR_LAST_NEWLINE;
    if (this.#take(/^\./)) return this.#write(allBut(only(this.#flags.includes('s') ? -1 : 10)));
    if (this.#take(/^\[/)) return this.#class();
    if (this.#take(/^\(/)) return this.#openGroup();
    if (this.#take(/^\)/)) {
      this.#flags = this.#outerFlags.pop() ?? '';
      return ')';
    }
    const quoted = this.#take(/^\\Q(.*?)(?:\\E|$)/s);
    if (quoted) return [...quoted[1]].map((char) => this.#write(this.#folded(only(char.charCodeAt(0))))).join('');
    const outer = this.#rest[0] === '\\' ? OUTER_ESCAPES[this.#rest[1]] : undefined;
    if (outer === undefined) return this.#backReference() ?? this.#write(this.#folded(asSet(this.#member())));
    this.#rest = this.#rest.slice(2);
    return outer;
  }

  #openGroup(): string {
    if (this.#take(/^\?#[^)]*\)/)) return '';
    const options = this.#take(/^\?([imsxU]*)(?:-([imsxU]*))?([:)])/);
    if (options?.[3] !== ')') this.#outerFlags.push(this.#flags);
    if (options) {
      this.#flags = [...this.#flags, ...options[1]].filter((flag) => !options[2]?.includes(flag)).join('');
      return options[3] === ':' ? '(?:' : '';
    }
    const lookaround = this.#take(/^\?<?[=!]/);
    if (lookaround) return `(${lookaround[0]}`;
    const named = this.#take(/^\?(?:P?<(\w+)>|'(\w+)')/);
    if (!named && /^[?*]/.test(this.#rest)) unsupported(`(${this.#rest.slice(0, 2)}`);
    this.#groupNames.push(named?.[1] ?? named?.[2]);
    return '(';
  }

  #backReference(): string | undefined {
    const match = this.#take(/^\\(?:([1-9])(?!\d)|g\{?(-?\d+)\}?|k[<{'](\w+)[>}'])/);
    if (!match) return undefined;
    const stated = match[3] ? this.#groupNames.indexOf(match[3]) + 1 : Number(match[1] ?? match[2]);
    const group = stated < 0 ? this.#groupNames.length + 1 + stated : stated;
    if (group < 1 || group > this.#groupNames.length) throw new PatternError(`'${match[0]}' names no earlier group`);
    if (this.#flags.includes('i')) throw new PatternError('the engine cannot ignore case in a back reference');
    return `(?:\\${group})`;
  }

  #class(): string {
    const negated = this.#take(/^\^/);
    const sets: ByteSet[] = [];
    do {
      if (this.#rest === '') throw new PatternError("a '[' is never closed");
      sets.push(this.#posixClass() ?? this.#range());
    } while (!this.#take(/^\]/));
    const union = this.#folded((byte) => sets.some((set) => set(byte)));
    return this.#write(negated ? allBut(union) : union);
  }

  #posixClass(): ByteSet | undefined {
    const match = this.#take(/^\[:(\^?)(\w+):\]/);
    if (!match) return undefined;
    const set = setOf(POSIX_CLASSES[match[2]] ?? unsupported(match[0]));
    return match[1] ? allBut(set) : set;
  }

  #range(): ByteSet {
    const first = this.#member();
    if (typeof first !== 'number' || !this.#take(/^-(?=[^\]])/)) return asSet(first);
    const last = this.#member();
    if (typeof last !== 'number' || last < first) throw new PatternError('a range in a class is out of order');
    return (byte) => byte >= first && byte <= last;
  }

  /** One byte, or a class such as `\d`. */
  #member(): number | ByteSet {
    const code = this.#take(/^\\(?:x\{0*([\da-fA-F]{1,2})\}|x(?!\{)([\da-fA-F]{0,2})|([0-3][0-7]{2}|[0-7]{1,2}))/);
    if (code) return code[3] ? Number.parseInt(code[3], 8) : Number.parseInt(`0${code[1] ?? code[2]}`, 16);
    const control = this.#take(/^\\c([ -~])/);
    if (control) return control[1].toUpperCase().charCodeAt(0) ^ 64;
    const [whole, escaped, char] = this.#take(/^(\\?)(.)/s) as RegExpExecArray;
    if (whole === '\\') throw new PatternError("it ends in a '\\'");
    if (!escaped || !/[a-zA-Z]/.test(char)) return char.charCodeAt(0);
    const members = CLASS_ESCAPES[char.toLowerCase()];
    if (members) return char in CLASS_ESCAPES ? setOf(members) : allBut(setOf(members));
    return BYTE_ESCAPES[char] ?? unsupported(whole);
  }

  #folded(set: ByteSet): ByteSet {
    return this.#flags.includes('i') ? (byte) => set(byte) || (set(byte ^ 32) && isLetter(byte)) : set;
  }

  #write(set: ByteSet): string {
    const spell = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;
    let members = '';
    for (let byte = 0; byte < 256; byte++) {
      if (!set(byte)) continue;
      const first = byte;
      while (byte < 255 && set(byte + 1)) byte++;
      members += byte === first ? spell(first) : `${spell(first)}-${spell(byte)}`;
    }
    this.#lastSet = members.length === spell(0).length ? members : `[${members}]`;
    return this.#lastSet;
  }
}

function asSet(member: number | ByteSet): ByteSet {
  return typeof member === 'number' ? only(member) : member;
}

function unsupported(construct: string): never {
  throw new PatternError(`the engine does not support '${construct}'`);
}

export function translatePcre(pattern: string, ignoreCase: boolean): string {
  return new Translator(pattern, ignoreCase).translate();
}
