import { checkExpression } from '../../catalog/check-expression.ts';
import { expressionsIn } from '../items.ts';
import type { FormatRule } from '../rule.ts';

export const invalidSample: FormatRule = {
  name: 'invalid-sample',
  severity: 'error',
  summary: 'A fetch or converter is unknown, or has wrong arguments or input.',
  explanation: 'Names, arguments and types are checked against the target release. Names from Lua are taken on trust.',
  example: { bad: '%[src,ipmask]', good: '%[src,ipmask(24)]' },
  check: (subject) =>
    expressionsIn(subject).flatMap((expression) => checkExpression(expression, { release: subject.release })),
};
