/** A successor that is exact for its own line can still clash with the rest of its section. */
import { describePlace, type OldLine, type Setting, upgradeLine } from '@haproxyctl/engine/config';
import type { Edit } from '../../support/edits.ts';
import { lastSetting } from '../outline/outline.ts';
import type { SourceFile } from '../source-file.ts';
import { losesVariable } from './rewrite.ts';

/** The lines to write and the edits that must go with them, or the reason why a person has to decide. */
export type Plan =
  | { readonly lines: readonly string[][]; readonly alongside?: readonly Edit[]; readonly obstacle?: undefined }
  | { readonly lines: readonly string[][]; readonly obstacle: string };

const startsWith = ({ keyword, args }: Setting, words: string): boolean =>
  `${keyword} ${args[0]?.text} `.startsWith(`${words} `);

/** Plans the old lines of one section. A line that has no exact successor gets no plan. */
export function planSection(oldLines: readonly OldLine[], file: SourceFile): Map<OldLine, Plan> {
  const { section } = oldLines[0];
  const mode = lastSetting(section, 'mode')?.args[0]?.text ?? 'tcp';
  const exact = new Set(oldLines.filter(({ upgrade }) => upgrade.exact).map(({ words }) => words[0].place.line));
  const current = section.settings.filter(({ place }) => place.file !== file.source.file || !exact.has(place.line));
  const own = current.filter(({ inheritedFrom }) => !inheritedFrom);
  const found = new Map<string, Setting | undefined>();
  const find = (words: string): Setting | undefined => {
    if (!found.has(words))
      found.set(
        words,
        own.find((setting) => startsWith(setting, words)),
      );
    return found.get(words);
  };

  const plans = new Map<OldLine, Plan>();
  for (const old of oldLines) {
    const upgrade = upgradeLine(
      old.words.map(({ text }) => text),
      { kind: section.kind, mode },
    );
    if (!upgrade?.exact) continue;
    const { keyword, lines } = upgrade;
    const [words, reason] = clashesOf(old).find(([candidate]) => find(candidate)) ?? [];
    const clash = words && find(words);
    if (clash) {
      plans.set(old, {
        lines,
        obstacle: `the '${words}' on ${describePlace(clash.place, old.words[0].place)} ${reason}`,
      });
    } else if (losesVariable(old, lines)) {
      plans.set(old, { lines, obstacle: 'it depends on an environment variable' });
    } else {
      plans.set(old, keyword === 'nbproc' ? planThreads(lines, own, file) : { lines });
    }
  }
  return plans;
}

function clashesOf({ upgrade: { keyword, rank } }: OldLine): [words: string, reason: string][] {
  if (keyword === 'appsession') return [['stick-table', 'is there already, and a proxy has only one']];
  if (keyword === 'option httpchk') return [['http-check send', 'must take these headers too']];
  if (rank <= 0) return [];
  const skipping: [string, string] = [
    `http-${keyword.startsWith('rsp') ? 'response' : 'request'} allow`,
    'would skip the new rule, where it did not skip the old one',
  ];
  const exempting = /(deny|tarpit)$/.test(keyword) ? ['reqallow', 'reqiallow', 'reqpass', 'reqipass'] : [];
  return [skipping, ...exempting.map((name): [string, string] => [name, 'makes exceptions to it'])];
}

/** `cpu-map 2 1` pinned the second process. Left as it is, it would now speak of all the threads of a group. */
function planThreads(lines: readonly string[][], global: readonly Setting[], file: SourceFile): Plan {
  if (lines.length === 0) return { lines };
  const sets = global.filter(({ keyword }) => keyword === 'cpu-map').flatMap(({ args }) => args.slice(0, 1));
  const hasThreads = global.some(({ keyword }) => keyword === 'nbthread');
  const isPlain = sets.every(
    ({ text, raw, place }) => raw === text && !text.includes('/') && place.file === file.source.file,
  );
  if (sets.length > 0 && (hasThreads || !isPlain)) {
    return { lines, obstacle: "the 'cpu-map' lines must be rewritten for the threads of one process" };
  }
  const alongside = sets.map(({ text, place }) => {
    const start = file.offsetOf(place) + (text.startsWith('auto:') ? 'auto:'.length : 0);
    return { start, end: start, text: '1/' };
  });
  return { lines: hasThreads ? [] : lines, alongside };
}
