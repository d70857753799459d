/** A table that reads well in a terminal, and can be pasted into the docs. */
export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = heading.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log([line(heading), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line), ''].join('\n'));
}

export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
export const megabytes = (bytes: number): string => `${whole(bytes / 2 ** 20)} MB`;
