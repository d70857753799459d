import { setTimeout as sleep } from 'node:timers/promises';
import { paintFor } from '../output/colour.ts';
import { printable } from '../output/escape.ts';
import { write } from '../output/print.ts';
import { formatDuration } from '../output/units.ts';

const CLEAR_SCREEN = '\x1b[H\x1b[J';
/** Shorter intervals would keep HAProxy busy, and show nothing more. */
const SHORTEST_INTERVAL = 50;

/** One round: it hands its text to `output`, and gives its exit status. */
type Round = (output: (text: string | Buffer) => Promise<void> | void, signal: AbortSignal) => Promise<number>;

async function drawScreen(title: string, round: Round, signal: AbortSignal): Promise<number> {
  let text = '';
  const status = await round((more) => {
    if (text.length < 1 << 20) text += more;
  }, signal);
  // A failure has been printed below the last good screen, which is worth keeping.
  if (text === '' && status !== 0) return status;
  const heading = paintFor().dim(`${new Date().toTimeString().slice(0, 8)}  ${printable(title)}`);
  const lines = [heading, '', ...text.trimEnd().split('\n')].slice(0, (process.stdout.rows || 24) - 1);
  await write(`${status === 0 ? CLEAR_SCREEN : ''}${lines.join('\n')}\n`);
  return status;
}

/**
 * Repeats a round until Ctrl-C: in place on a terminal, and one after another in a pipe. Only a failure of the first
 * round ends it, so that it outlives a restart of HAProxy.
 */
export async function watch(title: string, interval: number, inPlace: boolean, round: Round): Promise<number> {
  const controller = new AbortController();
  const { signal } = controller;
  process.once('SIGINT', () => controller.abort());
  const every = Math.max(interval, SHORTEST_INTERVAL);
  try {
    for (let first = true; ; first = false) {
      const status = await (inPlace
        ? drawScreen(`every ${formatDuration(every)}: ${title}`, round, signal)
        : round(write, signal));
      if (first && status !== 0) return status;
      await sleep(every, undefined, { signal });
    }
  } catch (error) {
    if (signal.aborted) return 0;
    throw error;
  }
}
