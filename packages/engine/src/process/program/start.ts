import type { InheritedSocket } from '../handover.ts';
import { FatalError, UsageError, usage } from './flags.ts';
import { type Invocation, wantsMaster } from './invocation.ts';
import type { Parent } from './parent.ts';
import type { Signals } from './signals.ts';
import type { Terminal } from './terminal.ts';

/** What a process has around it. */
export interface Surroundings {
  readonly terminal: Terminal;
  readonly signals: Signals;
  /** For a daemon or a worker. */
  readonly parent?: Parent;
  /** For a worker. `inherited` comes from the worker before it. */
  readonly master?: { readonly inherited: readonly InheritedSocket[]; readonly reloading: boolean };
}

/** Makes this process a master or an engine, and gives the exit status when it is through. */
export async function start(invocation: Invocation, surroundings: Surroundings): Promise<number> {
  if (surroundings.master || !wantsMaster(invocation))
    return (await import('./serve.ts')).serve(invocation, surroundings);
  return (await import('../master/index.ts')).runMaster(invocation, surroundings);
}

export async function reportingFailure(terminal: Terminal, work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof FatalError)) throw error;
    terminal.say('ALERT', error.message);
    if (error instanceof UsageError) process.stderr.write(`\n${usage()}`);
    return 1;
  }
}
