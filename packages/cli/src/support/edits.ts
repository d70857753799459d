/** Replaces the characters from `start` up to `end` with `text`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Applies edits that do not overlap. Insertions at one offset keep the order in which they are given. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < copied) throw new RangeError(`two edits overlap at offset ${edit.start}`);
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

/**
 * Chooses fixes that can be applied together. A fix is taken whole or not at all, and owns everything from its first
 * edit to its last; one that reaches into an earlier fix is left for another pass.
 */
export function compatibleFixes(fixes: readonly (readonly Edit[])[]): (readonly Edit[])[] {
  const extents = fixes.map((edits) => ({
    edits,
    start: edits.reduce((least, edit) => Math.min(least, edit.start), Infinity),
    end: edits.reduce((most, edit) => Math.max(most, edit.end), -1),
  }));
  const chosen: (readonly Edit[])[] = [];
  let last = { start: -1, end: -1 };
  for (const extent of extents.sort((a, b) => a.start - b.start)) {
    if (extent.edits.length === 0 || extent.start < last.end || extent.start === last.start) continue;
    chosen.push(extent.edits);
    last = extent;
  }
  return chosen;
}
