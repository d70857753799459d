import { checkVariableName } from '../../catalog/argument-values.ts';
import { suggest } from '../../syntax/suggest.ts';
import { expressionsIn } from '../items.ts';
import type { FormatRule } from '../rule.ts';

export const unsetVariable: FormatRule = {
  name: 'unset-variable',
  severity: 'warning',
  summary: 'The format reads a variable that is never set, or is gone by then.',
  explanation: 'The scope is part of the name. A `req` variable ends with the request, before the log line is written.',
  example: { bad: '%[var(txn.usr)]', good: '%[var(txn.user)]', context: { variables: new Set(['txn.user']) } },
  *check(subject) {
    const { variables, isLog, release } = subject;
    for (const { fetch } of expressionsIn(subject)) {
      if (fetch.name !== 'var' || fetch.args.length === 0) continue;
      const { value: name, span } = fetch.args[0];
      if (checkVariableName(name, release)) continue;
      if (isLog && name.startsWith('req.')) {
        const help = `Set and read it as 'txn.${name.slice('req.'.length)}'.`;
        yield { message: `'${name}' is gone once the response begins, and is logged as empty`, span, help };
      } else if (variables && !variables.has(name) && !/^p(sess|txn|req|res)\./.test(name)) {
        const guess = suggest(name, variables);
        const help = guess ? `Did you mean '${guess}'?` : `Set it with 'http-request set-var(${name}) …'.`;
        yield { message: `nothing sets '${name}', so it is always empty`, span, help };
      }
    }
  },
};
