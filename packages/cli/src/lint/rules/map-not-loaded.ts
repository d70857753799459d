import { quoted, suggest } from '@haproxyctl/engine/config';
import { mentionsOf } from '../outline/pattern-files.ts';
import { spanOf, type WarningRule } from '../rule.ts';

const UPDATES = /^(set-map|del-map|add-acl|del-acl)$/;

export const mapNotLoaded: WarningRule = {
  name: 'map-not-loaded',
  summary: 'A rule updates a map or ACL file that nothing loads',
  explanation: `\`set-map\`, \`del-map\`, \`add-acl\` and \`del-acl\` change a list in memory, and never a file. The list
exists only if a \`map\` converter or an ACL's \`-f\` names it, with exactly the same spelling.`,
  wrong: `frontend web
  bind :80
  http-request set-map(seen.map) %[src] %[path]`,
  right: `frontend web
  bind :80
  http-request set-header X-Last-Path %[src,map_ip(seen.map)]
  http-request set-map(seen.map) %[src] %[path]`,

  *check(outline) {
    if (outline.isScripted) return;
    const loaded = new Set(mentionsOf(outline).map(({ name }) => name));
    for (const { action, verb = '', object } of outline.statements) {
      if (!action || !object || !UPDATES.test(verb) || loaded.has(object)) continue;
      const nearest = suggest(object, loaded);
      const reader = verb.endsWith('map') ? `a 'map(${object})' converter` : `an ACL with '-f ${object}'`;
      yield {
        ...spanOf(action),
        message: `'${verb}' does nothing, because nothing loads ${quoted(object)}`,
        hint: nearest ? `did you mean ${quoted(nearest)}? The names must be equal` : `read it somewhere with ${reader}`,
      };
    }
  },
};
