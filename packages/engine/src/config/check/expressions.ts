import {
  type Call,
  CONVERTERS,
  type Expression,
  checkExpression as expressionFaults,
  FETCHES,
  FormatError,
  type Place,
  parseExpression,
  parseFormat,
  type Span,
} from '@haproxyctl/logfmt';
import type { Section, Word } from '../model.ts';
import { quoted, toText } from '../text.ts';
import { sliceWord } from '../words.ts';
import type { Context } from './context.ts';
import { requireOwnTable, resolve, resolveServer } from './references.ts';

const OTHER_SIDE: Record<string, string | undefined> = { frontend: 'backend', backend: 'frontend' };

const within = (word: Word, { start, end }: Span): Word => sliceWord(word, start, end);

/** Checks an expression that is evaluated at one of `places`, or at an unknown one if there are none. */
export function checkExpression(context: Context, section: Section, word: Word, places: readonly Place[]): void {
  const expression = readExpression(context, word);
  if (expression) checkCalls(context, section, word, expression, places);
}

export function readExpression(context: Context, word: Word): Expression | undefined {
  if (word.unset) return undefined;
  try {
    return parseExpression(word.text);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    context.findings.error('bad-expression', within(word, error.span), toText(error.message), error.help);
    return undefined;
  }
}

/** Returns whether the expression is sound. */
export function checkCalls(
  context: Context,
  section: Section,
  word: Word,
  expression: Expression,
  places: readonly Place[],
): boolean {
  const faults = expressionFaults(expression, {
    release: context.target,
    places: places.length > 0 ? places : undefined,
  });
  for (const { span, message, help } of faults) {
    context.findings.error('bad-expression', within(word, span), toText(message), help);
  }
  checkNames(context, section, word, expression);
  return faults.length === 0;
}

/** logfmt judges a format's syntax, but cannot know which tables and backends there are. */
export function checkNamesInFormat(context: Context, section: Section, word: Word): void {
  if (word.unset || !word.text.includes('[')) return;
  for (const item of parseFormat(word.text, context.target).items) {
    if (item.kind === 'expression') checkNames(context, section, word, item.expression);
  }
}

function checkNames(context: Context, section: Section, word: Word, { fetch, converters }: Expression): void {
  if (context.isIdle(section)) return;
  for (const call of [fetch, ...converters]) {
    if (call.name.startsWith('lua.') && !context.mayBeLua(call.name)) {
      const message = `${quoted(call.name)} is unknown, since no script is loaded with 'lua-load'`;
      context.findings.error('bad-expression', within(word, call.nameSpan), message);
    }
    const { parameters = [], required = 0 } =
      (call === fetch ? FETCHES : CONVERTERS).find(call.name, context.target) ?? {};
    for (const [index, type] of parameters.entries()) {
      if (call.args[index]?.value) checkName(context, section, type, word, call.args[index]);
      else if (type === 'table' && index < required && section.kind !== 'defaults') {
        requireOwnTable(context, section, within(word, call.span), call.name);
      } else if (index < required && type === OTHER_SIDE[section.kind]) {
        const message = `in a ${section.kind}, ${quoted(call.name)} needs the name of a ${type}`;
        context.findings.error('bad-expression', within(word, call.span), message, `write ${call.name}(NAME)`);
      }
    }
  }
}

function checkName(context: Context, section: Section, type: string, word: Word, argument: Call['args'][number]): void {
  const name = { ...within(word, argument.span), text: argument.value };
  if (['table', 'frontend', 'backend', 'userlist'].includes(type)) resolve(context, type, name);
  else if (type === 'server' && section.kind !== 'defaults') resolveServer(context, section, name);
}
