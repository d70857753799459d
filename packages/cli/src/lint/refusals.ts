/** What `checkConfig` reports, with the fixes that only the linter has. */
import { BYTE_ORDER_MARK, checkConfig, type Place, placeKey } from '@haproxyctl/engine/config';
import type { Outline } from './outline/outline.ts';
import type { Problem } from './rule.ts';
import { planUpgrades } from './upgrade/index.ts';

export function* refusalsOf(outline: Outline, isSilenced: (rule: string, place: Place) => boolean): Iterable<Problem> {
  const { config, target, files } = outline;
  const upgrades = planUpgrades(outline, (place) => isSilenced('old-spelling', place));
  for (const diagnostic of checkConfig(config, { target })) {
    const { severity, rule = 'syntax', place } = diagnostic;
    if (severity === 'notice') continue;
    const problem = { ...diagnostic, rule, severity };
    const file = files.get(place.file);
    // What 2.4 still takes is about processes, and its threads could not do all the same.
    if (rule === 'old-spelling' && (severity === 'error' || target !== '2.4')) {
      yield { ...problem, ...upgrades.get(placeKey(problem)) };
    } else if (rule === 'missing-final-newline' && file) {
      const end = file.source.text.length;
      // With a line feed behind it, a file of carriage returns would pass, and be read as its first line alone.
      const isOneLongLine = file.line(place.line).text.includes('\r');
      yield isOneLongLine
        ? {
            ...problem,
            hint: 'its lines end in carriage returns, which HAProxy does not take: save it with LF or CRLF',
          }
        : { ...problem, fix: [{ start: end, end, text: file.lineEnding }] };
    } else if (rule === 'encoding' && file?.source.text.startsWith(BYTE_ORDER_MARK)) {
      yield { ...problem, fix: [{ start: 0, end: BYTE_ORDER_MARK.length, text: '' }] };
    } else {
      yield problem;
    }
  }
}
