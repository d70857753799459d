import { quoteItem, tagOf } from '../items.ts';
import type { FormatRule } from '../rule.ts';

export const unnamedItem: FormatRule = {
  name: 'unnamed-item',
  severity: 'warning',
  summary: 'An item of a JSON or CBOR line has no name of its own.',
  explanation:
    'Under `%{+json}o` or `%{+cbor}o` only named items are written. Of two with one name, most readers keep the last.',
  example: { bad: '%{+json}o %(client)ci %ST', good: '%{+json}o %(client)ci %(status)ST' },
  *check(subject) {
    if (!subject.format.encoding) return;
    const seen = new Set<string>();
    for (const item of subject.values) {
      const { label, span } = item;
      if (!label?.name) {
        const name = tagOf(item)?.field;
        const at = label ? label.span.start + 1 : span.start + 1;
        yield {
          message: `${quoteItem(subject, item)} has no name, and is left out of the line`,
          span,
          help: `Put a name after the percent sign: '%(${name ?? 'name'})…'.`,
          fix: name && { safe: false, edits: [{ span: { start: at, end: at }, text: label ? name : `(${name})` }] },
        };
      } else if (seen.has(label.name)) {
        yield { message: `the name '${label.name}' is used twice`, span: label.span, help: 'Rename one of the two.' };
      } else seen.add(label.name);
    }
  },
};
