import { quoted } from '@haproxyctl/engine/config';
import { fetchName, type Sample, statedMethod, strayFlag, strayOperator } from '../outline/samples.ts';
import { spanOf, type WarningRule } from '../rule.ts';

/** Why a sample can never equal, or start with, a pattern; and the way out. */
function obstacle(sample: Sample, pattern: string): [reason: string, hint: string] | undefined {
  const method = statedMethod(sample) ?? 'str';
  if (!['str', 'beg', 'end', 'sub'].includes(method)) return undefined;
  if (sample.converters.length > 0) {
    return sample.converters.at(-1)?.name === 'lower' && !sample.acl?.ignoreCase && /[A-Z]/.test(pattern)
      ? ["'lower' leaves no capital letters", 'write the pattern in lower case']
      : undefined;
  }
  const fetch = fetchName(sample);
  const fromStart = method === 'str' || method === 'beg';
  if (fetch === 'path' && pattern.includes('?')) {
    return ["the path ends before the '?'", "test 'pathq', or the parameter with 'url_param'"];
  }
  if (fetch === 'path' && fromStart && /^[\w.^]/.test(pattern)) {
    const isRegex = pattern.startsWith('^');
    return ["a path starts with '/'", isRegex ? "for a regex, use 'path_reg'" : `write ${quoted(`/${pattern}`)}`];
  }
  const isHost = /sni$/.test(fetch) || (fetch === 'req.hdr' && /^host$/i.test(sample.fetch.args[0]?.value));
  if (isHost && /^https?:\/\//.test(pattern)) return ['a host name has no scheme', 'write the name alone'];
  if (isHost && pattern.startsWith('*.')) {
    return ["'*' is no wildcard here", `write '-m end ${pattern.slice(1)}'`];
  }
  return undefined;
}

export const impossiblePattern: WarningRule = {
  name: 'impossible-pattern',
  summary: 'A pattern has a shape that its sample never has',
  explanation: `A path starts with \`/\` and has no query, a host name has no scheme and no wildcard, and the result of
\`lower\` has no capitals.`,
  wrong: `frontend web
  bind :80
  http-request deny if { path_beg admin/ }`,
  right: `frontend web
  bind :80
  http-request deny if { path_beg /admin/ }`,

  *check({ samples }) {
    for (const sample of samples) {
      // These have their own warnings, which cover the words after them.
      if (strayOperator(sample) ?? strayFlag(sample)) continue;
      for (const word of sample.acl?.patterns ?? []) {
        const found = word.unset ? undefined : obstacle(sample, word.text);
        if (found)
          yield { ...spanOf(word), message: `${quoted(word.text)} can never match: ${found[0]}`, hint: found[1] };
      }
    }
  },
};
