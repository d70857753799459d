import { setTimeout as sleep } from 'node:timers/promises';
import { collect } from '../output/rows.ts';
import { formatDuration } from '../output/units.ts';
import { type Command, parseRequest, type Run } from './command.ts';
import type { Deadline } from './connection.ts';
import { CommandRefusedError, ConnectionError } from './errors.ts';
import { type ProcessState, processesView } from './replies/processes.ts';
import { parseReply } from './replies/view.ts';

/** A large config takes a while to load, and the master is silent meanwhile. */
export const RELOAD_TIMEOUT = 60_000;
const POLL_MS = 25;

function listProcesses(run: Run): Promise<ProcessState[]> {
  return collect(parseReply(run(parseRequest('show proc')[0]), processesView));
}

export function currentWorker(processes: ProcessState[]): ProcessState | undefined {
  return processes.find(({ type, old }) => type === 'worker' && !old);
}

function failures(processes: ProcessState[]): number {
  return processes.find(({ type }) => type === 'master')?.failed ?? 0;
}

function reloadFailed(reply: string, hint?: string): CommandRefusedError {
  const log = reply.replace(/^Success=0\n(?:--\n)?/, '').trim();
  return new CommandRefusedError(reply, {
    message: `the reload failed, and the old worker goes on${log && `:\n${log}`}`,
    hint,
  });
}

/** The engine's master can say why a reload has failed. That of HAProxy 2.6 cannot. */
async function startupLog(run: Run): Promise<string> {
  let log = '';
  try {
    for await (const text of run(parseRequest('@master show startup-logs')[0])) log += text;
  } catch (error) {
    if (!(error instanceof CommandRefusedError)) throw error;
  }
  return log;
}

/** Reloads, and throws unless a new worker has taken over. */
export async function* runReload(command: Command, run: Run, { timeout, signal }: Deadline): AsyncGenerator<string> {
  const before = await listProcesses(run).catch((error) => {
    if (!(error instanceof CommandRefusedError)) throw error;
    throw new CommandRefusedError(error.reply, {
      message: `'${command.words[0]}' was not sent: this is not a master socket`,
      hint: error.hint,
    });
  });
  let reply = '';
  try {
    for await (const text of run(command)) reply += text;
  } catch (error) {
    throw error instanceof CommandRefusedError && error.reply.startsWith('Success=')
      ? reloadFailed(error.reply)
      : error;
  }
  if (reply) return yield reply;

  // 2.6 hangs up without a word, so the outcome must be read from the list of processes.
  const start = performance.now();
  while (timeout === 0 || performance.now() - start < timeout) {
    const now = await listProcesses(run).catch((error) => {
      if (error instanceof ConnectionError) return before;
      throw error;
    });
    if (failures(now) > failures(before)) {
      const log = await startupLog(run);
      throw reloadFailed(log, log ? undefined : "HAProxy's log says why, and so does 'haproxy -c -f CONFIG'.");
    }
    const worker = currentWorker(now);
    if (worker && !before.some(({ pid }) => pid === worker.pid)) return;
    await sleep(POLL_MS, undefined, { signal });
  }
  const silence = new ConnectionError(
    'timeout',
    `no new worker appeared within ${formatDuration(timeout)} of the reload`,
  );
  throw Object.assign(silence, { outcomeUnknown: true });
}
