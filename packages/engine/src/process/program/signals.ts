import { constants } from 'node:os';

const HELD = ['SIGUSR1', 'SIGUSR2', 'SIGHUP', 'SIGTTOU', 'SIGTTIN', 'SIGQUIT'] as const;

type Held = (typeof HELD)[number];
type Handlers = Partial<Record<Held, () => unknown>>;

/**
 * Keeps signals that come during the start until there is something to obey them. They are caught from the first
 * moment to the last, since Node would open its debugger on SIGUSR1, and die or suspend on the others.
 */
export class Signals {
  readonly #early = new Set<Held>();
  #handlers: Handlers | undefined;

  constructor() {
    for (const name of HELD)
      process.on(name, () => (this.#handlers ? this.#handlers[name]?.() : this.#early.add(name)));
  }

  obey(handlers: Handlers): void {
    this.#handlers = handlers;
    for (const name of this.#early) handlers[name]?.();
  }
}

export const TERMINATING = ['SIGTERM', 'SIGINT'] as const;

/** The exit status that a shell reports for a death by this signal. */
export function statusOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Ends the process as the signal would have, had it not been caught. */
export function dieBy(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // The first process of a container survives that.
  process.exit(statusOf(signal));
}
