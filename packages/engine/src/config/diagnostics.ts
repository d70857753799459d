import { suggest } from '@haproxyctl/logfmt';
import type { Diagnostic, Place, Source, Word } from './model.ts';
import type { Rule } from './rule-names.ts';
import { printable, quoted } from './text.ts';

/** `file:line:column: severity: message`, which editors understand, and the hint on a line of its own. */
export function formatDiagnostic({ place, severity, message, hint }: Diagnostic): string {
  const head = printable(`${place.file}:${place.line}:${place.column}: ${severity}: ${message}`);
  return hint ? `${head}\n  hint: ${printable(hint)}` : head;
}

/** Names a line. It is the same for a line of a `defaults` section and for its copy in each proxy. */
export function placeKey({ place }: { readonly place: Place }): string {
  return `${place.file}:${place.line}`;
}

/** A word, or just a place. */
export type Subject = Pick<Word, 'place' | 'raw'>;

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const nearest = suggest(word, candidates);
  return nearest === undefined ? undefined : `did you mean ${quoted(nearest)}?`;
}

/** `line 12`, or `other.cfg:12` when that is not the file being spoken of. */
export function describePlace(place: Place, from: Place): string {
  return place.file === from.file ? `line ${place.line}` : `${place.file}:${place.line}`;
}

/** Collects diagnostics. A line of a `defaults` section is met once for each proxy, but reported once. */
export class Findings {
  readonly list: Diagnostic[] = [];
  readonly #seen = new Set<string>();

  error(rule: Rule, subject: Subject, message: string, hint?: string): void {
    this.report('error', rule, subject, message, hint);
  }

  warning(rule: Rule, subject: Subject, message: string, hint?: string): void {
    this.report('warning', rule, subject, message, hint);
  }

  report(severity: Diagnostic['severity'], rule: Rule, { place, raw }: Subject, message: string, hint?: string): void {
    const key = `${place.file}:${place.line}:${place.column}:${message}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.list.push({ severity, rule, place, message, ...(hint && { hint }), ...(raw && { length: raw.length }) });
  }
}

export function inFileOrder(diagnostics: readonly Diagnostic[], sources: readonly Source[]): Diagnostic[] {
  const ranks = new Map(sources.map(({ file }, index) => [file, index]));
  const rankOf = ({ file }: Place): number => ranks.get(file) ?? 0;
  return diagnostics.toSorted(
    ({ place: a }, { place: b }) => rankOf(a) - rankOf(b) || a.line - b.line || a.column - b.column,
  );
}
