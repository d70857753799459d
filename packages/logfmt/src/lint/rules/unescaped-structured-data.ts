import { holdsPeerText, quoteItem } from '../items.ts';
import type { FormatRule } from '../rule.ts';

export const unescapedStructuredData: FormatRule = {
  name: 'unescaped-structured-data',
  severity: 'warning',
  summary: 'Text from a client can break RFC 5424 structured data.',
  explanation: 'In `log-format-sd`, a `"`, `\\` or `]` in a value must be escaped, which `+E` does.',
  example: { bad: '[http@1 uri=%{+Q}HU]', good: '[http@1 uri=%{+Q,+E}HU]', context: { use: 'log-format-sd' } },
  *check(subject) {
    if (subject.use !== 'log-format-sd') return;
    for (const item of subject.values) {
      if (item.options.E || !holdsPeerText(item, subject.release)) continue;
      yield {
        message: `${quoteItem(subject, item)} puts text from the client into structured data unescaped`,
        span: item.span,
        help: "Add the flag '+E', or begin the format with '%{+E}o'.",
      };
    }
  },
};
