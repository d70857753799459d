import type { Release } from '../../syntax/releases.ts';
import { isValueItem, type ValueItem } from '../../syntax/tree.ts';
import { capturedBy, holdsPeerText, isEncoded, isQuotable, quoteItem, tagOf } from '../items.ts';
import type { FormatRule, Report, Subject } from '../rule.ts';

/** The item shows where it begins and ends, by quotes, braces or a fixed width. */
function isDelimited(item: ValueItem): boolean {
  const tag = tagOf(item);
  if (isEncoded(item) || (item.options.Q && isQuotable(item)) || (item.options.X && tag?.hex)) return true;
  return tag !== undefined && (tag.type === 'date' || ['hr', 'hs', 'ts', 'tsc', 'ms'].includes(tag.name));
}

function* touchingItems(subject: Subject): Iterable<Report> {
  const items = subject.format.items.filter(({ kind }) => kind !== 'defaults');
  for (const [index, second] of items.entries()) {
    const first = items[index - 1];
    if (!first || !isValueItem(first) || !isValueItem(second) || isDelimited(first) || isDelimited(second)) continue;
    // A query or a path brings its own first character.
    if (second.kind === 'tag' && ['HQ', 'HP', 'HPO', 'HU'].includes(second.name)) continue;
    if (second.kind === 'expression' && second.expression.fetch.name === 'capture.req.uri') continue;
    yield {
      message: `nothing separates ${quoteItem(subject, first)} from ${quoteItem(subject, second)}`,
      span: { start: first.span.start, end: second.span.end },
      help: 'Put a space or a sign between them, so that a reader can tell them apart.',
    };
  }
}

const mayHoldSpaces = (item: ValueItem, release: Release): boolean =>
  capturedBy(item) !== undefined && holdsPeerText(item, release) && !isDelimited(item);

/** One field with spaces can be found from both ends of the line. Two with only spaces around them cannot. */
function* spacedItems(subject: Subject): Iterable<Report> {
  const { source } = subject.format;
  const standsBare = ({ span }: ValueItem): boolean =>
    /^ *$/.test(source.charAt(span.start - 1) + source.charAt(span.end));
  const [first, ...others] = subject.values.filter((item) => mayHoldSpaces(item, subject.release) && standsBare(item));
  for (const item of others) {
    yield {
      message: `${quoteItem(subject, first)} and ${quoteItem(subject, item)} may both hold spaces, and cannot be told apart`,
      span: item.span,
      help: "Quote them with the flags '{+Q,+E}'.",
    };
  }
}

export const ambiguousFields: FormatRule = {
  name: 'ambiguous-fields',
  severity: 'warning',
  summary: 'Two fields of a log line cannot be told apart again.',
  explanation: '`%ci%cp` writes `10.0.0.180`. Two unquoted headers, each with spaces in it, run together likewise.',
  example: { bad: '%ci%cp', good: '%ci:%cp' },
  check: (subject) =>
    subject.isLog && !subject.format.encoding ? [...touchingItems(subject), ...spacedItems(subject)] : [],
};
