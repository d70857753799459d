// The entry point of a daemon, and of a master's worker.
import { readInvocation, whatToHide } from './invocation.ts';
import type { Setup } from './messages.ts';
import { Parent } from './parent.ts';
import { Signals } from './signals.ts';
import { reportingFailure, start } from './start.ts';
import { Terminal } from './terminal.ts';

const signals = new Signals();
const terminal = new Terminal();
const parent = new Parent(terminal);

async function run({ flags, sources, master }: Setup): Promise<number> {
  // Nothing could reload or stop a worker that has lost its master, and nobody expects a daemon whose start was ended.
  const leaveIfOrphaned = (): void => {
    if (master || !parent.hasStarted) process.exit(1);
  };
  if (process.connected) process.once('disconnect', leaveIfOrphaned);
  else leaveIfOrphaned();
  const invocation = await readInvocation(flags, sources);
  terminal.hides = whatToHide(flags, invocation.config);
  return start(invocation, { terminal, signals, parent, master });
}

parent.on('setup', async ({ setup }) => {
  process.exitCode = await reportingFailure(terminal, () => run(setup));
  process.channel?.unref();
});
