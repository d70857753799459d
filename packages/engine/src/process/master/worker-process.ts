import type { Socket } from 'node:net';
import { connectedPair, type Handle, handleOf } from '../../io/node/handles.ts';
import type { Level } from '../../services/cli/command.ts';
import type { InheritedSocket } from '../handover.ts';
import { Child } from '../program/child.ts';

/** A worker that is stuck must not keep its successor from taking over. */
const PATIENCE_MS = 5000;

/** One worker, as its master sees it. */
export class WorkerProcess extends Child {
  readonly startedAt = performance.now();
  /** How many it has lived through. */
  reloads = 0;

  get pid(): number {
    return this.process.pid ?? 0;
  }

  signal(name: NodeJS.Signals): void {
    this.process.kill(name);
  }

  /** Gives `use` this process's copies of the worker's listening sockets, which are closed as soon as it returns. */
  async withSockets<Result>(use: (sockets: InheritedSocket[]) => Result): Promise<Result> {
    const lent = new Map<Handle, InheritedSocket>();
    let late = false;
    const stopListening = this.on('socket', ({ identity }, handle) =>
      late ? handle.close() : lent.set(handle, { ...identity, fd: handle.fd }),
    );
    void this.send({ type: 'lend' });
    if (await this.next('lent', PATIENCE_MS)) stopListening();
    late = true;
    try {
      return use([...lent.values()]);
    } finally {
      for (const handle of lent.keys()) handle.close();
    }
  }

  /** Starts its soft stop, and settles when it takes no more clients. */
  async retire(): Promise<void> {
    this.signal('SIGUSR1');
    await this.next('stopping', PATIENCE_MS);
  }

  /** A connection on which it answers as on a stats socket. */
  async connect(level: Level): Promise<Socket> {
    const [near, far] = await connectedPair();
    await this.send({ type: 'serve', level }, handleOf(far));
    far.destroy();
    return near;
  }
}
