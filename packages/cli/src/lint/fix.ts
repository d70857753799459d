import type { Source } from '@haproxyctl/engine/config';
import { applyEdits, compatibleFixes, type Edit } from '../support/edits.ts';
import { type LintOptions, type LintResult, lintConfig } from './lint.ts';

/** Fixes that overlap take a pass each, and few do. The bound only keeps a faulty fix from running for ever. */
const MOST_PASSES = 10;

export interface Change {
  readonly before: Source;
  readonly after: Source;
  /** The edits of each pass, which count into the result of the last. */
  readonly passes: readonly (readonly Edit[])[];
}

export interface FixResult extends LintResult {
  /** One for each file that changed. */
  readonly changes: readonly Change[];
}

/** Applies fixes until none is left. The problems are those that remain in the result. */
export function fixConfig(sources: readonly Source[], options: LintOptions): FixResult {
  let changes = sources.map((source): Change => ({ before: source, after: source, passes: [] }));
  for (let pass = 1; ; pass++) {
    const result = lintConfig(
      changes.map(({ after }) => after),
      options,
    );
    const fixable = result.problems.filter(({ fix }) => fix);
    if (pass > MOST_PASSES || fixable.length === 0) {
      return { ...result, changes: changes.filter(({ passes }) => passes.length > 0) };
    }
    changes = changes.map((change) => {
      const { before, after, passes } = change;
      const fixes = new Set(fixable.filter(({ place }) => place.file === before.file).map(({ fix = [] }) => fix));
      if (fixes.size === 0) return change;
      const edits = compatibleFixes([...fixes]).flat();
      return { before, after: { ...after, text: applyEdits(after.text, edits) }, passes: [...passes, edits] };
    });
  }
}
