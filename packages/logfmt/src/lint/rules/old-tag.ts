import { OLD_TAGS } from '../../catalog/tags.ts';
import { isAtLeast } from '../../syntax/releases.ts';
import type { FormatRule } from '../rule.ts';

export const oldTag: FormatRule = {
  name: 'old-tag',
  severity: 'error',
  summary: 'The tag has an old spelling.',
  explanation: '2.4 warns about `%Ci` and its family, and later releases refuse them. The fix is safe.',
  example: { bad: '%Ci:%Cp %st', good: '%ci:%cp %ST' },
  *check({ values, release }) {
    const isRefused = isAtLeast(release, '2.6');
    for (const item of values) {
      const successor = item.kind === 'tag' && OLD_TAGS.get(item.name);
      if (!successor) continue;
      yield {
        severity: isRefused ? 'error' : 'warning',
        message: `'%${item.name}' is the old spelling of '%${successor}'${isRefused ? `, and HAProxy ${release} refuses it` : ''}`,
        span: item.span,
        help: `Write '%${successor}'.`,
        fix: { safe: true, edits: [{ span: item.nameSpan, text: successor }] },
      };
    }
  },
};
