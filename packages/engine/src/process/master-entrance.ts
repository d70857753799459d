import { SocketAddress, UNNAMED } from '../io/address.ts';
import { beginBatch, endBatch } from '../io/batch.ts';
import type { Transport } from '../io/transport.ts';
import type { Feature } from '../load/loader.ts';
import { LEVELS, type Level } from '../services/cli/command.ts';
import { SocketAccess } from '../services/cli/socket.ts';
import { Listener } from '../state/listener.ts';
import type { Runtime } from '../state/runtime.ts';
import { Session } from '../stream/session.ts';
import { Gates } from './gates.ts';

/** Where the commands of a master's clients come in. It has no socket to close, and so stays open in a soft stop. */
export class MasterEntrance {
  readonly #listeners: Listener[];

  constructor(private readonly runtime: Runtime) {
    const { place } = runtime.config.global;
    const line = { address: { text: 'master', place }, settings: [], place };
    this.#listeners = LEVELS.map((level) => {
      const listener = new Listener(runtime.global, line, {
        address: SocketAddress.unix('master'),
        backlog: 0,
        extra: [],
      });
      listener.unit(SocketAccess).level = level;
      return listener;
    });
  }

  admit(transport: Transport, level: Level): void {
    const gates = this.runtime.unit(Gates);
    beginBatch();
    new Session(this.#listeners[LEVELS.indexOf(level)], transport, UNNAMED, () => gates.onSessionEnd()).proceed();
    endBatch();
  }
}

export const masterEntrance: Feature = {
  keywords: [],
  configure({ runtime }) {
    // Its listeners' counters are shared memory, which only loading may allocate.
    if (runtime.overrides.hasMaster) runtime.unit(MasterEntrance);
  },
};
