import { lastSetting, type Proxy, reads } from '../outline/outline.ts';
import { fetchName, type Sample } from '../outline/samples.ts';
import type { WarningRule } from '../rule.ts';

const NEEDS_DATA = /^(req[._](ssl_|len|payload|proto_http)|payload|wait_end)/;
const PREDEFINED_NEEDING_DATA = new Set<unknown>(['WAIT_END', 'REQ_CONTENT', 'HTTP']);

const DELAY = "'tcp-request inspect-delay 5s'";
const WAIT = "'tcp-request content accept if { req.ssl_hello_type 1 }'";

const readsHello = (sample: Sample): boolean => /^req\.ssl_(sni|alpn)$/.test(fetchName(sample));

const hasDelay = ({ section }: Proxy): boolean => lastSetting(section, 'tcp-request inspect-delay') !== undefined;

/** A content rule holds the connection while its condition, or what it captures or tracks, lacks data. */
function hasWaitingRule(proxy: Proxy): boolean {
  for (const rule of proxy.statements.filter(({ ruleSet }) => ruleSet === 'tcp-request content')) {
    if (!rule.condition && rule.verb === 'accept') return false;
    const keepsSample = /^(capture|track-sc)/.test(rule.verb ?? '');
    if (reads(rule, proxy, ({ acl, fetch }) => (keepsSample || acl !== undefined) && NEEDS_DATA.test(fetch.name)))
      return true;
    if (rule.terms.some(({ acl }) => PREDEFINED_NEEDING_DATA.has(acl))) return true;
  }
  return false;
}

export const sniWithoutWait: WarningRule = {
  name: 'sni-without-wait',
  summary: 'A rule reads `req.ssl_sni` though nothing waits for the TLS hello',
  explanation: `A route is chosen as soon as the connection is accepted. Whether the client's hello has arrived by then
is a race, which a test on a fast network usually wins. It takes both a delay and a content rule that waits for data.`,
  wrong: `frontend tls
  bind :443
  mode tcp
  use_backend mail if { req.ssl_sni -i mail.example.test }
backend mail
  mode tcp`,
  right: `frontend tls
  bind :443
  mode tcp
  tcp-request inspect-delay 5s
  tcp-request content accept if { req.ssl_hello_type 1 }
  use_backend mail if { req.ssl_sni -i mail.example.test }
backend mail
  mode tcp`,

  *check({ proxies, samples }) {
    if (!samples.some(readsHello)) return;
    const waiting = new Set(proxies.filter((proxy) => hasDelay(proxy) && hasWaitingRule(proxy)));
    for (const proxy of proxies) {
      if (waiting.has(proxy)) continue;
      if (!proxy.isFrontend && [...proxy.frontends].every((frontend) => waiting.has(frontend))) continue;
      const reader = proxy.statements.find((rule) => rule.ruleSet && reads(rule, proxy, readsHello));
      if (!reader) continue;
      const missing = [hasDelay(proxy) ? [] : DELAY, hasWaitingRule(proxy) ? [] : WAIT].flat();
      yield {
        place: reader.setting.place,
        message: 'this rule reads the SNI or ALPN of a TLS hello that may not have arrived yet, so it fails at random',
        hint: `add ${missing.join(' and ')}`,
      };
    }
  },
};
