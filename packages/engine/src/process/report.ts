import { formatDiagnostic } from '../config/diagnostics.ts';
import type { Diagnostic } from '../config/model.ts';
import { toBytes } from '../config/text.ts';
import { consoleLine } from '../state/logger.ts';

const LABELS = { error: 'ALERT', warning: 'WARNING', notice: 'NOTICE' } as const;

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** As Latin-1 text for the console. */
export function consoleLineOf(diagnostic: Diagnostic): string {
  return consoleLine(LABELS[diagnostic.severity], toBytes(formatDiagnostic(diagnostic)));
}
