import { checkExpression } from '../../catalog/check-expression.ts';
import { FETCHES } from '../../catalog/samples.ts';
import { printExpression } from '../../syntax/print.ts';
import type { Expression } from '../../syntax/tree.ts';
import { expressionsIn } from '../items.ts';
import type { FormatRule, Subject } from '../rule.ts';

const TAG_FOR_FETCH = new Map([
  ['method', 'HM'],
  ['url', 'HU'],
  ['path', 'HPO'],
  ['query', 'HQ'],
  ['req.ver', 'HV'],
  ['status', 'ST'],
]);

function adviceFor({ fetch }: Expression, { release, isLog, places }: Subject): string {
  const tag = TAG_FOR_FETCH.get(fetch.name);
  if (tag && isLog) return `Use '%${tag}'.`;
  const scope = FETCHES.find(fetch.name, release)?.scope;
  const isPast = isLog || (scope === 'request' && places?.some((place) => place.includes('response')));
  if (!isPast) return 'Move this to a rule that runs later, such as http-response.';

  const [side, short] = scope === 'response' ? ['response', 'res'] : ['request', 'req'];
  const call = printExpression({ fetch, converters: [] });
  const variable = `save it with 'http-${side} set-var(txn.NAME) ${call}' and write '%[var(txn.NAME)]'`;
  const header = /hdr$/.test(fetch.name) && fetch.args[0]?.value;
  if (!header) return `While it exists, ${variable}.`;
  return `Add 'capture ${side} header ${header} len 64' and write '%[capture.${short}.hdr(0)]', or ${variable}.`;
}

export const unavailableSample: FormatRule = {
  name: 'unavailable-sample',
  severity: 'error',
  summary: 'A fetch reads data that does not exist in this phase.',
  explanation:
    'Headers are gone by the time that the log line is written, and a response does not exist while the request is ' +
    'processed. A capture or a `txn` variable carries a value to a later phase.',
  example: { bad: '%ci %[req.hdr(host)]', good: '%ci %[capture.req.hdr(0)]' },
  check: (subject) =>
    expressionsIn(subject).flatMap((expression) =>
      checkExpression(expression, subject)
        .filter(({ kind }) => kind === 'place')
        .map((fault) => ({ ...fault, help: adviceFor(expression, subject) })),
    ),
};
