import type { Place } from '../catalog/places.ts';
import { parseFormat } from '../syntax/parse.ts';
import { NEWEST_RELEASE } from '../syntax/releases.ts';
import { isValueItem } from '../syntax/tree.ts';
import type { FormatContext, FormatFinding, FormatRule, FormatUse, Subject } from './rule.ts';
import { FORMAT_RULES } from './rules/index.ts';

const PLACES_OF_USE: Record<FormatUse, readonly Place[] | undefined> = {
  'log-format': ['log'],
  'log-format-sd': ['log'],
  'error-log-format': ['log'],
  'unique-id-format': ['frontend-http-request', 'backend-http-request'],
  value: undefined,
};

/** Everything that is wrong with one format, in the order of the text. Spans are offsets into `text`. */
export function lintFormat(text: string, context: FormatContext = {}): FormatFinding[] {
  return applyRules(FORMAT_RULES, text, context);
}

/** Only the reasons for which the release would refuse to start. */
export function formatErrors(text: string, context: FormatContext = {}): FormatFinding[] {
  const rules = FORMAT_RULES.filter(({ severity }) => severity === 'error');
  return applyRules(rules, text, context).filter(({ severity }) => severity === 'error');
}

function applyRules(rules: readonly FormatRule[], text: string, context: FormatContext): FormatFinding[] {
  const { release = NEWEST_RELEASE, use = 'log-format', places = PLACES_OF_USE[use] } = context;
  const format = parseFormat(text, release);
  const isLog = use !== 'value' && use !== 'unique-id-format';
  const values = format.items.filter(isValueItem);
  // A spread would give each subject a shape of its own, and every rule would read it slowly.
  const subject: Subject = Object.assign({}, context, { format, values, release, use, places, isLog });
  const findings: FormatFinding[] = [];
  for (const rule of rules) {
    for (const { severity = rule.severity, message, span, help, fix } of rule.check(subject)) {
      findings.push({ rule: rule.name, severity, message, span, help, fix });
    }
  }
  return findings.sort((a, b) => a.span.start - b.span.start);
}
