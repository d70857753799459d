import { listensOnNetwork, verifiesClients } from '../outline/exposure.ts';
import type { Proxy } from '../outline/outline.ts';
import type { Statement } from '../outline/statement.ts';
import type { WarningRule } from '../rule.ts';

function admitsAll({ setting, condition }: Statement): boolean {
  if (setting.keyword !== 'stats admin' || !condition) return false;
  const always = condition.unless ? 'FALSE' : 'TRUE';
  return condition.alternatives.some((terms) => terms.every(({ acl, negated }) => acl === always && !negated));
}

const turnsClientsAway = ({ statements }: Proxy): boolean =>
  statements.some(
    ({ setting, verb = '' }) =>
      /^stats (auth|http-request)/.test(setting.keyword) || /^(auth|deny|reject|tarpit|silent-drop)$/.test(verb),
  );

const isOpen = (proxy: Proxy): boolean =>
  !turnsClientsAway(proxy) && proxy.section.binds.some((bind) => listensOnNetwork(bind) && !verifiesClients(bind));

export const openAdminPage: WarningRule = {
  name: 'open-admin-page',
  summary: 'Anyone on the network can use the admin buttons of the stats page',
  explanation: 'With `stats admin if TRUE` and no password or address check, any visitor can take servers down.',
  wrong: `frontend stats
  bind :8404
  stats uri /
  stats admin if TRUE`,
  right: `frontend stats
  bind :8404
  stats uri /
  stats admin if { src 10.0.0.0/8 }`,

  *check({ proxies }) {
    for (const proxy of proxies) {
      const rule = proxy.statements.find(admitsAll);
      if (!rule || turnsClientsAway(proxy) || ![proxy, ...proxy.frontends].some(isOpen)) continue;
      yield {
        place: rule.setting.place,
        message: 'anyone who can reach the stats page can stop servers from it, with no password',
        hint: "add 'stats auth USER:PASSWORD', or write 'stats admin if LOCALHOST'",
      };
    }
  },
};
