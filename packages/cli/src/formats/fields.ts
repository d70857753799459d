import { suggest, toBytes } from '@haproxyctl/engine/config';
import { EXAMPLE_VALUES, type FieldChoice, type LogValues, type TagField } from '@haproxyctl/logfmt';
import { UsageError } from '../support/errors.ts';

/** Reads `client_ip,status,user=%[var(txn.user),lower]`. The commas inside `%[…]` belong to the expression. */
export function parseFieldList(list: string): FieldChoice[] {
  return [...list.matchAll(/\s*([^,=]*)=%\[(.*?)\](?=\s*(?:,|$))|[^,]+/g)].flatMap(
    ([piece, name, expression]): FieldChoice | [] => {
      if (expression !== undefined) return { name, expression };
      if (!piece.includes('=')) return (piece.trim() as TagField) || [];
      throw new UsageError(`cannot read the field '${piece}'`, { hint: 'A field of your own is NAME=%[EXPRESSION].' });
    },
  );
}

/** Reads the `NAME=VALUE` words that change the example request. */
export function parseValues(assignments: readonly string[]): Partial<LogValues> {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [name, ...parts] = assignment.split('=');
      if (parts.length === 0) throw new UsageError(`--set takes NAME=VALUE, not '${assignment}'`);
      if (Object.hasOwn(EXAMPLE_VALUES, name))
        return [name, parseValue(name as keyof LogValues, toBytes(parts.join('=')))];
      const names = Object.keys(EXAMPLE_VALUES);
      const guess = suggest(name, names);
      const hint = guess ? `Did you mean '${guess}'?` : `The values are ${names.join(', ')}.`;
      throw new UsageError(`--set: there is no value '${name}'`, { hint });
    }),
  );
}

/** A value takes the type of the example that it replaces. */
function parseValue(name: keyof LogValues, text: string): LogValues[keyof LogValues] {
  const example = EXAMPLE_VALUES[name];
  if (Array.isArray(example)) return text === '' ? [] : text.split('|');
  if (typeof example === 'boolean') {
    if (text === 'true' || text === 'false') return text === 'true';
    throw new UsageError(`--set: ${name} takes true or false`);
  }
  if (typeof example !== 'number') return text === '' && (name === 'server' || name === 'request') ? undefined : text;
  const isDate = name.endsWith('_date');
  const number = isDate ? Date.parse(text) : /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
  if (!Number.isNaN(number)) return number;
  throw new UsageError(`--set: ${name} takes ${isDate ? 'a date, such as 2026-02-06T12:14:14Z' : 'a whole number'}`);
}
