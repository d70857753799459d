import { quoted } from '@haproxyctl/engine/config';
import type { Proxy } from '../outline/outline.ts';
import { fetchName, type Sample, spanIn, statedMethod } from '../outline/samples.ts';
import type { WarningRule } from '../rule.ts';

const readsHost = (sample: Sample): boolean =>
  /^req\.f?hdr$/.test(fetchName(sample)) && sample.fetch.args[0]?.value.toLowerCase() === 'host';

/** Whether the whole of the header, or its end, is compared with names that have no port. */
function missesPort(sample: Sample, namesWithPort: ReadonlySet<string>): boolean {
  const { acl, converters } = sample;
  if (!acl || !['str', 'end'].includes(statedMethod(sample) ?? 'str')) return false;
  if (converters.some(({ name }) => name !== 'lower' && name !== 'upper')) return false;
  return acl.patterns.length > 0 && acl.patterns.every(({ text }) => !/:\d+$/.test(text) && !namesWithPort.has(text));
}

const rewritesHost = ({ statements }: Proxy): boolean =>
  statements.some(
    ({ ruleSet, verb, args }) =>
      ruleSet === 'http-request' && /^(set|replace)-(header|value)$/.test(verb ?? '') && /^host$/i.test(args[0]?.text),
  );

export const hostWithPort: WarningRule = {
  name: 'host-with-port',
  summary: 'An ACL on the `Host` header fails when the client adds a port',
  explanation: `A client may send \`Host: a.test:443\`, and on any port but 80 and 443 it must. That is not equal to
\`a.test\`, so the request takes another route, or slips past a \`deny\`. The warning comes once for each proxy.`,
  wrong: `frontend web
  bind :80
  http-request deny if { hdr(host) -i admin.example.test }`,
  right: `frontend web
  bind :80
  http-request deny if { hdr(host),field(1,:) -i admin.example.test }`,

  *check({ proxies }) {
    const rewriting = new Set(proxies.filter(rewritesHost));
    for (const proxy of proxies) {
      if ([proxy, ...proxy.frontends].some((one) => rewriting.has(one))) continue;
      const tests = proxy.statements.flatMap(({ samples }) => samples).filter(readsHost);
      const patterns = tests.flatMap(({ acl }) => acl?.patterns ?? []);
      const namesWithPort = new Set(patterns.flatMap(({ text }) => /^(.*):\d+$/.exec(text)?.[1] ?? []));
      const [first, ...others] = tests.filter((sample) => missesPort(sample, namesWithPort));
      if (!first) continue;
      const likewise = others.length > 0 ? ` (and ${others.length} more like it in this section)` : '';
      const method = statedMethod(first) === 'end' ? ' -m end' : '';
      yield {
        ...spanIn(first.word, first.fetch.span),
        message: `this fails for a client that sends a port, as in ${quoted(`${first.acl?.patterns[0].text}:443`)}${likewise}`,
        hint: `strip the port: 'hdr(host),field(1,:)${method}'`,
      };
    }
  },
};
