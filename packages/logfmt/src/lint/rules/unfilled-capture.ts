import type { TagField } from '../../catalog/tags.ts';
import type { ValueItem } from '../../syntax/tree.ts';
import { capturedBy, quoteItem, tagOf } from '../items.ts';
import type { FormatRule, Subject } from '../rule.ts';

const PARTNERS: Partial<Record<TagField, TagField>> = {
  request_headers: 'response_headers',
  response_headers: 'request_headers',
  request_cookie: 'response_cookie',
  response_cookie: 'request_cookie',
};

/** `%hr %hs` and `%CC %CS` come with the standard format, where they wait for captures that may never be declared. */
function isStandardPair(item: ValueItem, { values }: Subject): boolean {
  const field = tagOf(item)?.field;
  return field !== undefined && values.some((other) => other.kind === 'tag' && tagOf(other)?.field === PARTNERS[field]);
}

export const unfilledCapture: FormatRule = {
  name: 'unfilled-capture',
  severity: 'warning',
  summary: 'The format reads a capture that nothing fills.',
  explanation:
    'Slots are numbered from 0, in the order of the captures in the frontend. The pairs `%hr %hs` and `%CC %CS` of the ' +
    'standard format are let be.',
  example: {
    bad: '%[capture.req.hdr(1)]',
    good: '%[capture.req.hdr(0)]',
    context: { captures: { request: ['host'], response: [], cookie: false } },
  },
  *check(subject) {
    const { captures } = subject;
    if (!captures) return;
    for (const item of subject.values) {
      if (isStandardPair(item, subject)) continue;
      const empty = `${quoteItem(subject, item)} is always empty`;
      if (tagOf(item)?.field.endsWith('_cookie') && !captures.cookie) {
        yield {
          message: `${empty}: no cookie is captured`,
          span: item.span,
          help: "Add 'capture cookie NAME len 32'.",
        };
      }
      const { side, index = 0 } = capturedBy(item) ?? {};
      if (!side || Number.isNaN(index) || (index >= 0 && index < captures[side].length)) continue;
      const count = captures[side].length;
      const reason = count === 0 ? `no ${side} header is captured` : `the last ${side} capture slot is ${count - 1}`;
      const help = `Add 'capture ${side} header NAME len 64' to the frontend. Slots are numbered from 0.`;
      yield { message: `${empty}: ${reason}`, span: item.span, help };
    }
  },
};
