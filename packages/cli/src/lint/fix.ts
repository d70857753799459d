import { encodeSource, type Source } from '@haproxyctl/engine/config';
import { applyEdits, compatibleFixes } from '../support/edits.ts';
import { type LintOptions, type LintResult, lintConfig } from './lint.ts';

/** Fixes that overlap take a pass each, and few do. The bound only keeps a faulty fix from running for ever. */
const MOST_PASSES = 10;

export interface FixResult extends LintResult {
  /** The same objects as were given, where nothing changed. */
  readonly sources: readonly Source[];
}

/** Applies fixes until none is left. The problems are those that remain in the result. */
export function fixConfig(original: readonly Source[], options: LintOptions): FixResult {
  let sources = original;
  for (let pass = 1; ; pass++) {
    const result = lintConfig(sources, options);
    if (pass > MOST_PASSES || !result.problems.some(({ fix }) => fix)) return { ...result, sources };
    sources = sources.map((source) => {
      const fixes = new Set(
        result.problems.flatMap(({ place, fix }) => (fix && place.file === source.file ? [fix] : [])),
      );
      return fixes.size === 0
        ? source
        : { ...source, text: applyEdits(source.text, compatibleFixes([...fixes]).flat()) };
    });
  }
}

/** A unified diff, as bytes that `patch -p0` can apply. That of a UTF-16 file is in UTF-8, and only for reading. */
export async function diffOf(before: Source, after: Source): Promise<Buffer> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import('diff');
  const name = Buffer.from(before.file).toString('latin1');
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const text = createTwoFilesPatch(name, name, before.text, after.text, undefined, undefined, options);
  return encodeSource({ file: before.file, text });
}
