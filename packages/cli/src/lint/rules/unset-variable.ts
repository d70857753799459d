import { quoted, suggest } from '@haproxyctl/engine/config';
import { variablesSet } from '../outline/fills.ts';
import { spanIn } from '../outline/samples.ts';
import type { WarningRule } from '../rule.ts';

export const unsetVariable: WarningRule = {
  name: 'unset-variable',
  summary: 'A rule reads a variable that nothing sets',
  explanation: `The scope is part of the name: \`req.user\` is not \`txn.user\`. Nothing is said about \`proc\` variables,
which the stats socket can set, or about a config that loads Lua or an SPOE filter.`,
  wrong: `frontend web
  bind :80
  http-request set-var(req.role) req.hdr(x-role)
  http-request deny if { var(txn.role) -m str guest }`,
  right: `frontend web
  bind :80
  http-request set-var(txn.role) req.hdr(x-role)
  http-request deny if { var(txn.role) -m str guest }`,

  *check(outline) {
    const known = variablesSet(outline);
    // Backends alone are part of a config, whose frontends may set anything.
    if (!known || !outline.proxies.some(({ isFrontend }) => isFrontend)) return;
    for (const { fetch, word, inFormat } of outline.samples) {
      const [name] = fetch.args;
      if (inFormat || fetch.name !== 'var' || !name || known.has(name.value) || name.value.startsWith('proc.'))
        continue;
      const nearest = suggest(name.value, known);
      yield {
        ...spanIn(word, name.span),
        message: `nothing sets ${quoted(name.value)}, so it is always empty`,
        hint: nearest ? `did you mean ${quoted(nearest)}?` : `set it in an earlier rule, with 'set-var(${name.value})'`,
      };
    }
  },
};
