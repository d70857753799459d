import { quoted } from '@haproxyctl/engine/config';
import { type Objection, type PatternList, remarksOnEntries } from '../outline/pattern-files.ts';
import type { WarningRule } from '../rule.ts';

/** For the methods that take the first match: what must stand on each side of a pattern. Empty is the text's edge. */
const BORDERS = new Map<string | undefined, readonly [before: RegExp, after: RegExp]>([
  ['end', [/^/, /^$/]],
  ['sub', [/^/, /^/]],
  ['dir', [/^[/?]?$/, /^[/?]?$/]],
  ['dom', [/^[/?.:]?$/, /^[/?.:]?$/]],
]);

/** The search in one key costs the square of its length. */
const LONGEST_KEY = 256;
/** A list this long has a worse problem, and a warning for it. */
const MOST_ENTRIES = 20_000;

function* hiddenIn({ kind, method, keys, values, lines }: PatternList): Iterable<Objection> {
  const [before, after] = BORDERS.get(method) ?? [];
  if (kind !== 'map' || keys.length > MOST_ENTRIES || !before || !after) return;
  const edges = { dir: /^[/?]+|[/?]+$/g, dom: /^[/?.:]+|[/?.:]+$/g }[method as string];
  const earlier = new Map<string, number>();
  const lengths = new Set<number>();

  const firstMatch = (key: string): number => {
    let first = Infinity;
    for (let start = 0; start < key.length; start++) {
      if (!before.test(key.charAt(start - 1))) continue;
      for (const length of method === 'end' ? [key.length - start] : lengths) {
        const end = start + length;
        if (end <= key.length && after.test(key.charAt(end)))
          first = Math.min(first, earlier.get(key.slice(start, end)) ?? first);
      }
    }
    return first;
  };

  for (const [index, written] of keys.entries()) {
    if (written.length > LONGEST_KEY) continue;
    const key = edges ? written.replace(edges, '') : written;
    const first = firstMatch(key);
    if (first < index && keys[first] !== written && values[first] !== values[index]) {
      yield {
        index,
        message: `${quoted(written)} is never found: ${quoted(keys[first])} on line ${lines[first]} matches first`,
        hint: `'map_${method}' takes the first entry that matches, so move this one above line ${lines[first]}`,
      };
    }
    if (!earlier.has(key)) earlier.set(key, index);
    lengths.add(key.length);
  }
}

export const hiddenEntry: WarningRule = {
  name: 'hidden-entry',
  summary: 'An earlier entry of a map matches everything that a later one does',
  explanation: `\`map_end\`, \`map_sub\`, \`map_dir\` and \`map_dom\` take the first entry that matches, so sorting such a
file can change its meaning. \`map_beg\` and \`map_ip\` take the longest match, in any order. A map of more than
${MOST_ENTRIES} entries is not searched.`,
  wrong: `frontend web
  bind :80
  http-request set-header X-Site %[req.hdr(host),map_dom(sorted.map)]`,
  right: `frontend web
  bind :80
  http-request set-header X-Site %[req.hdr(host),map_dom(sites.map)]`,
  files: {
    'sorted.map': 'example.test main\nshop.example.test shop\n',
    'sites.map': 'shop.example.test shop\nexample.test main\n',
  },

  check: (outline) => remarksOnEntries(outline, hiddenIn),
};
