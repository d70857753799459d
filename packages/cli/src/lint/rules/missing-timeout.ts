import type { Section } from '@haproxyctl/engine/config';
import { append, lastSetting, nameOf, type Proxy } from '../outline/outline.ts';
import type { WarningRule } from '../rule.ts';

const SUGGESTED = { client: '30s', connect: '5s', server: '30s' };
type Timeout = keyof typeof SUGGESTED;

function missingIn({ section, isFrontend, isBackend, mode }: Proxy): Timeout[] {
  if (lastSetting(section, 'disabled') || mode === 'log') return [];
  const needed: Timeout[] = isFrontend ? ['client'] : [];
  if (isBackend && section.servers.length > 0) needed.push('connect', 'server');
  return needed.filter((name) => !lastSetting(section, `timeout ${name}`));
}

export const missingTimeout: WarningRule = {
  name: 'missing-timeout',
  summary: 'A proxy has no client, connect or server timeout',
  explanation: `There is no default: a peer that goes silent keeps its connection for ever, until \`maxconn\` is used up.
Proxies that share a \`defaults\` section get one warning between them.`,
  wrong: `defaults
  mode http
frontend web
  bind :80`,
  right: `defaults
  mode http
  timeout client 30s
frontend web
  bind :80`,
  withoutDefaults: true,

  *check({ proxies }) {
    // Backends alone are part of a config, whose `defaults` are in another file.
    if (!proxies.some(({ isFrontend, section }) => isFrontend || section.defaults)) return;
    const byDefaults = new Map<Section | undefined, Proxy[]>();
    for (const proxy of proxies) if (missingIn(proxy).length > 0) append(byDefaults, proxy.section.defaults, proxy);
    for (const [first, ...others] of byDefaults.values()) {
      const missing = [...new Set([first, ...others].flatMap(missingIn))];
      const who = others.length > 0 ? `${nameOf(first)} and ${others.length} more lack` : `${nameOf(first)} lacks`;
      yield {
        place: first.section.place,
        message: `${who} ${missing.map((name) => `'timeout ${name}'`).join(', ')}, so a silent peer is waited for without end`,
        hint: `add to 'defaults': ${missing.map((name) => `'timeout ${name} ${SUGGESTED[name]}'`).join(', ')}`,
      };
    }
  },
};
