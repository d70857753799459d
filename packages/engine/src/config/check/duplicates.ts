import type { Section } from '../model.ts';
import { quoted } from '../text.ts';
import { type Context, namespacesOf, tablesOf } from './context.ts';
import { lastOf } from './facts.ts';
import { Register } from './register.ts';

/** HAProxy lets these repeat: it takes the first, or all. */
const REPEATABLE = ['defaults', 'userlist', 'crt-store', 'traces', 'acme'];

export function checkDuplicates(context: Context): void {
  const names = new Register(context.findings);
  for (const section of context.config.sections) {
    const { kind, name } = section;
    if (REPEATABLE.includes(kind) || name === '') continue;
    const spaces = namespacesOf(section);
    const isProxy = spaces.includes('frontend') || spaces.includes('backend');
    const isFirst = spaces.every((space) =>
      names.claim(`a ${isProxy ? space : `'${space}' section`} named ${quoted(name)}`, section),
    );
    if (isProxy && isFirst && context.isAtLeast('3.3')) {
      names.claim(`a proxy named ${quoted(name)}`, section, {
        hint: 'since 3.3, a frontend and a backend may not share a name',
      });
    }
    if (isProxy) names.claimOnlyId('a proxy', section);
    for (const table of tablesOf(section)) names.claim(`a stick table named ${quoted(table.name)}`, table.setting);
    checkMembers(context, section);
  }
}

function checkMembers(context: Context, section: Section): void {
  const names = new Register(context.findings);
  for (const bind of section.binds) names.claimOnlyId('a listener', bind);
  for (const server of section.servers) {
    if (!server.fromTemplate) names.claimId('a server', server);
    // Until 3.3, an id of its own told a server from its namesake.
    if (context.isAtLeast('3.3') || !lastOf(server, 'id')) names.claim(`a server named ${quoted(server.name)}`, server);
  }
  for (const { keyword, args } of section.settings) {
    if (keyword === 'nameserver' && args[0]) names.claim(`a nameserver named ${quoted(args[0].text)}`, args[0]);
  }
}
