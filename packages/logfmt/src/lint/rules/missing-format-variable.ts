import { FORMAT_VARIABLES } from '../../catalog/standard-formats.ts';
import { isAtLeast } from '../../syntax/releases.ts';
import type { FormatRule } from '../rule.ts';

export const missingFormatVariable: FormatRule = {
  name: 'missing-format-variable',
  severity: 'warning',
  summary: 'The variable of a standard format is not expanded.',
  explanation:
    '`${HAPROXY_HTTP_LOG_FMT}` and its kin came with 2.8, and those for CLF with 3.2; before that they are empty. ' +
    'Like every variable, they are expanded only between double quotes.',
  example: { bad: '${HAPROXY_TCP_LOG_FMT} %ID', good: '%ci:%cp %ID', context: { release: '2.6' } },
  *check({ format, release }) {
    for (const { 0: written, 1: name, index } of format.source.matchAll(/\$\{?(HAPROXY_\w+_LOG_FMT)\}?/g)) {
      const variable = FORMAT_VARIABLES.find((known) => known.name === name);
      if (!variable) continue;
      const span = { start: index, end: index + written.length };
      if (isAtLeast(release, variable.since)) {
        yield { message: `'${written}' is logged as it stands`, span, help: 'Put the format in double quotes.' };
      } else {
        const help = `It came with ${variable.since}. Write the format out: see 'haproxyctl logfmt build --preset'.`;
        yield { message: `HAProxy ${release} does not set ${name}`, span, help };
      }
    }
  },
};
