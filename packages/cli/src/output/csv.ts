import { printableLines } from './escape.ts';
import { type Batches, columnsOf, fieldOf, textOf } from './rows.ts';

/** A spreadsheet runs a cell that starts like a formula, so such text gets an apostrophe. Numbers stay numbers. */
function csvCell(value: unknown): string {
  const text = printableLines(textOf(value));
  const safe = /^\s*[=+\-@]|^\t/.test(text) && !/^-(\d+(\.\d+)?)?$/.test(text) ? `'${text}` : text;
  return /[",;\t\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function csvLine(values: unknown[]): string {
  return `${values.map(csvCell).join(',')}\n`;
}

/** A header and the rows, piece by piece. Unless given, the columns are those of the first batch. */
export async function* csvText(batches: Batches, columns?: string[]): AsyncGenerator<string> {
  let header: string[] | undefined;
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    const names = header ?? columns ?? columnsOf(rows);
    if (!header) yield csvLine(names);
    header = names;
    yield rows.map((row) => csvLine(names.map((name) => fieldOf(row, name)))).join('');
  }
  // The header waits for the first rows, so that a refusal leaves no output.
  if (columns && !header) yield csvLine(columns);
}
