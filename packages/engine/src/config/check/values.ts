import type { Capture } from '../catalog/syntax.ts';
import { VALUES } from '../catalog/values.ts';
import { checkName } from '../names.ts';
import { quoted } from '../text.ts';
import { parseSize, parseTime } from '../units.ts';
import { checkAddress } from './addresses.ts';
import { Argument, requireRelease } from './argument.ts';
import type { Context } from './context.ts';
import { regexFault } from './regex.ts';
import { checkTableData } from './tables.ts';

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

const RANGES = /^\d+(?:-\d+)?(?:,\d+(?:-\d+)?)*$/;

/** `1-2,5:10`: the lines to send, of so many. */
function checkSampling(argument: Argument): void {
  const [list, size] = argument.word.text.split(':');
  const ranges = rangesOf(list).sort(([a], [b]) => a - b);
  const isSound = ([low, high]: number[], index: number): boolean =>
    low > (ranges[index - 1]?.[1] ?? 0) && low <= high && high <= Number(size);
  if (!ranges.every(isSound))
    argument.expected('ranges that do not overlap, and the size that they lie in, such as 1-2,5:10');
}

function rangesOf(list: string): [low: number, high: number][] {
  return list.split(',').map((range) => {
    const [low, high = low] = range.split('-').map(Number);
    return [low, high];
  });
}

function listOf(type: string): (argument: Argument) => void {
  return (argument) => {
    for (const part of argument.parts()) part.oneOf(VALUES[type], 'a known option');
  };
}

function checkVariable(argument: Argument): void {
  argument.matches(VARIABLE, A_VARIABLE);
  for (const condition of argument.parts().slice(1)) condition.oneOf(VALUES['variable-condition'], 'a condition');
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
  codes(argument) {
    const { text } = argument.word;
    if (RANGES.test(text) && rangesOf(text).every(([low, high]) => low <= high)) return;
    argument.expected('status codes such as 200,300-399');
  },
  counter: (argument) => argument.matches(/^\d*$/, 'the number of a counter'),
  'index-and-counter': (argument) => argument.matches(/^\d*,\d*$/, 'an index and a counter, such as (0,1)'),
  variable: checkVariable,
  sampling: checkSampling,
  'proxy-v2-option-list': listOf('proxy-v2-option'),
  'resolve-option-list': listOf('resolve-option'),
  'balance-factor'(argument) {
    const factor = Number.parseInt(argument.word.text, 10);
    if (factor && factor <= 100) argument.expected('0 or a percentage above 100');
  },
  node: (argument) => argument.matches(/^[\w.-]+$/, "a name of letters, digits, '.', '-' and '_'"),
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
  'address-and-port': ({ word, context }) => void checkAddress(context, word, { needsPort: true }),
  'datagram-address': ({ word, context }) => void checkAddress(context, word, { needsPort: true, datagrams: true }),
  'log-target'({ word, context }) {
    if (!/^(?:stdout$|stderr$|ring@|backend@)/.test(word.text)) checkAddress(context, word, { datagrams: true });
  },
};

/** Checks one argument against its type in the catalog. */
export function checkValue(context: Context, keyword: string, { type, label, word, since }: Capture): void {
  if (word.unset) return;
  const argument = new Argument(context, keyword, word);
  const number = /^(int|n)(?:(-?\d+)-(\d+))?$/.exec(type);
  if (type === 'literal') requireRelease(context, word, since);
  else if (number) checkNumber(argument, number);
  else if (type in VALUES && !context.mayBeLua(word.text)) argument.oneOf(VALUES[type], `a known ${label}`);
  else CHECKS[type]?.(argument);
}
