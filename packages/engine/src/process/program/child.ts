import { type ChildProcess, type IOType, spawn } from 'node:child_process';
import { fstatSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Handle } from '../../io/node/handles.ts';
import { describeSystemError } from '../../load/arguments.ts';
import { consoleLine } from '../../state/logger.ts';
import type { InheritedSocket } from '../handover.ts';
import type { Invocation } from './invocation.ts';
import type { Order, Policy, Report } from './messages.ts';
import { statusOf } from './signals.ts';

export interface ChildOptions {
  readonly role: 'daemon' | 'worker';
  /** Hears what it says until it has started. */
  readonly console: (line: string) => void;
  readonly inherited?: readonly InheritedSocket[];
  readonly reloading?: boolean;
}

const SCRIPT = new URL('./child-main.js', import.meta.url);
const FIRST_EXTRA = 3;

/** A daemon or a worker, as seen by the process that starts it. */
export class Child {
  /** Undefined if it has ended instead. */
  readonly started: Promise<Policy | undefined>;
  /** Its exit status, as a shell would give it. */
  readonly ended: Promise<number>;
  protected readonly process: ChildProcess;

  constructor(invocation: Invocation, { role, console, inherited = [], reloading = false }: ChildOptions) {
    const standard: IOType = role === 'daemon' ? 'ignore' : 'inherit';
    const stdio = [standard, standard, standard, ...namedDescriptors(invocation), 'ipc' as const];
    const renumbered = inherited.map((socket) => ({ ...socket, fd: stdio.push(socket.fd) - 1 }));
    // The arguments are only there for `ps`.
    const args = [...process.execArgv, fileURLToPath(SCRIPT), role, ...invocation.flags.files];
    this.process = spawn(process.execPath, args, { stdio, detached: role === 'daemon' });
    this.ended = new Promise((resolve) => {
      this.process.on('close', (code, signal) => resolve(signal ? statusOf(signal) : (code ?? 1)));
      this.process.on('error', (error) => {
        console(consoleLine('ALERT', `cannot start or signal the ${role}: ${describeSystemError(error)}`));
        if (this.process.pid === undefined) resolve(1);
      });
    });
    this.on('console', ({ line }) => console(line));
    this.started = this.next('started').then((report) => report?.policy);
    const master = role === 'worker' ? { inherited: renumbered, reloading } : undefined;
    void this.send({ type: 'setup', setup: { flags: invocation.flags, sources: invocation.config.sources, master } });
  }

  /** Lets this process end without it. */
  release(): void {
    if (this.process.connected) this.process.disconnect();
    this.process.unref();
  }

  /** Settles also if it has gone. */
  protected send(order: Order, handle?: Handle): Promise<void> {
    return new Promise((resolve) =>
      this.process.connected ? this.process.send(order, handle, {}, () => resolve()) : resolve(),
    );
  }

  /** Gives the function that ends the listening. */
  protected on<Type extends Report['type']>(
    type: Type,
    hear: (report: Report & { type: Type }, handle: Handle) => unknown,
  ): () => void {
    const listener = (report: Report, handle: Handle): unknown => report.type === type && hear(report as never, handle);
    this.process.on('message', listener);
    return () => this.process.off('message', listener);
  }

  /** Undefined if it ends first, or takes longer than `patience` milliseconds. */
  protected next<Type extends Report['type']>(
    type: Type,
    patience?: number,
  ): Promise<(Report & { type: Type }) | undefined> {
    return new Promise((resolve) => {
      const settle = (report?: Report & { type: Type }): void => {
        clearTimeout(timer);
        stopListening();
        resolve(report);
      };
      const timer = patience === undefined ? undefined : setTimeout(settle, patience);
      const stopListening = this.on<Type>(type, settle);
      void this.ended.then(() => settle());
    });
  }
}

/** The descriptors that `fd@` names must keep their numbers in the child. */
function namedDescriptors({ flags, config }: Invocation): (number | IOType)[] {
  const words = [config.global, ...config.sections].flatMap(({ binds, settings }) => [
    ...binds.map(({ address }) => address),
    ...settings.flatMap(({ args }) => args),
  ]);
  const texts = [...flags.masterSockets, ...words.map(({ text }) => text)];
  const named = texts
    .flatMap((text) => [...text.matchAll(/(?:^|,)fd@(\d+)/g)].map(([, fd]) => Number(fd)))
    .filter(isOpen);
  const length = Math.max(FIRST_EXTRA - 1, ...named) + 1 - FIRST_EXTRA;
  return Array.from({ length }, (_, at) => (named.includes(FIRST_EXTRA + at) ? FIRST_EXTRA + at : 'ignore'));
}

function isOpen(fd: number): boolean {
  try {
    return fstatSync(fd) !== undefined;
  } catch {
    return false;
  }
}
