import type { TagName } from '../../catalog/tags.ts';
import { isAvailable } from '../../syntax/releases.ts';
import { tagOf } from '../items.ts';
import type { FormatRule } from '../rule.ts';

const TCP_COUNTERPARTS: Partial<Record<TagName, TagName>> = { Ta: 'Tt', tr: 't', trg: 'T', trl: 'Tl', rt: 'lc' };

export const httpOnlyTag: FormatRule = {
  name: 'http-only-tag',
  severity: 'error',
  summary: 'An HTTP tag is used in TCP mode.',
  explanation:
    'Releases up to 3.0 refuse it. Later ones start, and write a placeholder for the parts of a request; that is a warning.',
  example: { bad: '%ci %Ta', good: '%ci %Tt', context: { mode: 'tcp', release: '3.0' } },
  *check({ values, release, mode }) {
    if (mode !== 'tcp') return;
    for (const item of values) {
      const tag = tagOf(item);
      if (item.kind !== 'tag' || !tag?.httpOnly) continue;
      const { span, name } = item;
      const other = TCP_COUNTERPARTS[tag.name];
      const help = other ? `Use '%${other}', or set 'mode http'.` : "Remove it, or set 'mode http'.";
      // 2.4 takes %ST in TCP mode, but not its old spelling.
      if (name === 'st' || isAvailable(tag.httpOnly, release)) {
        const fix = other && { safe: false, edits: [{ span: item.nameSpan, text: other }] };
        yield { message: `'%${name}' needs HTTP mode, and this proxy is in TCP mode`, span, help, fix };
      } else if (tag.type === 'text') {
        yield { severity: 'warning', message: `'%${name}' has no value in TCP mode`, span, help };
      }
    }
  },
};
