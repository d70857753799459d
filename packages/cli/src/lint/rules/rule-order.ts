import { describePlace } from '@haproxyctl/engine/config';
import type { Statement } from '../outline/statement.ts';
import type { WarningRule } from '../rule.ts';

/** The order in which a request meets the kinds of rule in one proxy. */
const ORDER = [
  'tcp-request connection',
  'tcp-request session',
  'tcp-request content',
  'http-request',
  'redirect',
  'use_backend',
  'use-server',
];

export const ruleOrder: WarningRule = {
  name: 'rule-order',
  summary: 'A rule is written below one that runs after it',
  explanation: `Rules run by kind, and only rules of one kind run in the order of their lines. The kinds are, in order:
${ORDER.map((kind) => `\`${kind}\``).join(', ')}. A \`use_backend\` above a \`deny\` is no exception to it. The warning
comes once for each kind in a proxy.`,
  wrong: `frontend web
  bind :80
  use_backend health if { path /health }
  http-request deny unless { src 10.0.0.0/8 }
backend health`,
  right: `frontend web
  bind :80
  http-request deny unless { src 10.0.0.0/8 } or { path /health }
  use_backend health if { path /health }
backend health`,

  *check({ proxies, config }) {
    // The model has old rules where they ran, and `--fix` moves their lines there.
    const upgraded = new Set(config.oldLines.filter(({ upgrade }) => upgrade.rank !== 0).map(({ section }) => section));
    for (const { statements, section } of proxies) {
      if (upgraded.has(section)) continue;
      const reported = new Set<number>();
      let latest: { rank: number; rule: Statement } | undefined;
      for (const rule of statements) {
        const rank = ORDER.indexOf(rule.ruleSet ?? '');
        if (rank < 0 || rule.setting.inheritedFrom) continue;
        if (!latest || rank > latest.rank) latest = { rank, rule };
        if (rank === latest.rank || reported.has(rank)) continue;
        reported.add(rank);
        const { place } = rule.setting;
        const above = describePlace(latest.rule.setting.place, place);
        yield {
          place,
          message: `this '${ORDER[rank]}' rule runs before the '${ORDER[latest.rank]}' on ${above}, though it is written below it`,
          hint: `write the rules in the order in which they run: move it above ${above}`,
        };
      }
    }
  },
};
