import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SocketAddress } from '../../io/address.ts';
import { loadNative } from '../../io/drivers.ts';
import { describeSystemError } from '../../load/arguments.ts';
import type { InheritedSocket } from '../handover.ts';
import { finalPath } from '../unix-sockets.ts';
import { FatalError, type Flags } from './flags.ts';

const RETRY_MS = 10;
const MOST_RETRIES = 200;

/** The processes that `-sf`, `-st` and `-x` name. */
export class Predecessors {
  #retries = 0;

  constructor(private readonly flags: Flags) {}

  async sockets(): Promise<InheritedSocket[]> {
    const { oldSocket } = this.flags;
    // Service files pass /dev/null to say that there is none.
    if (oldSocket === undefined || oldSocket === '/dev/null') return [];
    try {
      const native = await loadNative(() => import('../../io/native/passing.ts'));
      if (!native) throw new Error('-x needs Linux and the koffi package');
      const passed = native.requestSockets(SocketAddress.unix(oldSocket.replace(/^unix@/, '')), '_getsocks\n');
      if (passed.length === 0) throw new Error("it has sent none; does it have 'expose-fd listeners'?");
      return passed.map(({ fd, address, v6only }) => {
        const isFile = !address.ip && !address.path.startsWith('\0');
        return { fd, v6only, address: isFile ? resolve(finalPath(address.path)) : `${address}` };
      });
    } catch (error) {
      throw new FatalError(
        `Failed to get the sockets from the old process at ${oldSocket}: ${describeSystemError(error)}`,
      );
    }
  }

  /** Has them pause, so that their ports can be bound. Says whether another try is worth making. */
  readonly makeRoom = async (): Promise<boolean> => {
    if (this.#retries === 0 && this.#signal('SIGTTOU') === 0) return false;
    await sleep(RETRY_MS);
    return ++this.#retries < MOST_RETRIES;
  };

  /** After a start that has failed. */
  resume(): void {
    if (this.#retries > 0) this.#signal('SIGTTIN');
  }

  dismiss(): void {
    this.#signal(this.flags.oldSignal);
  }

  /** Gives how many it has reached. One that has ended already is no fault. */
  #signal(signal: NodeJS.Signals): number {
    const reach = (pid: number): boolean => {
      try {
        return process.kill(pid, signal);
      } catch {
        return false;
      }
    };
    // After a restart of its container, a stale pid file can name the new process itself.
    return this.flags.oldPids.filter((pid) => pid !== process.pid && pid !== process.ppid && reach(pid)).length;
  }
}
