import { quoteItem } from '../items.ts';
import type { FormatRule } from '../rule.ts';

export const noUniqueId: FormatRule = {
  name: 'no-unique-id',
  severity: 'warning',
  summary: 'The format reads the unique ID in a frontend that builds none.',
  explanation: '`%ID` and `%[unique-id]` have a value only where there is a `unique-id-format`.',
  example: { bad: '%ci %ID', good: '%ci %rt', context: { hasUniqueId: false } },
  *check(subject) {
    if (subject.hasUniqueId !== false) return;
    for (const item of subject.values) {
      if (item.kind === 'tag' ? item.name !== 'ID' : item.expression.fetch.name !== 'unique-id') continue;
      yield {
        message: `${quoteItem(subject, item)} is always empty: the frontend has no unique-id-format`,
        span: item.span,
        help: "Add 'unique-id-format %[uuid]'.",
      };
    }
  },
};
