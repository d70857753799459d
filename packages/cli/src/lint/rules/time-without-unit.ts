import type { Setting, Word } from '@haproxyctl/engine/config';
import { wordAfter } from '../outline/outline.ts';
import { spanOf, type WarningRule } from '../rule.ts';

/** Below these, in milliseconds, a bare number was more likely meant as seconds. */
const PLAUSIBLE = { forPeople: 1000, forMachines: 500 };
const FOR_MACHINES = /^(timeout (connect|check|http-keep-alive|resolve|retry)|(fast|down)?inter)$/;

function timesIn({ keyword, args }: Setting): (Word | undefined)[] {
  if (keyword === 'stick-table') return [wordAfter(args, 'expire')];
  return /^(timeout\b|(fast|down)?inter$|stats timeout|hard-stop-after|tcp-re\w+ inspect-delay)/.test(keyword)
    ? [args.at(-1)]
    : [];
}

export const timeWithoutUnit: WarningRule = {
  name: 'time-without-unit',
  summary: 'A short time has no unit, and so counts milliseconds',
  explanation: `\`timeout client 300\` is 0.3 seconds. The warning is for bare numbers below ${PLAUSIBLE.forPeople}, or
below ${PLAUSIBLE.forMachines} where such speed is usual, as for connecting and checking. Write \`ms\` if you mean it.`,
  wrong: `frontend web
  bind :80
  timeout client 300`,
  right: `frontend web
  bind :80
  timeout client 300s`,

  *check({ config }) {
    for (const section of [config.global, ...config.sections]) {
      for (const setting of [section, ...section.servers].flatMap(({ settings }) => settings)) {
        const least = FOR_MACHINES.test(setting.keyword) ? PLAUSIBLE.forMachines : PLAUSIBLE.forPeople;
        for (const word of timesIn(setting)) {
          if (!word || !/^[1-9]\d*$/.test(word.text) || Number(word.text) >= least) continue;
          yield {
            ...spanOf(word),
            message: `a time without a unit counts milliseconds, so this is ${Number(word.text) / 1000} s`,
            hint: `write '${word.text}s' for seconds, or '${word.text}ms' if you mean that`,
          };
        }
      }
    }
  },
};
