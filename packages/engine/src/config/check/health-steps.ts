/** The order in which `tcp-check` and `http-check` steps may stand. */
import type { Section, Setting } from '../model.ts';
import type { Context } from './context.ts';
import { namesKindOfCheck } from './facts.ts';

const STEP = /^(http|tcp)-check (connect|send|expect)(?!-state)/;

/** What may stand before each step of an HTTP check. Any of them may be the first. */
const MAY_FOLLOW: Record<string, readonly string[]> = {
  connect: ['expect'],
  send: ['connect'],
  expect: ['send', 'expect'],
};

export function checkHealthSteps({ findings }: Context, section: Section): void {
  const taken: Record<string, string[]> = { http: [], tcp: [] };
  const refuse = (setting: Setting, message: string, hint: string): void =>
    findings.error('conflict', setting, `'${setting.keyword}' ${message}`, hint);
  // HAProxy minds the order of HTTP steps only below the line that turns them on.
  let isHttp = false;
  for (const setting of section.settings) {
    if (namesKindOfCheck(setting)) isHttp = setting.keyword === 'option httpchk';
    const [, family, step] = (!setting.inheritedFrom && STEP.exec(setting.keyword)) || [];
    if (!step) continue;
    const [first] = taken[family];
    const previous = taken[family].at(-1);
    if (step === 'connect' && first && first !== 'connect') {
      refuse(setting, 'needs the first step to be a connect too', `start with '${setting.keyword}'`);
      return;
    }
    if (family === 'http' && isHttp && previous && !MAY_FOLLOW[step].includes(previous)) {
      refuse(
        setting,
        `cannot follow 'http-check ${previous}'`,
        'each exchange is a connect, one send, and its expects',
      );
      return;
    }
    taken[family].push(step);
  }
}
