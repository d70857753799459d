import { quoted } from '@haproxyctl/engine/config';
import { patternListsOf } from '../outline/pattern-files.ts';
import type { WarningRule } from '../rule.ts';

const MOST_ENTRIES = 5000;
const BY_LIST = /^(sub|dir|dom|end|reg)$/;

export const largeListMatch: WarningRule = {
  name: 'large-list-match',
  summary: 'A large map or ACL file is searched entry by entry',
  explanation: `Exact strings, prefixes and addresses are found in a tree. With \`sub\`, \`dir\`, \`dom\`, \`end\` and
\`reg\`, and with strings under \`-i\`, a lookup that misses tries every entry. The warning starts above
${MOST_ENTRIES} entries.`,
  wrong: `frontend web
  bind :80
  http-request deny if { req.hdr(x-tenant) -i -m str -f tenants.acl }`,
  right: `frontend web
  bind :80
  http-request deny if { req.hdr(x-tenant),lower -m str -f tenants.acl }`,
  get files() {
    return { 'tenants.acl': Array.from({ length: MOST_ENTRIES + 1 }, (_, index) => `tenant${index}\n`).join('') };
  },

  *check(outline) {
    for (const { name, place, length, method = 'str', ignoreCase, keys } of patternListsOf(outline)) {
      const isFolded = ignoreCase && (method === 'str' || method === 'beg');
      if (keys.length <= MOST_ENTRIES || !(isFolded || BY_LIST.test(method))) continue;
      yield {
        place,
        length,
        message: `each lookup may try all ${keys.length} entries of ${quoted(name)}, one after another`,
        hint: isFolded
          ? "keep the file in lower case, and use the 'lower' converter in place of '-i'"
          : "cut the key out with 'field' or 'regsub', and match it exactly or by prefix",
      };
    }
  },
};
