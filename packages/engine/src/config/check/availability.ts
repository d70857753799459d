import { isAvailable, type Keyword } from '../catalog/keyword.ts';
import type { Subject } from '../diagnostics.ts';
import type { Diagnostic } from '../model.ts';
import type { Context } from './context.ts';

export function checkAvailability(context: Context, keyword: Keyword, subject: Subject): void {
  const { name, since, removedIn, successor } = keyword;
  if (isAvailable(keyword, context.target)) return;
  const isGone = removedIn !== undefined && context.isAtLeast(removedIn);
  const reason = isGone ? `was dropped in HAProxy ${removedIn}` : `needs HAProxy ${since} or later`;
  const message = `'${name}' ${reason}, and the target is ${context.target}`;
  context.findings.error('unavailable-keyword', subject, message, isGone && successor ? `use ${successor}` : undefined);
}

/** The reader lets pass, with a warning, what the engine can run. Here those that the target refuses become errors. */
export function readerFaults(context: Context): Diagnostic[] {
  const { diagnostics, oldLines } = context.config;
  const refused = new Set(
    oldLines.filter(({ upgrade }) => context.isAtLeast(upgrade.removedIn)).map(({ words }) => words[0].place),
  );
  return diagnostics.map((diagnostic) => {
    const isRefused =
      diagnostic.rule === 'encoding' || (diagnostic.rule === 'old-spelling' && refused.has(diagnostic.place));
    return isRefused ? { ...diagnostic, severity: 'error' } : diagnostic;
  });
}
