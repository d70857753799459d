import { typeOfExpression } from '../../catalog/samples.ts';
import type { ValueItem } from '../../syntax/tree.ts';
import { isEncoded, isQuotable, quoteItem, tagOf } from '../items.ts';
import { jsonTemplate } from '../json-template.ts';
import type { FormatRule, Subject } from '../rule.ts';

/** Why the item is not always a JSON number. */
function whyNoNumber(item: ValueItem, { release, logsEarly }: Subject): string | undefined {
  if (item.kind === 'expression') {
    return ['sint', 'bool', 'any'].includes(typeOfExpression(item.expression, release)) ? undefined : 'is text';
  }
  const tag = tagOf(item);
  if (!tag) return undefined;
  if (tag.type !== 'number') return 'is text';
  if (tag.hex && item.options.X) return 'is hexadecimal';
  if (tag.name === 'ms') return 'has leading zeros';
  if ((tag.name === 'sp' || tag.name === 'bp') && !item.options.Q) return "is '-' when no server was reached";
  return tag.marked && tag.name !== 'rc' && logsEarly ? "begins with '+' under 'option logasap'" : undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export const invalidJson: FormatRule = {
  name: 'invalid-json',
  severity: 'warning',
  summary: 'A format that spells out JSON does not always write JSON.',
  explanation: 'Text needs one pair of quotes. So does a number that may be `-`, or begin with `+` or a zero.',
  example: { bad: '{"client":%ci,"status":%ST}', good: '{"client":"%ci","status":%ST}' },
  *check(subject) {
    const template = jsonTemplate(subject.format);
    if (!template) return;
    if (!isJson(template.skeleton)) {
      const span = { start: 0, end: subject.format.source.length };
      const help = "Check its commas, quotes and braces, or start from 'haproxyctl logfmt build --as json'.";
      yield { message: 'the text around the items is not valid JSON', span, help };
      return;
    }
    for (const [index, { item, inString }] of template.slots.entries()) {
      const [name, span] = [quoteItem(subject, item), item.span];
      const hasOwnQuotes = isQuotable(item) && (item.options.Q || isEncoded(item));
      if (inString && hasOwnQuotes) {
        yield { message: `${name} writes its own quotes inside a JSON string`, span, help: 'Keep one pair of quotes.' };
      }
      // In `%Ts.%ms` the milliseconds are a fraction, and their zeros are right.
      const isFraction = index > 0 && subject.format.source[span.start - 1] === '.';
      const reason = inString || hasOwnQuotes || isFraction || isEncoded(item) ? undefined : whyNoNumber(item, subject);
      if (reason)
        yield { message: `${name} ${reason}, and has no quotes in JSON`, span, help: 'Put quotes around it.' };
    }
  },
};
