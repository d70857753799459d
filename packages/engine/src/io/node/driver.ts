import { once } from 'node:events';
import { closeSync, fstatSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { SocketAddress } from '../address.ts';
import { beginBatch, endBatch } from '../batch.ts';
import type {
  Acceptor,
  ConnectOptions,
  Driver,
  ListeningSocket,
  ListenOptions,
  Receiver,
  Transport,
} from '../transport.ts';
import { handleOf } from './handles.ts';
import { addressOf, NodeTransport } from './transport.ts';

/** Runs on node:net, and so on every platform. */
export class NodeDriver implements Driver {
  readonly name = 'node';

  async listen(options: ListenOptions, acceptor: Acceptor): Promise<ListeningSocket> {
    const { address, backlog, keepAlive, v6only } = options;
    const server = createServer({ allowHalfOpen: true, pauseOnConnect: true, noDelay: true, keepAlive });
    if (typeof address === 'number') {
      if (!fstatSync(address).isSocket()) throw new Error('it is not a socket');
      return new NodeListeningSocket(server, acceptor, backlog, address);
    }
    if (address.ip) server.listen({ host: `${address.ip}`, port: address.port, backlog, ipv6Only: v6only });
    else server.listen({ path: address.path, backlog });
    await once(server, 'listening');
    return new NodeListeningSocket(server, acceptor, backlog);
  }

  connect(address: SocketAddress, receiver: Receiver, { source, keepAlive }: ConnectOptions = {}): Transport {
    const target = address.ip
      ? { host: `${address.ip}`, port: address.port, localAddress: source?.ip?.toString(), localPort: source?.port }
      : { path: address.path };
    const options = { ...target, allowHalfOpen: true, noDelay: true, keepAlive };
    const transport = new NodeTransport((onread) => connect({ ...options, onread }));
    transport.receiver = receiver;
    return transport;
  }

  close(): void {}
}

/** Node cannot stop accepting, so a paused socket keeps its own backlog of connections that nothing has read from. */
class NodeListeningSocket implements ListeningSocket {
  closed = false;
  readonly #waiting: Socket[] = [];
  #paused = true;

  /** `shared` is left alone until the first `resume`: a start that fails must not take another process's clients. */
  constructor(
    private readonly server: Server,
    private readonly acceptor: Acceptor,
    private readonly backlog: number,
    private shared?: number,
  ) {
    // A failed accept loses that one connection; the socket itself goes on.
    server.on('error', () => {});
    server.on('connection', (socket) => {
      socket.on('error', () => {});
      if (this.#waiting.length < backlog) this.#waiting.push(socket);
      else socket.destroy();
      this.#handOver();
    });
  }

  get fd(): number {
    return this.shared ?? (this.server.listening ? handleOf(this.server).fd : -1);
  }

  get address(): SocketAddress {
    const bound = this.server.address() ?? '';
    return typeof bound === 'string' ? SocketAddress.unix(bound) : addressOf(bound.address, bound.port);
  }

  lend(use: (holder: Server) => Promise<void>): Promise<void> {
    return use(this.server);
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    this.#paused = false;
    if (this.shared !== undefined) this.server.listen({ fd: this.shared }, this.backlog);
    this.shared = undefined;
    if (this.#waiting.length > 0) setImmediate(() => this.#handOver());
  }

  close(): void {
    if (this.shared !== undefined) closeSync(this.shared);
    this.shared = undefined;
    this.closed = true;
    this.server.close();
    for (const socket of this.#waiting.splice(0)) socket.destroy();
  }

  #handOver(): void {
    beginBatch();
    while (!this.#paused && this.#waiting.length > 0) {
      this.#paused = !this.acceptor.admit();
      const socket = this.#paused ? undefined : this.#waiting.shift();
      if (!socket) break;
      const transport = new NodeTransport(() => socket);
      try {
        this.acceptor.onAccepted(transport, addressOf(socket.remoteAddress, socket.remotePort));
      } catch (error) {
        transport.onException(error);
      }
    }
    endBatch();
  }
}
