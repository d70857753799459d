import { findTag, TAGS } from '../../catalog/tags.ts';
import { isAvailable } from '../../syntax/releases.ts';
import { suggest } from '../../syntax/suggest.ts';
import type { FormatRule } from '../rule.ts';

/** What people who know Apache's format type, by our name for it. */
const APACHE_TAGS = new Map([
  ['a', 'ci'],
  ['h', 'ci'],
  ['m', 'HM'],
  ['q', 'HQ'],
  ['D', 'Ta'],
  ['p', 'fp'],
]);

function adviceFor(name: string): string {
  const names: string[] = TAGS.map((tag) => tag.name);
  const prefix = names.filter((known) => known.length > 1 && name.startsWith(known)).at(-1);
  const guess = APACHE_TAGS.get(name) ?? names.find((known) => known.toLowerCase() === name.toLowerCase());
  if (guess) return `Did you mean '%${guess}'?`;
  if (/^[A-F][\dA-F]/.test(name)) return "If this is a URL escape, double the percent sign: '%%'.";
  if (prefix) return `A name runs to its last letter or digit. To write '%${prefix}', put something else after it.`;
  const near = suggest(name, names);
  return near ? `Did you mean '%${near}'?` : "Write '%%' for a percent sign, and '%[…]' for a fetch.";
}

export const unknownTag: FormatRule = {
  name: 'unknown-tag',
  severity: 'error',
  summary: 'The release has no such tag.',
  explanation: 'Tags are case-sensitive, and a name takes in every letter and digit that follows the `%`.',
  example: { bad: '%ci %m %HU', good: '%ci %HM %HU' },
  *check({ values, release }) {
    for (const item of values) {
      if (item.kind !== 'tag') continue;
      const { name, span } = item;
      const tag = findTag(name);
      if (!tag) yield { message: `unknown tag '%${name}'`, span, help: adviceFor(name) };
      else if (!isAvailable(tag, release)) {
        yield { message: `HAProxy ${release} has no tag '%${name}'`, span, help: `It came with ${tag.since}.` };
      }
    }
  },
};
