/** Old rules ran in groups, wherever they were written. Their successors run as written, so lines may have to move. */
import type { Edit } from '../../support/edits.ts';
import type { SourceFile } from '../source-file.ts';

export interface RankedLine {
  readonly number: number;
  readonly rank: number;
  /** What it becomes, if it changes. */
  readonly replacement?: readonly string[];
}

export function replaceLine(number: number, lines: readonly string[], file: SourceFile): Edit {
  const start = file.startOf(number);
  const end = lines.length === 0 ? file.startOf(number + 1) : start + file.line(number).text.length;
  return { start, end, text: lines.join(file.lineEnding) };
}

/**
 * Rewrites the rules of one kind and puts them in the order in which they ran. Lines only ever move down, so each stays
 * below the ACLs that it names, and each takes the comments right above it along. Gives nothing if a line would have to
 * cross a `.if` block, or go behind a last line that has no end.
 */
export function reorder(rules: readonly RankedLine[], file: SourceFile): Edit[] | undefined {
  const edits: Edit[] = [];
  let [firstMoved, anchor] = [Infinity, 0];
  for (const { number, replacement } of rules.toSorted((a, b) => a.rank - b.rank || a.number - b.number)) {
    if (number > anchor) {
      anchor = number;
      if (replacement) edits.push(replaceLine(number, replacement, file));
      continue;
    }
    if (file.line(anchor).ending === '') return undefined;
    let top = number;
    while (isComment(top - 1, file)) top--;
    firstMoved = Math.min(firstMoved, number);
    const comments = file.source.text.slice(file.startOf(top), file.startOf(number));
    const lines = (replacement ?? [file.line(number).text]).map((text) => text + file.lineEnding);
    const below = file.startOf(anchor + 1);
    edits.push(
      { start: file.startOf(top), end: file.startOf(number + 1), text: '' },
      { start: below, end: below, text: comments + lines.join('') },
    );
  }
  for (let number = firstMoved; number < anchor; number++) {
    if (/^\.(if|elif|else|endif)$/.test(file.line(number).tokens[0]?.raw)) return undefined;
  }
  return edits;
}

function isComment(number: number, file: SourceFile): boolean {
  const line = file.line(number);
  return line.tokens.length === 0 && line.commentStart !== undefined;
}
