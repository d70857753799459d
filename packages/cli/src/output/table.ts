import { onDemand } from '../support/on-demand.ts';
import { type Paint, plain, stateColour } from './colour.ts';
import { printable } from './escape.ts';
import { columnsOf, fieldOf, type Row, textOf } from './rows.ts';
import { FORMAT_UNIT, type Unit } from './units.ts';

export interface Column {
  name: string;
  title?: string;
  /** How a number is made readable. */
  unit?: Unit;
  /** Its values are states, such as UP, and get their colour. */
  state?: boolean;
}

export interface TableOptions {
  /** By default, every column that the rows have. */
  columns?: (Column | string)[];
  /** To fit, wide text is cut first, and then columns are left out from the right. */
  width?: number;
  paint?: Paint;
  header?: boolean;
}

const GAP = '  ';
/** Text is not cut below this, which holds an IPv4 address with its port. */
const NARROWEST_CUT = 21;

/** Its patterns for emoji take longer to compile than most commands take to run. */
const stringWidth = onDemand<typeof import('string-width')>('string-width');

export function widthOf(text: string): number {
  return /^[ -~…]*$/.test(text) ? text.length : stringWidth().default(text);
}

/** At most `width` cells of unpainted text, ending in `…` if any was lost. */
export function truncate(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  for (const character of text) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
  }
  return width > 0 ? `${kept}…` : '';
}

export function formatCell(value: unknown, unit?: Unit): string {
  return unit && typeof value === 'number' ? FORMAT_UNIT[unit](value) : printable(textOf(value));
}

/** The widths of the leading columns that fit in `limit`. */
function fit(natural: number[], limit: number): number[] {
  const total = (widths: number[]): number => widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
  const cutTo = (widths: number[], most: number): number[] => widths.map((width) => Math.min(width, most));
  const shown = [...natural];
  while (shown.length > 1 && total(cutTo(shown, NARROWEST_CUT)) > limit) shown.pop();
  let most = Math.min(limit, Math.max(...shown));
  while (most > 1 && total(cutTo(shown, most)) > limit) most--;
  return cutTo(shown, most);
}

/** Aligned lines, with numbers to the right and every control character spelled out. */
export function formatTable(rows: Row[], options: TableOptions = {}): string[] {
  const { paint = plain, width = Number.POSITIVE_INFINITY, header = true } = options;
  const columns = (options.columns ?? columnsOf(rows)).map((given) => {
    const column: Column = typeof given === 'string' ? { name: given } : given;
    const values = rows.map((row) => fieldOf(row, column.name));
    const title = header ? printable(column.title ?? column.name) : '';
    const cells = values.map((value) => formatCell(value, column.unit));
    const numeric =
      values.some((value) => typeof value === 'number') && !values.some((value) => value && typeof value === 'string');
    const natural = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), widthOf(title));
    return { ...column, title, cells, numeric, natural };
  });
  if (columns.length === 0) return [];
  const widths = fit(
    columns.map((column) => column.natural),
    width,
  );

  const line = (row: number | 'header'): string => {
    const cells = widths.map((room, index) => {
      const column = columns[index];
      const text = truncate(row === 'header' ? column.title : column.cells[row], room);
      const style = row === 'header' ? 'bold' : column.state && stateColour(text);
      const painted = style ? paint[style](text) : text;
      const padding = ' '.repeat(room - widthOf(text));
      return column.numeric ? padding + painted : painted + padding;
    });
    return cells.join(GAP).trimEnd();
  };
  const lines = rows.map((_, index) => line(index));
  if (header) lines.unshift(line('header'));
  const hidden = columns.slice(widths.length).map((column) => printable(column.name));
  if (hidden.length > 0) lines.push(paint.dim(truncate(`(too wide for: ${hidden.join(', ')})`, width)));
  return lines;
}
