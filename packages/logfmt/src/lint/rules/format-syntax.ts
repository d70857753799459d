import type { FormatRule } from '../rule.ts';

export const formatSyntax: FormatRule = {
  name: 'format-syntax',
  severity: 'error',
  summary: 'The format cannot be parsed.',
  explanation:
    'Every `%` begins an item: `%(name){flags}tag` or `%(name){flags}[expression]`. A percent sign is `%%`, also in a URL.',
  example: { bad: '%ci used 100%', good: '%ci used 100%%' },
  check: ({ format }) => format.faults,
};
