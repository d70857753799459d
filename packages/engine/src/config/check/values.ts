import type { Capture } from '../catalog/syntax.ts';
import { TABLE_DATA, VALUES } from '../catalog/values.ts';
import type { Word } from '../model.ts';
import { checkName } from '../names.ts';
import { quoted } from '../text.ts';
import { parseSize, parseTime } from '../units.ts';
import { sliceWord } from '../words.ts';
import { checkAddress } from './addresses.ts';
import type { Context } from './context.ts';
import { regexFault } from './regex.ts';

/** One argument of one keyword, and the ways to find fault with it. */
class Argument {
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

function requireRelease(context: Context, word: Word, since: string | undefined): void {
  if (!since || context.isAtLeast(since)) return;
  const message = `${quoted(word.text)} needs HAProxy ${since} or later, and the target is ${context.target}`;
  context.findings.error('unavailable-keyword', word, message);
}

function checkTime(argument: Argument, defaultUnit: 'ms' | 's', least = 0): void {
  const { text } = argument.word;
  const time = parseTime(text, defaultUnit);
  const [plain] = /^\d+(?:us|ms|s|m|h|d)?/.exec(text) ?? [];
  // Timers that count in seconds may exceed the limit that is set in milliseconds.
  if (time === undefined && text === plain && defaultUnit === 'ms') argument.expected('a time of at most 24 days');
  else if (time === undefined && text !== plain)
    argument.expected('a time such as 500ms or 30s', 'the units are us, ms, s, m, h and d');
  else if (time !== undefined && time < least) argument.expected('a time above zero');
  else if (text !== plain) argument.misread(`${plain}`);
}

/** `int` must be a whole number. `n` is read as far as its digits go, and as zero if it has none. Either may have a range. */
function checkNumber(argument: Argument, [, kind, least, most]: RegExpExecArray): void {
  const { text } = argument.word;
  const value = Number.parseInt(text, 10) || 0;
  const isWhole = /^[+-]?\d+$/.test(text);
  const inRange = least === undefined || (value >= Number(least) && value <= Number(most));
  const range = Number(most) >= 2 ** 31 - 1 ? `of at least ${least}` : `from ${least} to ${most}`;
  if (!inRange) argument.expected(`a number ${range}`);
  else if (!isWhole && kind === 'int') argument.expected('a whole number');
  else if (!isWhole) argument.misread(String(value));
}

function checkTableData(argument: Argument): void {
  const [, name, parameters] = /^([^(]*)(\(.*\))?/s.exec(argument.word.text) ?? [];
  const needsParameters = TABLE_DATA.withArguments.some((type) => type.split('@')[0] === name);
  if (needsParameters && !parameters) argument.expected(`${name}(${/^gp[ct]$/.test(name) ? '2' : '10s'}) or the like`);
  else argument.oneOf([...TABLE_DATA.plain, ...TABLE_DATA.withArguments], 'a data type', name);
}

const VARIABLE = /^(?:proc|p?sess|p?txn|p?req|p?res|check)\.[\w.]+(?:,|$)/;
const A_VARIABLE = "a variable such as txn.name, made of a scope and of letters, digits, '_' and '.'";

const CHECKS: Record<string, (argument: Argument) => void> = {
  time: (argument) => checkTime(argument, 'ms'),
  seconds: (argument) => checkTime(argument, 's'),
  interval: (argument) => checkTime(argument, 'ms', 1),
  size(argument) {
    if (parseSize(argument.word.text) === undefined) argument.expected('a size such as 512 or 100k');
  },
  octal: (argument) => argument.matches(/^[0-7]+$/, 'an octal mode such as 660'),
  network: (argument) => argument.matches(/^[\da-f.:]+(?:\/[\da-f.:]+)?$/i, 'an address or a network'),
  hex: (argument) => argument.matches(/^(?:[\da-f]{2})+$/i, 'pairs of hexadecimal digits'),
  codes: (argument) => argument.matches(/^\d+(?:-\d+)?(?:,\d+(?:-\d+)?)*$/, 'status codes such as 200,300-399'),
  counter: (argument) => argument.matches(/^\d*$/, 'the number of a counter'),
  'index-and-counter': (argument) => argument.matches(/^\d*,\d*$/, 'an index and a counter, such as (0,1)'),
  variable: (argument) => argument.matches(VARIABLE, A_VARIABLE),
  'variable-and-resolvers': (argument) => argument.matches(VARIABLE, A_VARIABLE),
  regex({ word, context }) {
    const fault = regexFault(word.text);
    if (fault) context.findings.error('bad-argument', word, `the regular expression ${quoted(word.text)} ${fault}`);
  },
  'acl-name'({ word, context }) {
    checkName(word, context.findings);
    if (word.text.toLowerCase() !== 'or') return;
    context.findings.error('bad-name', word, "an ACL cannot be named 'or', which conditions read as an operator");
  },
  'data-types'(argument) {
    for (const part of argument.parts()) checkTableData(part);
  },
  'init-methods'(argument) {
    for (const part of argument.parts())
      part.matches(/^(?:last|libc|none|[\d.]+|[\da-f:.]*:[\da-f:.]*)$/i, 'last, libc, none or an address');
  },
  address: ({ word, context }) => void checkAddress(context, word, {}),
  'log-target'({ word, context }) {
    if (!/^(?:stdout$|stderr$|ring@|backend@)/.test(word.text)) checkAddress(context, word, { datagrams: true });
  },
};

/** Checks one argument against its type in the catalog. */
export function checkValue(context: Context, keyword: string, { type, label, word, since }: Capture): void {
  if (word.unset) return;
  const argument = new Argument(context, keyword, word);
  const number = /^(int|n)(?:(\d+)-(\d+))?$/.exec(type);
  if (type === 'literal') requireRelease(context, word, since);
  else if (number) checkNumber(argument, number);
  else if (type in VALUES && !context.mayBeLua(word.text)) argument.oneOf(VALUES[type], `a known ${label}`);
  else CHECKS[type]?.(argument);
}
