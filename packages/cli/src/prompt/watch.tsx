import { setTimeout as sleep } from 'node:timers/promises';
import chalk from 'chalk';
import { Box } from 'ink';
import { formatDuration } from '../output/units.ts';
import type { Step } from './language/steps.ts';
import { errorLines, resultOf } from './result.ts';
import type { Target } from './target.ts';
import type { Terminal } from './terminal/terminal.ts';
import { KeyHelp } from './views/key-help.tsx';
import { Lines } from './views/lines.tsx';

const LEAVING_KEYS = ['q', 'Q', 'escape', 'ctrl-c', 'ctrl-d', 'hangup'];
/** The title, the blank row under it, and the keys. */
const FRAME_HEIGHT = 3;

function fitted(lines: string[], height: number): string[] {
  const shown = Math.max(0, height - 1);
  return lines.length <= height
    ? lines
    : [...lines.slice(0, shown), chalk.dim(`… and ${lines.length - shown} more lines`)];
}

/** Repeats a step on a live screen, through failures, until the user leaves. Its last result stays in the scrollback. */
export async function watch(terminal: Terminal, target: Target, step: Step, interval: number): Promise<void> {
  const leaving = new AbortController();
  const { signal } = leaving;
  let lines: string[] = [];
  let time = '';

  const repeat = async (): Promise<void> => {
    while (!signal.aborted) {
      const fresh = await resultOf(step, { target, width: terminal.columns, signal }).then(
        (result) => [...result.head, ...result.lines],
        errorLines,
      );
      if (signal.aborted) return;
      lines = fresh;
      time = new Date().toTimeString().slice(0, 8);
      terminal.keyboard.wake();
      await sleep(interval, undefined, { signal }).catch(() => {});
    }
  };

  const repeating = repeat();
  await terminal.fullScreen(async () => {
    for (;;) {
      const title = `${chalk.dim(`${time}  every ${formatDuration(interval)}`)}  ${chalk.bold(step.text)}`;
      terminal.draw(
        <Box flexDirection="column" height={terminal.rows} justifyContent="space-between">
          <Lines lines={[title, '', ...fitted(lines, terminal.rows - FRAME_HEIGHT)]} width={terminal.columns} />
          <KeyHelp keys={{ q: 'quit' }} />
        </Box>,
      );
      const key = await terminal.keyboard.readSingle();
      if (LEAVING_KEYS.includes(key.text ?? key.name)) return;
    }
  });
  leaving.abort();
  await repeating;
  terminal.print(fitted(lines, terminal.rows - FRAME_HEIGHT).join('\n'));
}
