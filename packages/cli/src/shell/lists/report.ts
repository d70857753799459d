import type { Change, Counts } from '../../maps/diff.ts';
import type { Entry } from '../../maps/entries.ts';
import { type Difference, isEmpty, type UpdateError, type UpdateResult } from '../../maps/outcome.ts';
import { paintFor } from '../../output/colour.ts';
import { printable } from '../../output/escape.ts';
import { describeError, write } from '../../output/print.ts';
import { quantity } from '../../output/units.ts';

const KINDS = ['added', 'changed', 'removed', 'moved'] as const;
const LINES_PER_WRITE = 1000;

export function entryLine({ key, value }: Entry): string {
  return printable(value === '' ? key : `${key} ${value}`);
}

/** Such as `2 added, 1 moved`. */
export function summaryOf(counts: Counts): string {
  const parts = KINDS.filter((kind) => counts[kind] > 0).map((kind) => `${counts[kind]} ${kind}`);
  return parts.join(', ') || 'no change';
}

export async function printChanges(difference: Difference, prefix = ''): Promise<void> {
  const paint = paintFor();
  const lineOf = (each: Change): string => {
    if (each.change === 'added') return paint.green(`+ ${entryLine(each)}`);
    if (each.change === 'removed') return paint.red(`- ${entryLine(each)}`);
    if (each.change === 'moved') return paint.cyan(`> ${entryLine(each)}  (moved from ${each.from} to ${each.to})`);
    return paint.yellow(`~ ${entryLine(each)}  (was ${printable(each.previous) || 'empty'})`);
  };
  let lines: string[] = [];
  for (const change of difference.changes()) {
    if (lines.push(`${prefix}${lineOf(change)}\n`) < LINES_PER_WRITE) continue;
    await write(lines.join(''));
    lines = [];
  }
  await write(lines.join(''));
}

export function changesAsJson(difference: Difference): Record<Change['change'], object[]> {
  const groups: Record<Change['change'], object[]> = { added: [], changed: [], removed: [], moved: [] };
  for (const { change, ...rest } of difference.changes()) groups[change].push(rest);
  return groups;
}

/** Counts alone, but for a dry run, whose purpose is to show the changes. */
export function resultAsJson({ nodes, files, ...rest }: UpdateResult): object {
  const plain = (part: Difference): object => ({ ...part, changes: rest.dryRun ? [...part.changes()] : undefined });
  return { ok: true, ...rest, nodes: nodes.map(plain), files: files.map(plain) };
}

export function failureAsJson({ message, nodes, writtenFiles }: UpdateError): object {
  const states = nodes.map(({ error, ...rest }) => ({ ...rest, error: error ? describeError(error) : undefined }));
  return { ok: false, error: message, nodes: states, writtenFiles };
}

/** A line for each node, and one for each file. */
export function resultLines({ name, nodes, files, dryRun, modified }: UpdateResult): string[] {
  const size = ({ entries }: Difference): string => quantity(entries, 'entry', 'entries');
  const memories = nodes.map(
    (each) => `${nodes.length > 1 ? `${each.node}: ` : ''}${name}: ${summaryOf(each)} (${size(each)})`,
  );
  const saved = files.filter((file) => file.modified);
  const disks = saved.map((file) => {
    const differs = isEmpty(file) || summaryOf(file) !== summaryOf(nodes[0]);
    const detail = isEmpty(file) ? 'as plain text that HAProxy can read' : summaryOf(file);
    return `${dryRun ? 'Would save' : 'Saved'} ${file.path}${differs ? ` (${detail})` : ''}`;
  });
  const closing = dryRun
    ? ['Dry run: nothing was changed.']
    : modified && files.length === 0
      ? ['In memory only, until the next reload.']
      : [];
  return [...memories, ...disks, ...closing].map(printable);
}
