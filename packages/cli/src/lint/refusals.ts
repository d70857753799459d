/** What `checkConfig` reports, with the fixes that only the linter has. */
import { checkConfig, type Diagnostic } from '@haproxyctl/engine/config';
import type { Outline } from './outline/outline.ts';
import type { Problem } from './rule.ts';
import { planUpgrades } from './upgrade/index.ts';

export function* refusalsOf(outline: Outline): Iterable<Problem> {
  const { config, target, files } = outline;
  const upgrades = planUpgrades(outline);
  for (const diagnostic of checkConfig(config, { target })) {
    const { severity, rule = 'syntax', place }: Diagnostic = diagnostic;
    if (severity === 'notice') continue;
    const problem = { ...diagnostic, rule, severity };
    const file = files.get(place.file);
    // What 2.4 still takes is about processes, and its threads could not do all the same.
    if (rule === 'old-spelling' && (severity === 'error' || target !== '2.4')) {
      yield { ...problem, ...upgrades.get(`${place.file}:${place.line}`) };
    } else if (rule === 'missing-final-newline' && file) {
      const end = file.source.text.length;
      yield { ...problem, fix: [{ start: end, end, text: file.lineEnding }] };
    } else {
      yield problem;
    }
  }
}
