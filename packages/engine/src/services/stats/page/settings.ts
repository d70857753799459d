import type { Arguments } from '../../../load/arguments.ts';
import { each, flag, keywordTable, last } from '../../../load/keywords.ts';
import type { Site } from '../../../load/loader.ts';
import { REQUEST } from '../../../rules/action.ts';
import { compileRule } from '../../../rules/rule-sets.ts';
import { type Condition, compileCondition } from '../../../sample/condition.ts';
import { Identity } from '../../../state/global-settings.ts';
import type { Proxy } from '../../../state/proxy.ts';

function readAdmin(args: Arguments, site: Site): Condition {
  const phase = site.proxy.isFrontend ? 'frontend-http-request' : 'backend-http-request';
  return compileCondition(args, site, phase) ?? args.fail("'stats admin' expects 'if' or 'unless' and a condition");
}

function readAccount(args: Arguments): string {
  const account = args.text('user:password');
  return account.includes(':') ? account : `${account}:`;
}

export const PAGE_KEYWORDS = keywordTable(
  'proxy',
  {
    enabled: flag('stats enable'),
    uri: last('stats uri', (args) => args.text('the start of a URI'), '/haproxy?stats'),
    realm: last('stats realm', (args) => args.text('a realm'), 'HAProxy Statistics'),
    /** Each as `user:password`. */
    accounts: each('stats auth', readAccount),
    rules: each('stats http-request', (args, site) => compileRule(REQUEST, args, site)),
    admins: each('stats admin', readAdmin),
    refreshSeconds: last('stats refresh', (args) => args.seconds(), 0),
    scopes: each('stats scope', (args, { proxy }) => args.text("a proxy's name").replace(/^\.$/, proxy.name)),
    hidesVersion: flag('stats hide-version'),
    legends: flag('stats show-legends'),
    modules: flag('stats show-modules'),
    node: last('stats show-node', (args, { runtime }) => args.restText() || runtime.unit(Identity).node),
    description: last('stats show-desc', (args, { runtime }) => args.restText() || runtime.unit(Identity).description),
  },
  { httpOnly: true },
);

export type PageSettings = ReturnType<typeof PAGE_KEYWORDS.read>;

export function isInScope({ scopes }: PageSettings, proxy: Proxy): boolean {
  return scopes.length === 0 || scopes.includes(proxy.name);
}
