import { printable } from '../output/escape.ts';
import { note } from '../output/print.ts';
import { quantity } from '../output/units.ts';
import type { Job, Tally, UnreadableLine } from './scanner.ts';

const MOST_QUOTED = 10;

export const AMBIGUOUS_CAPTURES =
  'note: a lone {…} block is ambiguous: it may hold request or response headers. It is given as captured_headers; --config names the slots.';

/** `3-5, 9` */
function ranges(numbers: number[]): string {
  const parts = numbers.map((number, index) => {
    if (numbers[index - 1] !== number - 1) return `, ${number}`;
    return numbers[index + 1] === number + 1 ? '' : `-${number}`;
  });
  return parts.join('').slice(2);
}

function listUnreadable(faults: UnreadableLine[]): void {
  for (const { file, line, reason } of faults.slice(0, MOST_QUOTED)) note(printable(`${file}:${line}: ${reason}`));
  const rest = faults.slice(MOST_QUOTED);
  for (const file of new Set(rest.map((fault) => fault.file))) {
    const numbers = rest.filter((fault) => fault.file === file).map((fault) => fault.line);
    note(`${printable(file)}: also ${numbers.length === 1 ? 'line' : 'lines'} ${ranges(numbers)}`);
  }
}

/** Says on standard error what was left out, and gives the exit status. */
export function remarkOn(tally: Tally, job: Job, strict: boolean): 0 | 1 {
  const { lines, understood, events, unreadable, unreadableLines, timeless } = tally;
  if (timeless > 0) note(`${quantity(timeless, 'line')} had no time, and --since or --until left them out`);
  listUnreadable(unreadableLines);
  const listed = unreadable > unreadableLines.length ? ` (the first ${unreadableLines.length} are listed)` : '';
  if (unreadable > 0) note(`${unreadable} of ${quantity(lines, 'line')} could not be read${listed}`);
  if (understood === 0 && unreadable > 0) {
    note(
      job.sources.length === 0
        ? 'No line is in a standard format. Name yours with --config FILE or --format STRING.'
        : "No line is in this format. 'haproxyctl logfmt render' shows what a format writes.",
    );
  }
  return unreadable > 0 && (strict || understood + events === 0) ? 1 : 0;
}
