import { type Place, parseConfig, placeKey, type Source } from '@haproxyctl/engine/config';
import type { Release } from '@haproxyctl/logfmt';
import type { Finding, Severity } from '../output/diagnostics/index.ts';
import { formatProblemsOf } from './formats/index.ts';
import { type Outline, outlineOf } from './outline/outline.ts';
import { refusalsOf } from './refusals.ts';
import type { Problem } from './rule.ts';
import { RULE_SUMMARIES, WARNING_RULES } from './rules/index.ts';
import { Silences } from './silencing.ts';
import { SourceFile } from './source-file.ts';

export interface LintOptions {
  readonly target: Release;
  /** Turns rules off, or gives them another severity. */
  readonly rules?: Readonly<Record<string, Severity | 'off'>>;
}

export interface LintResult {
  /** In the order of the files and their lines. */
  readonly problems: readonly Problem[];
  /** The config's own files first, then those that it names and that have problems. */
  readonly files: ReadonlyMap<string, SourceFile>;
}

/** Lints the files of one config. */
export function lintConfig(sources: readonly Source[], { target, rules = {} }: LintOptions): LintResult {
  const files = new Map(sources.map((source) => [source.file, new SourceFile(source)]));
  const config = parseConfig(sources, { release: target, keepUnset: true });
  const outline = outlineOf(config, target, files);
  const silences = silencesOf(outline);
  const isSilenced = (rule: string, { file, line }: Place): boolean => silences.get(file)?.covers(rule, line) ?? false;

  const formatProblems = [...formatProblemsOf(outline)];
  const cut = new Set(formatProblems.filter(({ rule }) => rule === 'unquoted-format').map(placeKey));
  const found = [
    // Of a format that is cut at a space, the reader can only say that there are too many words.
    ...[...refusalsOf(outline, isSilenced)].filter(
      (problem) => problem.rule !== 'bad-argument' || !cut.has(placeKey(problem)),
    ),
    ...formatProblems,
    ...WARNING_RULES.filter(({ name }) => rules[name] !== 'off').flatMap(({ name, check }) =>
      Array.from(check(outline), (remark): Problem => ({ ...remark, rule: name, severity: 'warning' })),
    ),
    ...[...silences.values()].flatMap(({ problems }) => problems),
  ];

  // A line of a `defaults` section is met once for each proxy that inherits it.
  const distinct = new Map<string, Problem>();
  for (const problem of found) {
    const severity = rules[problem.rule] ?? problem.severity;
    if (severity === 'off' || isSilenced(problem.rule, problem.place)) continue;
    distinct.set(`${placeKey(problem)}:${problem.place.column}:${problem.message}`, { ...problem, severity });
  }
  const order = new Map([...files.keys()].map((name, index) => [name, index]));
  const problems = [...distinct.values()].sort(
    ({ place: a }, { place: b }) =>
      (order.get(a.file) ?? 0) - (order.get(b.file) ?? 0) || a.line - b.line || a.column - b.column,
  );
  return { problems, files };
}

function silencesOf({ config, files }: Outline): Map<string, Silences> {
  const names = new Set(RULE_SUMMARIES.keys());
  const headers = [config.global, ...config.sections].map(({ place }) => place);
  return new Map(
    [...files].map(([name, file]) => {
      const starts = headers.filter((place) => place.file === name).map(({ line }) => line);
      return [name, new Silences(file, new Set(starts), names)];
    }),
  );
}

export function findingsOf({ problems, files }: LintResult): Finding[] {
  return problems.map(({ place, length, severity, rule, message, hint, fix }) => ({
    file: place.file,
    line: place.line,
    ...(files.get(place.file)?.columnsOf(place, length) ?? { column: place.column }),
    severity,
    rule,
    message,
    hint: hint && asSentence(hint),
    fixable: fix !== undefined,
  }));
}

/** Hints come from three packages, some as phrases. One that goes on to show lines of config is left open. */
function asSentence(hint: string): string {
  return hint[0].toUpperCase() + hint.slice(1) + (/[.?]$|\n/.test(hint) ? '' : '.');
}
