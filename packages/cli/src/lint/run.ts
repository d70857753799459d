import { dirname } from 'node:path';
import { ConfigFileError, encodeSource, type Source, suggest, toBytes, toText } from '@haproxyctl/engine/config';
import { NEWEST_RELEASE, type Release } from '@haproxyctl/logfmt';
import { paintFor, plain } from '../output/colour.ts';
import { exitStatusOf, type Finding, formatReport, type OutputFormat } from '../output/diagnostics/index.ts';
import { printableLines } from '../output/escape.ts';
import { note, printError, write } from '../output/print.ts';
import { quantity } from '../output/units.ts';
import { loadSettings } from '../settings/settings.ts';
import { type StagedFile, stageFile } from '../support/atomic-write.ts';
import { readConfigSources } from '../support/config-sources.ts';
import { HaproxyctlError, InputError } from '../support/errors.ts';
import { fixConfig } from './fix.ts';
import { findingsOf, type LintOptions, type LintResult, lintConfig } from './lint.ts';
import { patchOf } from './patch.ts';
import { RULE_SUMMARIES } from './rules/index.ts';

export interface LintRequest {
  /** For each config, its files and folders. `-` is standard input. */
  readonly configs: readonly (readonly string[])[];
  readonly target?: Release;
  readonly action: 'report' | 'fix' | 'diff';
  readonly output: OutputFormat;
  readonly maxWarnings?: number;
}

/** Lints, fixes or diffs every config, prints the outcome, and gives the exit status. */
export async function runLint({ configs, target, action, output, maxWarnings }: LintRequest): Promise<0 | 1 | 2> {
  const found: Finding[][] = [];
  const texts = new Map<string, string>();
  let status: 0 | 1 | 2 = 0;
  for (const paths of configs) {
    try {
      const options = await optionsFor(paths[0], target);
      const sources = await readConfigSources(paths);
      if (action === 'diff') {
        if (await printDiff(sources, options)) status ||= 1;
        continue;
      }
      const result = action === 'fix' ? await fixInPlace(sources, options) : lintConfig(sources, options);
      found.push(findingsOf(result));
      for (const [name, file] of result.files) texts.set(name, file.text);
    } catch (error) {
      // One file that cannot be read should not hide what is wrong with the others.
      if (!(error instanceof HaproxyctlError || error instanceof ConfigFileError)) throw error;
      printError(error);
      status = 2;
    }
  }
  if (action === 'diff') return status;

  const findings = found.flat();
  await write(formatReport({ findings, sources: texts, summaries: RULE_SUMMARIES }, output, paintFor() !== plain));
  return status || exitStatusOf(findings, maxWarnings);
}

/** The `lint` settings nearest to a config, else those of the working folder. */
async function optionsFor(path: string, target: Release | undefined): Promise<LintOptions> {
  const nearest = await loadSettings(dirname(path));
  const { lint, file } = nearest.lint ? nearest : await loadSettings();
  for (const name of Object.keys(lint?.rules ?? {})) {
    if (RULE_SUMMARIES.has(name)) continue;
    const meant = suggest(name, RULE_SUMMARIES.keys());
    throw new InputError(`${file}: lint.rules: there is no rule '${name}'`, {
      hint: meant && `Did you mean '${meant}'?`,
    });
  }
  return { target: target ?? lint?.target ?? NEWEST_RELEASE, rules: lint?.rules };
}

/** The files of one config change together: all are staged before the first is replaced. */
async function fixInPlace(sources: readonly Source[], options: LintOptions): Promise<LintResult> {
  const result = fixConfig(sources, options);
  const changed = result.changes.map(({ after }) => after);
  const staged: StagedFile[] = [];
  try {
    for (const source of changed) staged.push(await stageFile(source.file, encodeSource(source)));
    for (const file of staged) await file.commit();
  } finally {
    for (const file of staged) await file.discard();
  }
  for (const { file } of changed) note(`Fixed ${file}.`);
  return result;
}

/** Tells whether anything needs mending. The patch for a UTF-16 file is in UTF-8, and only for reading. */
async function printDiff(sources: readonly Source[], options: LintOptions): Promise<boolean> {
  const { changes, problems } = fixConfig(sources, options);
  for (const { before, passes } of changes) {
    const patch = patchOf(toBytes(before.file), before.text, passes);
    await write(process.stdout.isTTY ? forTerminal(patch) : Buffer.from(patch, 'latin1'));
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) note(`${sources[0].file}: ${quantity(errors, 'error has', 'errors have')} no safe fix.`);
  return changes.length > 0 || errors > 0;
}

function forTerminal(patch: string): string {
  const paint = paintFor();
  const lines = patch.split(/\r?\n/).map((line) => printableLines(toText(line)));
  const tones: Record<string, (text: string) => string> = { '+': paint.green, '-': paint.red, '@': paint.cyan };
  return lines.map((line) => tones[line[0]]?.(line) ?? line).join('\n');
}
