import { fetchName, spanIn, statedMethod } from '../outline/samples.ts';
import type { WarningRule } from '../rule.ts';

/** Headers in which a comma is text, and not a separator. */
const NOT_LISTS = /^(user-agent|date|expires|last-modified|if-(un)?modified-since|retry-after|set-cookie)$/i;

export const headerCutAtComma: WarningRule = {
  name: 'header-cut-at-comma',
  summary: '`req.hdr` or `res.hdr` reads a header whose value has commas of its own',
  explanation: `These fetches take every header for a list. Of \`Mozilla/5.0 (KHTML, like Gecko)\` they give
\`like Gecko)\`, and an ACL tries each piece alone. \`req.fhdr\` and \`res.fhdr\` give the whole value.`,
  wrong: `frontend web
  bind :80
  http-request set-header X-Agent %[req.hdr(user-agent)]`,
  right: `frontend web
  bind :80
  http-request set-header X-Agent %[req.fhdr(user-agent)]`,

  *check({ samples }) {
    for (const sample of samples) {
      const { fetch, acl, word } = sample;
      const name = fetchName(sample);
      const header = fetch.args[0]?.value;
      if (!/^re[qs]\.hdr$/.test(name) || !NOT_LISTS.test(header) || statedMethod(sample) === 'found') continue;
      // The usual way to spot a robot, `hdr_sub(user-agent) bot`, finds its word in one of the pieces.
      const isSearch = /_(sub|reg|beg)$/.test(fetch.name) && !acl?.patterns.some(({ text }) => text.includes(','));
      if (isSearch) continue;
      const method = fetch.name.includes('_') ? ` -m ${statedMethod(sample)}` : '';
      yield {
        ...spanIn(word, fetch.span),
        message: `'${fetch.name}' stops at a comma, so it sees only a piece of a ${header} header`,
        hint: `use '${name.replace('hdr', 'fhdr')}(${header})${method}'`,
      };
    }
  },
};
