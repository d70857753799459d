import { type Argument, type Call, type Expression, FormatError } from './tree.ts';

const NAME = /[\w.:+-]*/y;
const ESCAPES: Record<string, string> = { r: '\r', n: '\n', t: '\t', '\\': '\\', ' ': ' ', "'": "'", '"': '"' };

/** Parses a text that is one whole sample expression. Throws a `FormatError` if it is not. */
export function parseExpression(text: string): Expression {
  const expression = readExpression(text, 0);
  const { end } = expression.span;
  if (end < text.length) {
    const message = `unexpected '${text.slice(end)}' after '${text.slice(0, end)}'`;
    throw new FormatError({ message, span: { start: end, end: text.length } });
  }
  return expression;
}

/** Reads the expression at `start`, up to the first character that cannot continue it. */
export function readExpression(text: string, start: number): Expression {
  const fetch = readCall(text, start, 'fetch');
  const converters: Call[] = [];
  let end = fetch.span.end;
  while (text[end] === ',') {
    // HAProxy lets commas repeat, and lets them end a word.
    while (text[end] === ',') end++;
    if (end === text.length) break;
    const converter = readCall(text, end, 'converter');
    converters.push(converter);
    end = converter.span.end;
  }
  return { fetch, converters, span: { start, end } };
}

function readCall(text: string, start: number, role: 'fetch' | 'converter'): Call {
  NAME.lastIndex = start;
  const name = NAME.exec(text)?.[0] ?? '';
  if (!name) {
    throw new FormatError({
      message: `expected the name of a ${role}`,
      span: { start, end: Math.min(start + 1, text.length) },
      help: text[start] === ' ' ? 'Remove the space: an expression has none outside its arguments.' : undefined,
    });
  }
  const nameSpan = { start, end: start + name.length };
  if (text[nameSpan.end] !== '(') return { name, args: [], nameSpan, span: nameSpan };

  const args: Argument[] = [];
  let at = nameSpan.end;
  do {
    const argument = readArgument(text, at + 1);
    args.push(argument);
    at = argument.span.end;
  } while (text[at] === ',');
  if (text[at] !== ')') {
    throw new FormatError({
      message: `the arguments of '${name}' have no closing ')'`,
      span: { start: nameSpan.end, end: text.length },
      help: /["']/.test(text.slice(nameSpan.end)) ? 'Check that every quote in the arguments is closed.' : undefined,
    });
  }
  const isEmpty = at === nameSpan.end + 1;
  return { name, args: isEmpty ? [] : args, nameSpan, span: { start, end: at + 1 } };
}

/** Parentheses do not nest: only quotes protect a `,` or a `)`. A backslash does not. */
function readArgument(text: string, start: number): Argument {
  let value = '';
  let quote = '';
  let at = start;
  for (; at < text.length; at++) {
    const char = text[at];
    if (quote ? char === quote : char === '"' || char === "'") quote = quote ? '' : char;
    else if (char === '\\' && quote !== "'" && text[at + 1] in ESCAPES) value += ESCAPES[text[++at]];
    else if (!quote && (char === ',' || char === ')')) break;
    else value += char;
  }
  return { value, span: { start, end: at } };
}
