import { note } from '../print.ts';
import { countSeverity, type Finding } from './finding.ts';

/** 1 for an error or for more warnings than are allowed. The latter is no finding, so it is said here. */
export function exitStatusOf(findings: readonly Finding[], maxWarnings = Infinity): 0 | 1 {
  const warnings = countSeverity(findings, 'warning');
  if (warnings > maxWarnings) note(`Too many warnings: ${warnings}, and --max-warnings allows ${maxWarnings}.`);
  return warnings > maxWarnings || countSeverity(findings, 'error') > 0 ? 1 : 0;
}
