import { closeSync } from 'node:fs';
import type { Acceptor, ListeningSocket, ListenOptions } from '../io/transport.ts';
import type { Runtime } from '../state/runtime.ts';

/** What makes two listening sockets interchangeable. Their other options can be set again. */
export interface SocketIdentity {
  readonly address: string;
  readonly v6only: boolean;
}

export interface InheritedSocket extends SocketIdentity {
  readonly fd: number;
}

function identityOf({ address, v6only }: ListenOptions): SocketIdentity {
  return { address: `${address}`, v6only: v6only === true && typeof address !== 'number' && address.ip?.family === 6 };
}

/**
 * The main thread's listening sockets on their way from one process to the next. A socket that is handed over never
 * closes, so the kernel neither refuses a client nor drops one that is waiting.
 */
export class Handover {
  readonly inherited: InheritedSocket[] = [];
  readonly #own = new Map<ListeningSocket, SocketIdentity>();

  constructor(private readonly runtime: Runtime) {}

  /** What the next process may have. */
  get offers(): [ListeningSocket, SocketIdentity][] {
    return [...this.#own].filter(([socket]) => !socket.closed);
  }

  /** As the driver's `listen`, but on the older process's socket if it had one there. */
  async listen(options: ListenOptions, acceptor: Acceptor): Promise<ListeningSocket> {
    const address = this.take(options) ?? options.address;
    return this.offer(options, await this.runtime.driver.listen({ ...options, address }, acceptor));
  }

  /** The caller owns the descriptor. */
  take(options: ListenOptions): number | undefined {
    const wanted = identityOf(options);
    const at = this.inherited.findIndex(
      ({ address, v6only }) => address === wanted.address && v6only === wanted.v6only,
    );
    return at < 0 ? undefined : this.inherited.splice(at, 1)[0].fd;
  }

  offer(options: ListenOptions, socket: ListeningSocket): ListeningSocket {
    // An `fd@` comes from whoever starts each process.
    if (typeof options.address !== 'number') this.#own.set(socket, identityOf(options));
    return socket;
  }

  /** Closes the sockets that the new config has no use for. */
  dropUnused(): void {
    for (const { fd } of this.inherited.splice(0)) closeSync(fd);
  }
}
