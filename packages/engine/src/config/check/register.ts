import { describePlace, type Findings, type Subject } from '../diagnostics.ts';
import type { Place, Scope } from '../model.ts';
import { quoted } from '../text.ts';
import { lastOf } from './facts.ts';

/** Remembers where each name first stood, and reports every later use. */
export class Register {
  readonly #places = new Map<string, Place>();

  constructor(readonly findings: Findings) {}

  /** A `key` is needed where one name has several spellings. */
  claim(what: string, subject: Subject, { key = what, hint }: { key?: string; hint?: string } = {}): boolean {
    const first = this.#places.get(key);
    if (!first) this.#places.set(key, subject.place);
    else {
      const message = `there is already ${what}, at ${describePlace(first, subject.place)}`;
      this.findings.error('duplicate-name', subject, message, hint);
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
    if (second) this.findings.error('duplicate-name', second, `${what} can have only one 'id'`);
    else this.claimId(what, scope);
  }
}
