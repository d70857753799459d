import { quoted, type Term } from '@haproxyctl/engine/config';
import { checkExpression, type Release } from '@haproxyctl/logfmt';
import { lastSetting, type Proxy, samplesOfTerm } from '../outline/outline.ts';
import { fetchName, type Sample } from '../outline/samples.ts';
import type { Statement } from '../outline/statement.ts';
import { spanOf, type WarningRule } from '../rule.ts';

type Obstacle = [reason: string, hint: string];

const READS_HTTP = /^(req\.(f?hdr|cook)|path|url|base|method)/;

function outOfPhase(sample: Sample, { places }: Statement, release: Release): Obstacle | undefined {
  if (!places) return undefined;
  const fetch = { ...sample.fetch, name: fetchName(sample) };
  const fault = checkExpression({ fetch, converters: [], span: sample.span }, { release, places }).find(
    ({ kind }) => kind === 'place',
  );
  const hint = places.some((place) => place.includes('response'))
    ? "keep the value with 'http-request set-var(txn.NAME) …', and test 'var(txn.NAME)' here"
    : 'test it in a kind of rule that runs later';
  return fault && [fault.message, hint];
}

function wrongLayer(sample: Sample, { ruleSet }: Statement, { section, mode }: Proxy): Obstacle | undefined {
  const name = fetchName(sample);
  if (name === 'req.ssl_sni' && section.binds.length > 0 && section.binds.every((bind) => lastSetting(bind, 'ssl'))) {
    return ["'req.ssl_sni' reads a TLS hello, and this proxy has already deciphered the traffic", "use 'ssl_fc_sni'"];
  }
  const waits = lastSetting(section, 'tcp-request inspect-delay');
  if (mode === 'tcp' && ruleSet === 'use_backend' && READS_HTTP.test(name) && !waits) {
    return [`in TCP mode nothing waits for the HTTP request that '${sample.fetch.name}' reads`, "write 'mode http'"];
  }
  return undefined;
}

function obstacleTo(term: Term, rule: Statement, proxy: Proxy, release: Release): Obstacle | undefined {
  let first: Obstacle | undefined;
  for (const sample of samplesOfTerm(term, rule, proxy)) {
    const obstacle = outOfPhase(sample, rule, release) ?? wrongLayer(sample, rule, proxy);
    if (!obstacle) return undefined;
    first ??= obstacle;
  }
  return first;
}

export const aclNeverMatches: WarningRule = {
  name: 'acl-never-matches',
  summary: 'An ACL reads data that does not exist where it is tested',
  explanation: `The request is gone when the response rules run, and has not arrived when \`tcp-request connection\` rules
do. A proxy in TCP mode does not wait for HTTP, and one that deciphers TLS has no hello left to read.`,
  wrong: `frontend web
  bind :80
  http-response set-header Cache-Control no-store if { path_beg /api/ }`,
  right: `frontend web
  bind :80
  http-request set-var(txn.path) path
  http-response set-header Cache-Control no-store if { var(txn.path) -m beg /api/ }`,

  *check({ proxies, target }) {
    for (const proxy of proxies) {
      for (const rule of proxy.statements) {
        for (const term of rule.terms) {
          const [reason, hint] = obstacleTo(term, rule, proxy, target) ?? [];
          if (!reason) continue;
          const [name, word] =
            typeof term.acl === 'string' ? [`ACL ${quoted(term.acl)}`, term.word] : ['this ACL', term.acl.expression];
          yield { ...spanOf(word), message: `${name} will never match here: ${reason}`, hint };
        }
      }
    }
  },
};
