import { existsSync } from 'node:fs';
import type { SocketAddress } from '../io/address.ts';
import type { ListeningSocket } from '../io/transport.ts';
import { ConfigError, describeSystemError } from '../load/arguments.ts';
import { FrontendState, type Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Procedure } from '../state/threads.ts';
import { Gate } from './gate.ts';
import { Handover } from './handover.ts';
import { listenAtPath, Ownership, setOwnership } from './unix-sockets.ts';

export interface BindOptions {
  /** For a thread other than the main one: its own duplicate of each socket. */
  readonly descriptors?: readonly number[];
  /** Asked when an address is in use. If it says that an older process may have let go of it, it is tried again. */
  readonly makeRoom?: () => Promise<boolean>;
}

/** All of a thread's listening sockets. Only the main thread has those of the internal frontends. */
export class Gates {
  readonly all: Gate[] = [];
  /** Called whenever a session has ended. */
  onSessionEnd: () => void = () => {};
  readonly #blocked = new Set<Gate>();
  readonly #review: Procedure<undefined, void>;

  constructor(private readonly runtime: Runtime) {
    this.#review = runtime.threads.define('gates.review', () => this.open());
  }

  /** Binds, but accepts nothing before `open`. Throws a ConfigError for an address that cannot be had. */
  async bind({ descriptors, makeRoom }: BindOptions = {}): Promise<void> {
    const { proxies, internalFrontends, isMainThread } = this.runtime;
    const frontends = [...proxies.filter(({ disabled }) => !disabled), ...(isMainThread ? internalFrontends : [])];
    for (const [index, listener] of frontends.flatMap(({ listeners }) => listeners).entries()) {
      const gate = new Gate(listener, this.#blocked, () => this.onSessionEnd());
      this.all.push(gate);
      const listening = descriptors ? this.#listenOn(descriptors[index], gate) : this.#obtain(gate, makeRoom);
      gate.socket = await listening.catch((error) => {
        const message = `cannot bind ${listener.socket.address} for '${listener.proxy.name}'`;
        throw new ConfigError(`${message}: ${describeSystemError(error)}`, listener.line.address.place);
      });
    }
  }

  /** Makes each socket do as its frontend's state says. */
  open(): void {
    for (const gate of this.all) {
      if (gate.listener.proxy.frontendState.value === FrontendState.Stopped) gate.close();
      else gate.open();
    }
  }

  /** Pauses, resumes or stops a frontend in all threads. */
  async setState(frontend: Proxy, state: FrontendState): Promise<void> {
    frontend.frontendState.value = state;
    // The threads share each socket, and none may be accepting on one that does not listen.
    if (state === FrontendState.Open) this.#setRefusing(frontend, false);
    await this.#review.everywhere(undefined);
    if (frontend.frontendState.value === FrontendState.Paused) this.#setRefusing(frontend, true);
  }

  close(): void {
    for (const gate of this.all) gate.close();
  }

  /** A Unix socket could not listen again, and a port that the kernel chose would be lost. Their clients wait. */
  #setRefusing(frontend: Proxy, refusing: boolean): void {
    for (const { listener, socket } of this.all) {
      const { address } = listener.socket;
      if (listener.proxy === frontend && typeof address !== 'number' && address.port > 0)
        socket?.setRefusing?.(refusing);
    }
  }

  async #obtain(gate: Gate, makeRoom: BindOptions['makeRoom']): Promise<ListeningSocket> {
    for (;;) {
      try {
        return await this.#listen(gate);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE' || !(await makeRoom?.())) throw error;
      }
    }
  }

  async #listen(gate: Gate): Promise<ListeningSocket> {
    const { socket: options } = gate.listener;
    const { address } = options;
    const handover = this.runtime.unit(Handover);
    if (typeof address === 'number' || address.ip || address.path.startsWith('\0'))
      return handover.listen(options, gate);

    const ownership = gate.listener.unit(Ownership);
    // Nobody can reach an inherited socket whose file has been removed.
    const inherited = existsSync(address.path) ? handover.take(options) : undefined;
    if (inherited === undefined) {
      return handover.offer(options, await listenAtPath(address.path, ownership, (name) => this.#listenOn(name, gate)));
    }
    setOwnership(address.path, ownership);
    return handover.offer(options, await this.#listenOn(inherited, gate));
  }

  #listenOn(address: SocketAddress | number, gate: Gate): Promise<ListeningSocket> {
    return this.runtime.driver.listen({ ...gate.listener.socket, address }, gate);
  }
}
