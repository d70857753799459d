import { JSON_SAFE_ITEMS } from '../catalog/escapable.ts';
import { typeOfExpression } from '../catalog/samples.ts';
import { TAGS, type Tag, type TagField } from '../catalog/tags.ts';
import { parseExpression } from '../syntax/expression.ts';
import { printExpression } from '../syntax/print.ts';
import { isAtLeast, NEWEST_RELEASE, type Release } from '../syntax/releases.ts';
import { suggest } from '../syntax/suggest.ts';
import { FormatError } from '../syntax/tree.ts';
import { checked, itemHead } from './builder.ts';

/** A field that a tag writes, or one of your own: `{ name: 'user', expression: 'var(txn.user)' }`. */
export type FieldChoice = TagField | { readonly name: string; readonly expression: string };

export interface BuildOptions {
  /** `text` has spaces between the values. By default `text`. */
  readonly as?: 'text' | 'json' | 'cbor';
  readonly release?: Release;
  readonly mode?: 'http' | 'tcp';
}

const FIELD_NAMES: readonly TagField[] = [...new Set(TAGS.map(({ field }) => field))].sort();

/** `item` is what follows the flags: `ci`, or `[src]`. */
interface Field {
  readonly name: string;
  readonly item: string;
  readonly tag?: Tag;
}

const refusal = (name: string, message: string, help?: string): FormatError =>
  new FormatError({ message, span: { start: 0, end: name.length }, help });

/** A format that logs these fields so that they can be told apart again. Throws a `FormatError` if none can. */
export function buildFormat(choices: readonly FieldChoice[], options: BuildOptions = {}): string {
  const { as = 'text', release = NEWEST_RELEASE, mode = 'http' } = options;
  const fields = choices.map((choice) => resolve(choice, mode));
  if (fields.length === 0) throw refusal('', 'a format needs at least one field');
  const twice = fields.find(({ name }, index) => fields.findIndex((other) => other.name === name) < index);
  if (twice) throw refusal(twice.name, `the field '${twice.name}' is given twice`);

  let source: string;
  if (as === 'text') source = fields.map((field) => textItem(field, release)).join(' ');
  else if (isAtLeast(release, '3.0')) {
    source = [`%{+${as}}o`, ...fields.map(({ name, item }) => itemHead({ name }) + item)].join(' ');
  } else if (as === 'json') source = `{${fields.map((field) => jsonMember(field, release)).join(',')}}`;
  else throw refusal('', `HAProxy ${release} cannot write CBOR`, 'It came with 3.0.');
  return checked(source, { release, mode });
}

function resolve(choice: FieldChoice, mode: 'http' | 'tcp'): Field {
  if (typeof choice !== 'string') {
    const { name, expression } = choice;
    if (!/^[\w.@-]+$/.test(name))
      throw refusal(name, `'${name}' cannot name a field`, 'Use letters, digits and _ . @ -');
    return { name, item: `[${printExpression(parseExpression(expression))}]` };
  }
  // Of two tags for one field the first is the plainer, but HTTP has two more letters of termination state.
  const tags = TAGS.filter(({ field }) => field === choice);
  const tag = tags.at(choice === 'termination_state' && mode === 'http' ? -1 : 0);
  if (tag) return { name: choice, item: tag.name, tag };
  const guess = TAGS.find(({ name }) => name === choice.replace('%', ''))?.field ?? suggest(choice, FIELD_NAMES);
  throw refusal(
    choice,
    `unknown field '${choice}'`,
    guess ? `Did you mean '${guess}'?` : `The fields are ${FIELD_NAMES.join(', ')}.`,
  );
}

function isText({ item }: Field, release: Release): boolean {
  return ['str', 'bin', 'any'].includes(typeOfExpression(parseExpression(item.slice(1, -1)), release));
}

function textItem(field: Field, release: Release): string {
  const { tag, item } = field;
  if (tag?.type === 'date') return `[%${item}]`;
  // The first holds spaces and the second may be empty, but neither can hold a quote.
  if (item === 'r' || item === 'HQ') return `%{+Q}${item}`;
  const isFreeText = tag ? ['CC', 'CS', 'ID'].includes(item) : isText(field, release);
  return isFreeText ? `%{+Q,+E}${item}` : `%${item}`;
}

/** Numbers that are not always JSON numbers: `007`, `+1` after a redispatch, and `-` with no server. */
const QUOTED_NUMBERS = ['ms', 'rc', 'sp', 'bp'];

function jsonMember(field: Field, release: Release): string {
  const { name, tag, item } = field;
  if (!tag) return `"${name}":"%${isText(field, release) ? `${item.slice(0, -1)},json(utf8s)]` : item}"`;
  if (tag.type === 'number' && !QUOTED_NUMBERS.includes(item)) return `"${name}":%${item}`;
  const value = tag.untrusted ? JSON_SAFE_ITEMS[tag.name] : `%${item}`;
  if (value) return `"${name}":"${value}"`;
  const help = "Before 3.0, log each header as a field of your own, from an expression such as 'capture.req.hdr(0)'.";
  throw refusal(name, `HAProxy ${release} cannot escape '${name}' for JSON`, help);
}
