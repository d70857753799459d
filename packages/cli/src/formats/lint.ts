import { toText } from '@haproxyctl/engine/config';
import { type FormatContext, FormatError, type FormatFinding, lintFormat, type Release } from '@haproxyctl/logfmt';
import type { Finding, Severity } from '../output/diagnostics/index.ts';
import { applyEdits } from '../support/edits.ts';
import { readInput } from './input.ts';

/** What stands for the file in a diagnostic. */
export const FORMAT_FILE = '<format>';

export interface FormatLintOptions extends FormatContext {
  readonly release: Release;
  /** Turns rules off, or gives them another severity. */
  readonly rules?: Readonly<Record<string, Severity | 'off'>>;
}

/** The findings, with their spans and those of their fixes moved into what was typed. */
function findingsIn(typed: string, options: FormatLintOptions): FormatFinding[] {
  try {
    const { text, use = options.use, locate } = readInput(typed, options.release);
    return lintFormat(text, { ...options, use }).flatMap(({ rule, span, fix, ...rest }) => {
      const severity = options.rules?.[rule] ?? rest.severity;
      if (severity === 'off') return [];
      const edits = fix?.edits.map((edit) => ({ ...edit, span: locate(edit.span) })) ?? [];
      return { ...rest, rule, severity, span: locate(span), fix: fix && { ...fix, edits } };
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return [{ rule: 'format-syntax', severity: 'error', message: error.message, span: error.span, help: error.help }];
  }
}

export function lintTyped(typed: string, options: FormatLintOptions): Finding[] {
  return findingsIn(typed, options).map(({ span, severity, rule, message, help, fix }) => ({
    file: FORMAT_FILE,
    line: 1,
    column: span.start + 1,
    endColumn: Math.max(span.end, span.start + 1) + 1,
    severity,
    rule,
    message: toText(message),
    hint: help && toText(help),
    fixable: fix?.safe,
  }));
}

/** What was typed, with the safe fixes applied and nothing else touched. */
export function fixTyped(typed: string, options: FormatLintOptions): string {
  const edits = findingsIn(typed, options).flatMap(({ fix }) => (fix?.safe ? fix.edits : []));
  return applyEdits(
    typed,
    edits.map(({ span, text }) => ({ ...span, text })),
  );
}
