import type { Diagnostic } from './model.ts';
import { printable } from './text.ts';

/** `file:line:column: severity: message`, which editors understand, and the hint on a line of its own. */
export function formatDiagnostic({ place, severity, message, hint }: Diagnostic): string {
  const head = printable(`${place.file}:${place.line}:${place.column}: ${severity}: ${message}`);
  return hint ? `${head}\n  hint: ${printable(hint)}` : head;
}
