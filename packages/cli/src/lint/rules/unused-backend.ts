import { lastSetting, nameOf, type Outline } from '../outline/outline.ts';
import type { WarningRule } from '../rule.ts';

/** Every name that an argument could refer to, as in `nbsrv(app)`, `track app/web1` or `table app`. */
function namesMentioned({ config }: Outline): Set<string> {
  const names = new Set<string>();
  for (const section of config.sections) {
    for (const { keyword, args } of [section, ...section.servers].flatMap(({ settings }) => settings)) {
      for (const [index, { text }] of args.entries()) {
        if (keyword === 'track' || args[index - 1]?.text === 'table') names.add(text.split('/')[0]);
        if (text.includes('(')) for (const [, name] of text.matchAll(/[(,]([\w.:-]+)/g)) names.add(name);
      }
    }
  }
  return names;
}

export const unusedBackend: WarningRule = {
  name: 'unused-backend',
  summary: 'No rule sends traffic to a backend',
  explanation: `Usually a route is missing, or the backend was left behind. Nothing is said if the backend holds a stick
table, is disabled or is named by a fetch or by \`track\`, if its name could be worked out from a request, or if the
config has no frontend or loads Lua or an SPOE filter.`,
  wrong: `frontend web
  bind :80
  default_backend app
backend app
backend api`,
  right: `frontend web
  bind :80
  use_backend api if { path_beg /api/ }
  default_backend app
backend app
backend api`,

  *check(outline) {
    const { proxies, isScripted } = outline;
    if (isScripted || !proxies.some(({ isFrontend }) => isFrontend)) return;
    const unreached = proxies.filter(({ isFrontend, frontends }) => !isFrontend && frontends.size === 0);
    const mentioned = unreached.length > 0 ? namesMentioned(outline) : undefined;
    for (const proxy of unreached) {
      const { section } = proxy;
      const isTable = lastSetting(section, 'stick-table') && section.servers.length === 0;
      if (isTable || lastSetting(section, 'disabled') || mentioned?.has(section.name)) continue;
      yield {
        place: section.place,
        message: `${nameOf(proxy)} is never used`,
        hint: "route to it with 'use_backend' or 'default_backend', or remove it",
      };
    }
  },
};
