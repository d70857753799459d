import { quoted } from '@haproxyctl/engine/config';
import { spanOf, type WarningRule } from '../rule.ts';

export const unusedAcl: WarningRule = {
  name: 'unused-acl',
  summary: 'No condition names an ACL',
  explanation: `An ACL does nothing until a rule in the same section tests it. One that loads a file is let pass, since
that is how a list is made known to the stats socket.`,
  wrong: `frontend web
  bind :80
  acl internal src 10.0.0.0/8
  http-request deny if { path_beg /admin }`,
  right: `frontend web
  bind :80
  acl internal src 10.0.0.0/8
  http-request deny if { path_beg /admin } !internal`,

  *check({ proxies }) {
    for (const { acls, statements } of proxies) {
      if (acls.size === 0) continue;
      // Any word counts, so that a line that could not be understood does not draw a second complaint here.
      const words = statements.flatMap(({ setting }) => (setting.keyword === 'acl' ? [] : setting.args));
      const used = new Set(words.map(({ text }) => text.replace(/^!+/, '')));
      const fetched = statements.flatMap(({ samples }) => samples).filter(({ fetch }) => fetch.name === 'acl');
      for (const { value } of fetched.flatMap(({ fetch }) => fetch.args)) used.add(value.replace(/^!/, ''));
      for (const { setting, samples } of statements) {
        const name = setting.args[0]?.text;
        if (setting.keyword !== 'acl' || !name || used.has(name) || setting.inheritedFrom) continue;
        used.add(name);
        if (samples[0]?.acl?.files.length) continue;
        yield {
          ...spanOf(setting.args[0]),
          message: `ACL ${quoted(name)} is never used`,
          hint: 'test it in a rule of this section, or remove it',
        };
      }
    }
  },
};
