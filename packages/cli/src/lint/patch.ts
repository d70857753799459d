/** A unified diff made from the edits themselves. Comparing the two texts would cost the square of the changes. */
import { applyEdits, type Edit } from '../support/edits.ts';

const CONTEXT = 3;

interface Row {
  readonly mark: ' ' | '-' | '+';
  readonly text: string;
  /** How many old and new lines come before it. */
  readonly before: readonly [number, number];
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** The patch for a text that is edited in several passes, each on the result of the last. */
export function patchOf(name: string, original: string, passes: readonly (readonly Edit[])[]): string {
  const oldLines = linesOf(original);
  let lines = oldLines;
  let origins: (number | undefined)[] = [...oldLines.keys()];
  for (const edits of passes) {
    const edited = linesOf(applyEdits(lines.join(''), edits));
    origins = survivors(lines, edits, edited).map((index) => (index === undefined ? undefined : origins[index]));
    lines = edited;
  }
  return `--- ${name}\n+++ ${name}\n${hunksOf(rowsOf(oldLines, lines, origins))
    .map(formatHunk)
    .join('')}`;
}

/** For each line after the edits, the line before them that it still is. */
function survivors(
  before: readonly string[],
  edits: readonly Edit[],
  after: readonly string[],
): (number | undefined)[] {
  const pending = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const byNewOffset = new Map<number, number>();
  let [offset, shift, next] = [0, 0, 0];
  for (const [index, line] of before.entries()) {
    for (; pending[next]?.end <= offset; next++)
      shift += pending[next].text.length - pending[next].end + pending[next].start;
    if (!(pending[next]?.start <= offset)) byNewOffset.set(offset + shift, index);
    offset += line.length;
  }
  offset = 0;
  return after.map((line) => {
    const index = byNewOffset.get(offset);
    offset += line.length;
    return index !== undefined && before[index] === line ? index : undefined;
  });
}

function rowsOf(
  oldLines: readonly string[],
  newLines: readonly string[],
  origins: readonly (number | undefined)[],
): Row[] {
  const rows: Row[] = [];
  const kept = new Set(origins);
  for (let [old, now] = [0, 0]; old < oldLines.length || now < newLines.length; ) {
    const mark = old < oldLines.length && !kept.has(old) ? '-' : origins[now] === undefined ? '+' : ' ';
    rows.push({ mark, text: mark === '+' ? newLines[now] : oldLines[old], before: [old, now] });
    if (mark !== '+') old++;
    if (mark !== '-') now++;
  }
  return rows;
}

function hunksOf(rows: readonly Row[]): Row[][] {
  const ranges: { start: number; end: number }[] = [];
  for (const [index, { mark }] of rows.entries()) {
    if (mark === ' ') continue;
    const [start, end] = [Math.max(0, index - CONTEXT), index + 1 + CONTEXT];
    const last = ranges.at(-1);
    if (last && start <= last.end) last.end = end;
    else ranges.push({ start, end });
  }
  return ranges.map(({ start, end }) => rows.slice(start, end));
}

function formatHunk(rows: readonly Row[]): string {
  const [from, to] = ['+', '-'].map((other, side) => {
    const count = rows.filter(({ mark }) => mark !== other).length;
    return `${rows[0].before[side] + Math.min(count, 1)},${count}`;
  });
  const body = rows.map(
    ({ mark, text }) => mark + text + (text.endsWith('\n') ? '' : '\n\\ No newline at end of file\n'),
  );
  return `@@ -${from} +${to} @@\n${body.join('')}`;
}
