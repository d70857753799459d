import type { Place, Word } from '@haproxyctl/engine/config';
import type { Severity } from '../output/diagnostics/index.ts';
import type { Edit } from '../support/edits.ts';
import type { Outline } from './outline/outline.ts';

/** What a check has to say about one stretch of a line. */
export interface Remark {
  readonly place: Place;
  /** In bytes. Without it, the remark is about the rest of the word at `place`. */
  readonly length?: number;
  readonly message: string;
  /** A way out. */
  readonly hint?: string;
  /** Edits to the file of `place` that mend it, and cannot change what a working config does. */
  readonly fix?: readonly Edit[];
}

export interface Problem extends Remark {
  readonly rule: string;
  readonly severity: Severity;
}

/** A warning about a config that HAProxy accepts. The rule reference and the rule's first tests come from its fields. */
export interface WarningRule {
  readonly name: string;
  readonly summary: string;
  /** Why it matters, and what to do, in Markdown. */
  readonly explanation: string;
  /** A config that draws this warning and no other, after a `defaults` section with `mode http` and timeouts. */
  readonly wrong: string;
  /** The same config put right. */
  readonly right: string;
  /** The examples are whole files, with no `defaults` before them. */
  readonly withoutDefaults?: true;
  /** Other files that the examples name. */
  readonly files?: Readonly<Record<string, string>>;
  check(outline: Outline): Iterable<Remark>;
}

export function spanOf(word: Word): Pick<Remark, 'place' | 'length'> {
  return { place: word.place, length: word.raw?.length };
}
