import { slotsOf } from '../outline/fills.ts';
import { spanIn } from '../outline/samples.ts';
import type { WarningRule } from '../rule.ts';

const SIDES = new Map<string, 'request' | 'response'>([
  ['capture.req.hdr', 'request'],
  ['capture.res.hdr', 'response'],
]);

export const unfilledCapture: WarningRule = {
  name: 'unfilled-capture',
  summary: 'A rule reads a capture slot that does not exist',
  explanation: 'Slots belong to the frontend, and are numbered from 0 in the order of its `capture` lines.',
  wrong: `frontend web
  bind :80
  capture request header Origin len 64
  http-response deny unless { capture.req.hdr(1) -m found }`,
  right: `frontend web
  bind :80
  capture request header Origin len 64
  http-response deny unless { capture.req.hdr(0) -m found }`,

  *check({ proxies }) {
    const captures = new Map(proxies.map((proxy) => [proxy, slotsOf(proxy)]));
    for (const proxy of proxies) {
      const frontends = proxy.isFrontend ? [proxy, ...proxy.frontends] : [...proxy.frontends];
      for (const { fetch, word, inFormat } of proxy.statements.flatMap(({ samples }) => samples)) {
        const side = SIDES.get(fetch.name);
        if (inFormat || !side || frontends.length === 0) continue;
        const count = Math.max(...frontends.map((frontend) => captures.get(frontend)?.[side].length ?? 0));
        const slot = Number(fetch.args[0]?.value);
        if (!(slot >= count)) continue;
        yield {
          ...spanIn(word, fetch.span),
          message: `nothing fills ${side} capture slot ${slot}, so it is always empty`,
          hint:
            count > 0
              ? `slots count from 0, and the last one is ${count - 1}`
              : `add 'capture ${side} header NAME len 64' to the frontend`,
        };
      }
    }
  },
};
