import type { OnReadOpts, Socket } from 'node:net';
import { SocketAddress, UNNAMED } from '../address.ts';
import { beginBatch, endBatch } from '../batch.ts';
import { type Block, releaseBlock } from '../blocks.ts';
import { allocate } from '../bytes.ts';
import { IpAddress } from '../ip.ts';
import { Life, QueuedTransport } from '../queued-transport.ts';

const readBuffer = allocate(256 * 1024);

export function addressOf(host: string | undefined, port: number | undefined): SocketAddress {
  const ip = host === undefined ? undefined : IpAddress.parse(host.replace(/%.*/, ''));
  return ip ? new SocketAddress(ip, port ?? 0) : UNNAMED;
}

/** A transport on a Node socket, plain or TLS. */
export class NodeTransport extends QueuedTransport {
  readonly fd = -1;
  readonly socket: Socket;
  #paused = true;
  #sending: Block | undefined = undefined;

  /**
   * `open` makes or returns the socket, with `allowHalfOpen`. If it passes `onread` on, reading allocates nothing.
   * `connectedEvent` is the event that becomes `onConnected`.
   */
  constructor(open: (onread: OnReadOpts) => Socket, connectedEvent = 'connect') {
    super();
    const callback = (count: number): boolean => {
      this.#onBytes(readBuffer, count);
      return true;
    };
    this.socket = open({ buffer: readBuffer, callback });
    this.socket.pause();
    this.socket.on('data', this.#onData).on('end', this.#onEnd).on('error', this.#onError);
    this.socket.once(connectedEvent, () => this.#tell(() => this.receiver.onConnected()));
  }

  pause(): void {
    if (!this.#paused) this.socket.pause();
    this.#paused = true;
  }

  resume(): void {
    if (this.#paused) this.socket.resume();
    this.#paused = false;
  }

  localAddress(): SocketAddress {
    return addressOf(this.socket.localAddress, this.socket.localPort);
  }

  peekDescriptor(): number {
    return (this.socket as { _handle?: { fd?: number } | null })._handle?.fd ?? -1;
  }

  surrender(): Socket {
    if (this.output.length > 0) this.send();
    this.life = Life.Closed;
    return this.socket.pause().off('data', this.#onData).off('end', this.#onEnd);
  }

  protected send(): void {
    if (this.#sending) return;
    const bytes = this.output.view();
    this.inFlight = bytes.length;
    this.#sending = this.output.detach();
    this.socket.write(bytes, this.#onSent);
  }

  protected closeSendingSide(): void {
    this.socket.end();
  }

  protected destroy(reset: boolean): void {
    const { socket } = this;
    if (socket.destroyed) return;
    const encrypted = 'encrypted' in socket;
    // Only a plain TCP socket can be reset, and not while it is connecting or shutting down.
    if (reset && !encrypted && socket.localPort && !socket.connecting && !socket.writableEnded) {
      socket.resetAndDestroy();
    } else if (encrypted && !reset && !this.failure && !socket.connecting) {
      // Without close_notify, the peer could not tell the end from a cut.
      socket.destroySoon();
    } else {
      socket.destroy();
    }
  }

  readonly #onSent = (): void => {
    if (this.#sending) releaseBlock(this.#sending);
    this.#sending = undefined;
    this.inFlight = 0;
    if (!this.needsFlush) return;
    beginBatch();
    this.requestFlush();
    endBatch();
  };

  readonly #onData = (bytes: Buffer): void => this.#onBytes(bytes, bytes.length);
  readonly #onEnd = (): void => this.#tell(() => this.receiver.onEnd());
  readonly #onError = (error: NodeJS.ErrnoException): void => this.#tell(() => this.fail(error.code ?? error.message));

  #onBytes(bytes: Buffer, count: number): void {
    beginBatch();
    try {
      this.receiver.onData(bytes, 0, count);
    } catch (error) {
      this.onException(error);
    }
    endBatch();
  }

  #tell(event: () => void): void {
    if (this.life === Life.Closed) return;
    beginBatch();
    try {
      event();
    } catch (error) {
      this.onException(error);
    }
    endBatch();
  }
}
