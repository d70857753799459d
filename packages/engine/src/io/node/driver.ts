import { once } from 'node:events';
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
import { addressOf, NodeTransport } from './transport.ts';

/** Runs on node:net, and so on every platform. */
export class NodeDriver implements Driver {
  readonly name = 'node';

  async listen(options: ListenOptions, acceptor: Acceptor): Promise<ListeningSocket> {
    const { address, backlog, keepAlive, v6only } = options;
    const server = createServer({ allowHalfOpen: true, pauseOnConnect: true, noDelay: true, keepAlive });
    if (typeof address === 'number') server.listen({ fd: address }, backlog);
    else if (address.ip) server.listen({ host: `${address.ip}`, port: address.port, backlog, ipv6Only: v6only });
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
  readonly address: SocketAddress;
  readonly #waiting: Socket[] = [];
  #paused = true;

  constructor(
    private readonly server: Server,
    private readonly acceptor: Acceptor,
    backlog: number,
  ) {
    const bound = server.address() ?? '';
    this.address = typeof bound === 'string' ? SocketAddress.unix(bound) : addressOf(bound.address, bound.port);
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
    return (this.server as Server & { _handle?: { fd: number } })._handle?.fd ?? -1;
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    this.#paused = false;
    if (this.#waiting.length > 0) setImmediate(() => this.#handOver());
  }

  close(): void {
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
