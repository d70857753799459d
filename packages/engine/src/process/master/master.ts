import { constants } from 'node:os';
import { toBytes } from '../../config/text.ts';
import { type ConsoleLabel, consoleLine } from '../../state/logger.ts';
import type { InheritedSocket } from '../handover.ts';
import { FatalError } from '../program/flags.ts';
import { type Invocation, readInvocation } from '../program/invocation.ts';
import type { Policy } from '../program/messages.ts';
import { statusOf, TERMINATING } from '../program/signals.ts';
import type { Terminal } from '../program/terminal.ts';
import type { Notify } from './systemd.ts';
import { WorkerProcess } from './worker-process.ts';

/** A worker that ends with one of these was asked to. */
const ORDERLY = [0, ...TERMINATING.map(statusOf)];
const ENDINGS = new Map([
  [0, 'Exit'],
  [statusOf('SIGINT'), 'Interrupt'],
  [statusOf('SIGKILL'), 'Killed'],
  [statusOf('SIGTERM'), 'Terminated'],
]);

function describeEnding(status: number): string {
  const signal = Object.entries(constants.signals).find(([, number]) => 128 + number === status);
  return ENDINGS.get(status) ?? signal?.[0] ?? 'Exit';
}

/** Keeps one worker serving, and replaces it on a reload. */
export class Master {
  readonly startedAt = performance.now();
  /** Those that have started and not ended, the newest first. */
  readonly workers: WorkerProcess[] = [];
  current: WorkerProcess | undefined;
  reloads = 0;
  /** The reloads that have failed since the last good one. */
  failures = 0;
  /** What the last start or reload has said. */
  startupLog = '';
  policy: Policy = { exitOnFailure: true };
  /** Gives the exit status when the last worker has gone. */
  readonly finished: Promise<number>;
  #finish: (status: number) => void = () => {};
  #status = 0;
  #leaving = false;
  #starting: WorkerProcess | undefined;
  #work: Promise<unknown> = Promise.resolve();
  #nextReload: Promise<void> | undefined;

  constructor(
    private readonly invocation: Invocation,
    private readonly terminal: Terminal,
    private readonly notify: Notify,
  ) {
    this.finished = new Promise((resolve) => {
      this.#finish = resolve;
    });
  }

  /** Settles when no start or reload is under way. */
  get settled(): Promise<unknown> {
    return this.#work;
  }

  start(): Promise<boolean> {
    return this.#inTurn(async () => {
      const started = await this.#replaceWorker(this.invocation);
      if (started) this.notify('READY=1', `MAINPID=${process.pid}`, 'STATUS=Ready.');
      return started;
    });
  }

  /** Requests that come during a reload are all met by one more, which reads the files as they are by then. */
  reload(): Promise<void> {
    this.#nextReload ??= this.#inTurn(async () => {
      this.#nextReload = undefined;
      if (!this.#leaving) await this.#reload();
    });
    return this.#nextReload;
  }

  /** Passes the signal on, and leaves with the last worker. */
  stop(signal: NodeJS.Signals): void {
    if (!this.#leaving) this.terminal.say('WARNING', 'Exiting Master process...');
    this.#leaving = true;
    this.notify('STOPPING=1');
    // One that is still loading would take SIGUSR1 as a call for Node's debugger.
    this.#starting?.signal('SIGTERM');
    this.broadcast(signal);
    this.#leaveIfAlone();
  }

  broadcast(signal: NodeJS.Signals): void {
    for (const worker of this.workers) worker.signal(signal);
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#work.then(work);
    this.#work = done;
    return done;
  }

  async #reload(): Promise<void> {
    this.terminal.say('NOTICE', 'Reloading HAProxy');
    this.notify('RELOADING=1', `MONOTONIC_USEC=${process.hrtime.bigint() / 1000n}`, 'STATUS=Reloading Configuration.');
    this.startupLog = '';
    this.reloads++;
    for (const worker of this.workers) worker.reloads++;
    // What the command line says about older processes was for the first worker.
    const flags = { ...this.invocation.flags, oldPids: [], oldSocket: undefined };
    const invocation = await readInvocation(flags).catch((error) => {
      if (!(error instanceof FatalError)) throw error;
      this.#say('ALERT', error.message);
    });
    const succeeded = invocation !== undefined && (await this.#replaceWorker(invocation));
    this.failures = succeeded ? 0 : this.failures + 1;
    if (!succeeded) this.#say('WARNING', 'Loading failure!');
    if (!this.#leaving) this.notify('READY=1', succeeded ? 'STATUS=Ready.' : 'STATUS=Reload failed!');
  }

  /** The older worker is told to stop only once the new one accepts, on the very same sockets. */
  async #replaceWorker(invocation: Invocation): Promise<boolean> {
    const older = this.current;
    const options = { role: 'worker', console: this.#log, reloading: older !== undefined } as const;
    const spawn = (inherited: InheritedSocket[]): WorkerProcess => {
      this.#starting = new WorkerProcess(invocation, { ...options, inherited });
      if (this.#leaving) this.#starting.signal('SIGTERM');
      return this.#starting;
    };
    const worker = older ? await older.withSockets(spawn) : spawn([]);
    const policy = await worker.started;
    this.#starting = undefined;
    if (!policy) {
      const status = await worker.ended;
      if (status !== 1 && !this.#leaving) this.#say('ALERT', `New worker (${worker.pid}) ${exitedWith(status)}`);
      if (this.reloads > 0) this.#leaveIfAlone();
      return false;
    }
    this.policy = policy;
    this.current = worker;
    this.workers.unshift(worker);
    void worker.ended.then((status) => this.#onEnded(worker, status));
    await older?.retire();
    this.#say('NOTICE', `New worker (${worker.pid}) forked`);
    this.#say('NOTICE', 'Loading success.');
    for (const lingering of this.workers)
      if (lingering.reloads > (policy.maxReloads ?? Number.POSITIVE_INFINITY)) lingering.signal('SIGTERM');
    return true;
  }

  #onEnded(worker: WorkerProcess, status: number): void {
    const wasCurrent = worker === this.current;
    this.workers.splice(this.workers.indexOf(worker), 1);
    this.terminal.say(
      wasCurrent && status !== 0 ? 'ALERT' : 'WARNING',
      `${wasCurrent ? 'Current' : 'Former'} worker (${worker.pid}) ${exitedWith(status)}`,
    );
    if (wasCurrent) this.current = undefined;
    if (wasCurrent && status !== statusOf('SIGTERM')) this.#status ||= status;
    if (wasCurrent && !ORDERLY.includes(status) && this.policy.exitOnFailure && !this.#leaving) {
      this.terminal.say('ALERT', 'exit-on-failure: killing every processes with SIGTERM');
      this.#leaving = true;
      this.stop('SIGTERM');
    } else {
      this.#leaveIfAlone();
    }
  }

  #leaveIfAlone(): void {
    if (this.workers.length > 0 || this.#starting) return;
    this.#leaving = true;
    this.terminal.say('WARNING', `All workers exited. Exiting... (${this.#status})`);
    this.#finish(this.#status);
  }

  #say(label: ConsoleLabel, message: string): void {
    this.#log(consoleLine(label, toBytes(message)));
  }

  readonly #log = (line: string): void => {
    this.startupLog += line;
    this.terminal.write(line);
  };
}

function exitedWith(status: number): string {
  return `exited with code ${status} (${describeEnding(status)})`;
}
