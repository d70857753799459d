/** What a stick table may store, and the keys that it can take. */
import { canCast, type Expression, FormatError, parseExpression, typeOfExpression } from '@haproxyctl/logfmt';
import { TABLE_DATA } from '../catalog/values.ts';
import type { Word } from '../model.ts';
import { quoted } from '../text.ts';
import type { Argument } from './argument.ts';
import type { Context } from './context.ts';

const LONGEST_ARRAY = 100;
const KEY_TYPES = { ip: 'ipv4', ipv6: 'ipv6', integer: 'sint', string: 'str', binary: 'bin' } as const;

/** One entry of a `store` list. */
export function checkTableData(argument: Argument): void {
  const [, name, parameters] = /^([^(]*)(?:\((.*)\))?/s.exec(argument.word.text) ?? [];
  if (!TABLE_DATA.withArguments.some((type) => type.split('@')[0] === name)) {
    if (parameters && TABLE_DATA.plain.includes(name)) argument.expected(`${name} without parentheses`);
    else argument.oneOf([...TABLE_DATA.plain, ...TABLE_DATA.withArguments], 'a data type', name);
    return;
  }
  const example = name === 'gpc_rate' ? ['2', '10s'] : [name.endsWith('_rate') ? '10s' : '2'];
  const values = parameters?.split(',') ?? [];
  const count = /^gp[ct](_rate)?$/.test(name) ? Number.parseInt(values[0], 10) : 1;
  if (!example.every((_, index) => /^\d/.test(values[index] ?? '')))
    argument.expected(`${name}(${example}) or the like`);
  else if (count < 1 || count > LONGEST_ARRAY) argument.expected(`an array of 1 to ${LONGEST_ARRAY} values`);
  else argument.oneOf(TABLE_DATA.withArguments, 'a data type', name);
}

/** An array, and a single value that it would replace, if these `store` lists have both. */
export function clashingData(lists: readonly Word[]): [array: string, single: string] | undefined {
  const names = lists.flatMap(({ text }) => text.replace(/\([^)]*\)/g, '').split(','));
  const arrayOf = (name: string): string => name.replace(/^(gp[ct])[01]/, '$1');
  const single = names.find((name) => arrayOf(name) !== name && names.includes(arrayOf(name)));
  return single === undefined ? undefined : [arrayOf(single), single];
}

export function checkKey(context: Context, key: Word, table: string): void {
  const args = context.table(table)?.args ?? [];
  const kind = args[args.findLastIndex(({ text }) => text === 'type') + 1]?.text;
  const expression = key.unset ? undefined : soundExpression(key);
  if (!expression || !Object.hasOwn(KEY_TYPES, kind)) return;
  const type = typeOfExpression(expression, context.target);
  if (canCast(type, KEY_TYPES[kind as keyof typeof KEY_TYPES])) return;
  const message = `a sample of type ${type} cannot be a key of ${quoted(table)}, whose type is ${kind}`;
  context.findings.error('bad-expression', key, message, "give the table 'type string', or convert the sample");
}

/** One that cannot be read has been reported where it stands. */
function soundExpression({ text }: Word): Expression | undefined {
  try {
    return parseExpression(text);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
