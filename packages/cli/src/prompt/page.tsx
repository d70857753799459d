import chalk from 'chalk';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { widthOf } from '../output/table.ts';
import { FIRST_PAGE, type Pager, pressInPager } from './pager.ts';
import type { Result } from './result.ts';
import type { Terminal } from './terminal/terminal.ts';
import { KeyHelp } from './views/key-help.tsx';
import { Lines } from './views/lines.tsx';

const KEYS = { q: 'quit', Space: 'next', b: 'back', '/': 'search', '←→': 'sideways', n: 'next match', 'g G': 'ends' };

function Status({ pager, range }: { pager: Pager; range: string }): ReactElement {
  if (pager.typing) return <Text wrap="truncate-start">/{pager.typing.text}█</Text>;
  return (
    <Box columnGap={2}>
      <Box flexShrink={0}>
        <Text inverse> {range} </Text>
      </Box>
      {pager.notFound ? <Text color="red">No more matches</Text> : <KeyHelp keys={KEYS} />}
    </Box>
  );
}

function markMatches(line: string, query: string): string {
  if (!query) return line;
  const pattern = new RegExp(`\x1b\\[[\\d;]*m|(${query.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')})`, 'gi');
  return line.replace(pattern, (whole, match) => (match ? chalk.inverse(match) : whole));
}

function fitsScreen(lines: string[], { rows, columns }: Terminal): boolean {
  const rowsOf = (line: string): number => Math.max(1, Math.ceil(widthOf(line) / columns));
  return lines.length < rows && lines.reduce((sum, line) => sum + rowsOf(line), 0) < rows;
}

/** Prints a result, through the pager when it is taller than the screen. The page last read stays in the scrollback. */
export async function page(terminal: Terminal, { head, lines }: Result): Promise<void> {
  if (fitsScreen([...head, ...lines], terminal)) {
    if (head.length + lines.length > 0) terminal.print([...head, ...lines].join('\n'));
    return;
  }
  let pager = FIRST_PAGE;
  const height = (): number => Math.max(1, terminal.rows - head.length - 1);
  const shown = (): string[] => lines.slice(pager.top, pager.top + height());
  const range = (): string => `${pager.top + 1}–${pager.top + shown().length} of ${lines.length}`;
  await terminal.fullScreen(async () => {
    while (!pager.closed) {
      const width = terminal.columns;
      const visible = [...head, ...shown().map((line) => markMatches(line, pager.query))];
      terminal.draw(
        <Box flexDirection="column" height={terminal.rows} justifyContent="space-between">
          <Lines lines={visible} skip={pager.left} width={width} />
          <Status pager={pager} range={range()} />
        </Box>,
      );
      do {
        pager = pressInPager(pager, await terminal.keyboard.readSingle(), { lines, height: height(), width });
      } while (terminal.keyboard.hasKeys && !pager.closed);
    }
  });
  terminal.print([...head, ...shown(), chalk.dim(`Lines ${range()}`)].join('\n'));
}
