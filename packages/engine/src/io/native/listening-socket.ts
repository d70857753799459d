import type { Socket } from 'node:net';
import type { SocketAddress } from '../address.ts';
import type { QueuedTransport } from '../queued-transport.ts';
import type { Acceptor, ListeningSocket } from '../transport.ts';
import { accept, duplicate, lastAddress, localAddress, wrapInSocket } from './sockets.ts';
import { EAGAIN, errno, errorCode, system } from './system.ts';

/** So that a flood of new connections does not starve the established ones, nor one thread take them all. */
const ACCEPTS_PER_EVENT = 16;
const SHUT_RD = 0;

/** What a native driver does for its listening sockets. */
export interface ListenerHost {
  /** Calls `socket.onEvents` for as long as connections are waiting. */
  watchListener(socket: NativeListeningSocket): void;
  unwatchListener(socket: NativeListeningSocket): void;
  adopt(fd: number): QueuedTransport;
  /** Counts the sockets that keep the process alive. */
  retain(change: 1 | -1): void;
}

export class NativeListeningSocket implements ListeningSocket {
  readonly address: SocketAddress;
  #paused = true;
  #closed = false;

  constructor(
    private readonly host: ListenerHost,
    readonly fd: number,
    private readonly acceptor: Acceptor,
    private readonly backlog: number,
  ) {
    this.address = localAddress(fd);
    host.retain(1);
  }

  get closed(): boolean {
    return this.#closed;
  }

  async lend(use: (holder: Socket) => Promise<void>): Promise<void> {
    const holder = wrapInSocket(duplicate(this.fd));
    await use(holder).finally(() => holder.destroy());
  }

  pause(): void {
    if (!this.#paused) this.host.unwatchListener(this);
    this.#paused = true;
  }

  resume(): void {
    if (!this.#paused || this.#closed) return;
    this.#paused = false;
    this.host.watchListener(this);
  }

  setRefusing(refusing: boolean): void {
    if (refusing) system.shutdown(this.fd, SHUT_RD);
    else system.listen(this.fd, this.backlog);
  }

  close(): void {
    if (this.#closed) return;
    this.pause();
    this.#closed = true;
    system.close(this.fd);
    this.host.retain(-1);
  }

  onEvents(): void {
    for (let count = 0; count < ACCEPTS_PER_EVENT && !this.#paused; count++) {
      if (!this.acceptor.admit()) {
        this.pause();
        return;
      }
      const fd = accept(this.fd);
      if (fd < 0) {
        const number = errno();
        this.acceptor.onNothing(number === EAGAIN ? undefined : errorCode(number));
        return;
      }
      const transport = this.host.adopt(fd);
      try {
        this.acceptor.onAccepted(transport, lastAddress());
      } catch (error) {
        transport.onException(error);
      }
    }
  }
}
