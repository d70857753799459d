import chalk from 'chalk';
import { Text } from 'ink';
import { printable, printableLines } from '../output/escape.ts';
import { formatDuration } from '../output/units.ts';
import { type Command, follows } from '../runtime/command.ts';
import { CommandRefusedError } from '../runtime/errors.ts';
import { linesOf } from '../runtime/replies/view.ts';
import { RefusedError } from '../support/errors.ts';
import { correct } from './language/complete.ts';
import { matchesGrep } from './language/pipeline.ts';
import { type Step, writes } from './language/steps.ts';
import { page } from './page.tsx';
import { confirm } from './read-line.tsx';
import { errorLines, type Result, resultOf } from './result.ts';
import type { Target } from './target.ts';
import type { Terminal } from './terminal/terminal.ts';
import { runTool } from './tool.ts';
import { watch } from './watch.tsx';

const PROGRESS_INTERVAL = 500;

/** Says that something is going on, once it has taken long enough to wonder. */
async function withProgress<T>(terminal: Terminal, work: Promise<T>): Promise<T> {
  const started = performance.now();
  const timer = setInterval(() => {
    terminal.draw(<Text dimColor>Running for {formatDuration(performance.now() - started)}; Ctrl-C stops it</Text>);
  }, PROGRESS_INTERVAL);
  return work.finally(() => clearInterval(timer));
}

/** Prints the lines of a reply that never ends, as they come. */
async function follow(
  terminal: Terminal,
  { clients }: Target,
  command: Command,
  step: Step,
  signal: AbortSignal,
): Promise<Result> {
  const streams = clients.map(async (client) => {
    for await (const text of client.stream(command, { signal })) {
      for (const line of linesOf(printableLines(text))) if (matchesGrep(line, step.pipeline)) terminal.print(line);
    }
  });
  await Promise.all(streams);
  return { head: [], lines: [] };
}

/** A refusal, with the nearest command that could have been meant. */
async function explained(error: unknown, { action }: Step, target: Target, signal: AbortSignal): Promise<unknown> {
  if (!(error instanceof CommandRefusedError) || action.kind !== 'runtime' || error.reply.startsWith('Permission'))
    return error;
  const meant = await correct(action.command.words, target, signal);
  if (!meant) return error;
  const message = error.reply.startsWith('Unknown command')
    ? `Unknown command: '${action.command.words.slice(0, 2).join(' ')}'`
    : error.message;
  return new RefusedError(message, { hint: `Did you mean '${meant}'?` });
}

async function attempt(terminal: Terminal, target: Target, step: Step, signal: AbortSignal): Promise<Result> {
  const { action } = step;
  try {
    if (action.kind === 'runtime' && follows(action.command))
      return await follow(terminal, target, action.command, step, signal);
    return await withProgress(terminal, resultOf(step, { target, width: terminal.columns, signal }));
  } catch (error) {
    const stopped = `Stopped.${writes(step) ? ' The command may or may not have taken effect.' : ''}`;
    const lines = signal.aborted ? [chalk.yellow(stopped)] : errorLines(await explained(error, step, target, signal));
    return { head: [], lines, failed: true };
  }
}

async function agreed(terminal: Terminal, target: Target, step: Step): Promise<boolean> {
  // Under --read-only there is nothing to agree to: the refusal follows.
  if (!step.consequence || target.readOnly) return true;
  terminal.print(`${chalk.yellow(`This will ${printable(step.consequence)}`)}, on ${chalk.bold(target.addresses)}.`);
  if (await confirm(terminal, 'Go ahead?')) return true;
  terminal.print(chalk.dim('Nothing was sent.'));
  return false;
}

/** Carries out one step on the terminal, and tells whether it succeeded. */
export async function perform(terminal: Terminal, target: Target, step: Step): Promise<boolean> {
  const { action, interval, pipeline } = step;
  if (!(await agreed(terminal, target, step))) return false;
  if (action.kind === 'clear-screen') terminal.clearScreen();
  else if (interval !== undefined) await watch(terminal, target, step, interval);
  else if (action.kind === 'tool' && !pipeline)
    return terminal.lend(
      async (signal) => (await runTool(target.aim(action.argv), { cwd: target.folder, signal })) === 0,
    );
  else {
    const result = await terminal.keyboard.interruptible((signal) => attempt(terminal, target, step, signal));
    await page(terminal, result);
    return !result.failed;
  }
  return true;
}
