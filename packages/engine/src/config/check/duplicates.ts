import { describePlace, type Subject } from '../diagnostics.ts';
import type { Place, Scope, Section } from '../model.ts';
import { quoted } from '../text.ts';
import { type Context, namespacesOf, tablesOf } from './context.ts';
import { lastOf } from './facts.ts';

/** HAProxy lets these repeat: it takes the first, or all. */
const REPEATABLE = ['defaults', 'userlist', 'crt-store', 'traces', 'acme'];

/** Remembers where each name first stood, and reports every later use. */
class Register {
  readonly #places = new Map<string, Place>();

  constructor(readonly context: Context) {}

  claim(what: string, subject: Subject, hint?: string): boolean {
    const first = this.#places.get(what);
    if (!first) this.#places.set(what, subject.place);
    else {
      const message = `there is already ${what}, at ${describePlace(first, subject.place)}`;
      this.context.findings.error('duplicate-name', subject, message, hint);
    }
    return !first;
  }

  claimId(what: string, scope: Scope): void {
    const id = lastOf(scope, 'id')?.args[0];
    if (id) this.claim(`${what} with the id ${quoted(id.text)}`, id);
  }

  /** A server's last `id` counts, but a proxy or a listener may have only one. */
  claimOnlyId(what: string, scope: Scope): void {
    const second = scope.settings.filter(({ keyword }) => keyword === 'id')[1];
    if (second) this.context.findings.error('duplicate-name', second, `${what} can have only one 'id'`);
    else this.claimId(what, scope);
  }
}

export function checkDuplicates(context: Context): void {
  const names = new Register(context);
  for (const section of context.config.sections) {
    const { kind, name } = section;
    if (REPEATABLE.includes(kind) || name === '') continue;
    const spaces = namespacesOf(section);
    const isProxy = spaces.includes('frontend') || spaces.includes('backend');
    const isFirst = spaces.every((space) =>
      names.claim(`a ${isProxy ? space : `'${space}' section`} named ${quoted(name)}`, section),
    );
    if (isProxy && isFirst && context.isAtLeast('3.3')) {
      names.claim(`a proxy named ${quoted(name)}`, section, 'since 3.3, a frontend and a backend may not share a name');
    }
    if (isProxy) names.claimOnlyId('a proxy', section);
    for (const table of tablesOf(section)) names.claim(`a stick table named ${quoted(table.name)}`, table.setting);
    checkMembers(context, section);
  }
}

function checkMembers(context: Context, section: Section): void {
  const names = new Register(context);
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
