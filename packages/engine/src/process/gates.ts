import type { SocketAddress } from '../io/address.ts';
import type { ListeningSocket } from '../io/transport.ts';
import { ConfigError, describeSystemError } from '../load/arguments.ts';
import type { Listener } from '../state/listener.ts';
import { FrontendState, type Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Procedure } from '../state/threads.ts';
import { Gate } from './gate.ts';
import { listenAtPath } from './unix-sockets.ts';

/** A descriptor for a listener that is bound already, by another thread or an older process. The callee owns it. */
export type Inheritance = (listener: Listener, index: number) => number | undefined;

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
  async bind(inherited: Inheritance = () => undefined): Promise<void> {
    const { proxies, internalFrontends, isMainThread } = this.runtime;
    const frontends = [...proxies.filter(({ disabled }) => !disabled), ...(isMainThread ? internalFrontends : [])];
    for (const [index, listener] of frontends.flatMap(({ listeners }) => listeners).entries()) {
      const gate = new Gate(listener, this.#blocked, () => this.onSessionEnd());
      this.all.push(gate);
      gate.socket = await this.#listen(gate, inherited(listener, index)).catch((error) => {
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

  #listen(gate: Gate, fd: number | undefined): Promise<ListeningSocket> {
    const { listener } = gate;
    const listen = (address: SocketAddress | number): Promise<ListeningSocket> =>
      this.runtime.driver.listen({ ...listener.socket, address }, gate);
    const address = fd ?? listener.socket.address;
    const isFile = typeof address !== 'number' && !address.ip && !address.path.startsWith('\0');
    return isFile ? listenAtPath(listener, address.path, listen) : listen(address);
  }
}
