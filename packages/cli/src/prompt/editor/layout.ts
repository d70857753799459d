import { widthOf } from '../../output/table.ts';
import type { Position } from '../terminal/terminal.ts';
import { graphemes } from './line.ts';

/** Starts each line after the first, as it does for a payload in HAProxy's own prompt. */
export const CONTINUATION = '+ ';

export interface Span {
  text: string;
  paint?: (text: string) => string;
}

/**
 * Breaks spans into rows of `width` cells, and finds the cell of the character at offset `cursor` in their joined
 * text. ink would break at words and could not say where the cursor went.
 */
export function wrapSpans(spans: Span[], cursor: number, width: number): { rows: string[]; cursor: Position } {
  const rows = [''];
  let column = 0;
  let offset = 0;
  let found: Position | undefined;
  for (const { text, paint = String } of spans) {
    let run = '';
    const flush = (): void => {
      if (run) rows[rows.length - 1] += paint(run);
      run = '';
    };
    const breakRow = (): void => {
      flush();
      rows.push('');
      column = 0;
    };
    for (const character of graphemes(text)) {
      const cells = widthOf(character);
      if (column + cells > width) breakRow();
      if (offset >= cursor) found ??= { row: rows.length - 1, column: Math.min(column, width - 1) };
      offset += character.length;
      if (character === '\n') {
        breakRow();
        rows[rows.length - 1] = CONTINUATION;
        column = CONTINUATION.length;
      } else {
        run += character;
        column += cells;
      }
    }
    flush();
  }
  if (!found && column >= width) return { rows: [...rows, ''], cursor: { row: rows.length, column: 0 } };
  return { rows, cursor: found ?? { row: rows.length - 1, column } };
}
