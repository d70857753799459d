// Runs cases, and tells how they went.
import type { Explanation } from '@haproxyctl/engine';
import type { Paint } from '../output/colour.ts';
import { printable } from '../output/escape.ts';
import { at } from '../support/errors.ts';
import type { Case } from './cases.ts';
import { type Mismatch, mismatchesOf } from './expectations.ts';
import type { LoadedExplainer } from './explainer.ts';
import { caveatLines, describeOutcome, placeOf } from './story.ts';

interface CaseResult {
  readonly name: string;
  readonly place: string;
  readonly passed: boolean;
  readonly mismatches: readonly Mismatch[];
  readonly explanation: Explanation;
}

export interface SuiteResult {
  readonly passed: number;
  readonly failed: number;
  readonly cases: readonly CaseResult[];
  readonly rules: number;
  /** The rules that acted in no case. `tested` is set if one at least came as far as the condition. */
  readonly unreached: readonly (Explanation['bind'] & { readonly tested: boolean })[];
}

/** If `strict`, a case also fails when its answer is in doubt. */
export async function runSuite(
  explainer: LoadedExplainer,
  cases: readonly Case[],
  strict: boolean,
): Promise<SuiteResult> {
  const results: CaseResult[] = [];
  for (const { name, place, question, expect } of cases) {
    const explanation = await explainer.explain(question).catch((error) => Promise.reject(at(place, error)));
    const mismatches = mismatchesOf(expect, explanation);
    const passed = mismatches.length === 0 && !(strict && explanation.caveats.length > 0);
    results.push({ name, place, passed, mismatches, explanation });
  }
  const steps = results.flatMap(({ explanation }) => explanation.steps);
  const tested = new Set(steps.map(placeOf));
  const acted = new Set(steps.filter(({ matched }) => matched).map(placeOf));
  const failed = results.filter(({ passed }) => !passed).length;
  return {
    passed: results.length - failed,
    failed,
    cases: results,
    rules: explainer.rules.length,
    unreached: explainer.rules
      .filter((rule) => !acted.has(placeOf(rule)))
      .map((rule) => ({ ...rule, tested: tested.has(placeOf(rule)) })),
  };
}

function describeValue(value: unknown): string {
  return value === null
    ? 'none'
    : [value]
        .flat()
        .map((one) => JSON.stringify(one))
        .join(' or ');
}

function caseLines({ name, place, passed, mismatches, explanation }: CaseResult, paint: Paint): string[] {
  if (passed)
    return [
      `${paint.green('✓')} ${printable(name)}${explanation.caveats.length > 0 ? paint.yellow(' (in doubt)') : ''}`,
    ];
  const acted = explanation.steps.filter(({ matched }) => matched);
  const details = [
    ...mismatches.map(
      ({ what, expected, actual }) => `${what}: expected ${describeValue(expected)}, got ${describeValue(actual)}`,
    ),
    ...(mismatches.length === 0 ? ['the answer is in doubt'] : []),
    `result: ${describeOutcome(explanation)}`,
    ...acted.map((step) => `  ${placeOf(step)}  ${step.rule}`),
    ...explanation.notes,
  ];
  return [`${paint.red('✗')} ${printable(`${name} (${place})`)}`, ...details.map((line) => `    ${printable(line)}`)];
}

export function reportSuite({ passed, failed, cases, rules, unreached }: SuiteResult, paint: Paint): string[] {
  const lines = cases.flatMap((result) => caseLines(result, paint));
  const caveats = new Set(cases.flatMap(({ explanation }) => caveatLines(explanation)));
  if (caveats.size > 0) lines.push('', paint.yellow('This could change the answers'), ...caveats);
  if (unreached.length > 0) lines.push('', 'Rules that no case reached');
  for (const rule of unreached) {
    lines.push(
      `  ${printable(`${placeOf(rule)}  ${rule.rule}`)}${rule.tested ? paint.dim('  (tested, never true)') : ''}`,
    );
  }
  const summary = `${passed} passed, ${failed} failed. ${rules - unreached.length} of ${rules} rules reached.`;
  return [...lines, '', failed > 0 ? paint.red(summary) : paint.green(summary)];
}
