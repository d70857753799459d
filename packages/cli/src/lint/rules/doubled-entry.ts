import { quoted } from '@haproxyctl/engine/config';
import { type Objection, type PatternList, remarksOnEntries } from '../outline/pattern-files.ts';
import type { WarningRule } from '../rule.ts';

function* doubledIn({ keys, lines, ignoreCase, method }: PatternList): Iterable<Objection> {
  const firstLines = new Map<string, number>();
  for (const [index, key] of keys.entries()) {
    const folded = ignoreCase && method !== 'reg' ? key.toLowerCase() : key;
    const first = firstLines.get(folded);
    if (first === undefined) firstLines.set(folded, lines[index]);
    else
      yield { index, message: `${quoted(key)} is already on line ${first}, which wins`, hint: 'keep only one of them' };
  }
}

export const doubledEntry: WarningRule = {
  name: 'doubled-entry',
  summary: 'A map or ACL file has the same key twice',
  explanation: 'Only the first entry is ever found, and some releases update only one of the two at run time.',
  wrong: `frontend web
  bind :80
  http-request set-header X-Team %[path,map(doubled.map)]`,
  right: `frontend web
  bind :80
  http-request set-header X-Team %[path,map(teams.map)]`,
  files: { 'doubled.map': '/shop red\n/shop blue\n', 'teams.map': '/shop blue\n' },

  check: (outline) => remarksOnEntries(outline, doubledIn),
};
