import { connect, createServer, type NetConnectOpts, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** One end of a raw connection. Text is Latin-1, so that one character is one byte. */
export class Wire {
  /** What has arrived and has not been read yet. */
  unread = '';
  ended = false;
  error: NodeJS.ErrnoException | undefined;
  #wake = () => {};

  constructor(readonly socket: Socket) {
    socket.setNoDelay(true);
    socket.on('data', (bytes) => {
      this.unread += bytes.toString('latin1');
      this.#wake();
    });
    const end = (error?: unknown) => {
      if (error instanceof Error) this.error = error;
      this.ended = true;
      this.#wake();
    };
    socket.on('end', end).on('error', end).on('close', end);
  }

  send(text: string | Buffer) {
    this.socket.write(text, 'latin1');
    return this;
  }

  /** Closes the sending side only. */
  shutdown() {
    this.socket.end();
    return this;
  }

  close() {
    this.socket.destroy();
  }

  reset() {
    this.socket.resetAndDestroy();
  }

  async readUntil(marker: string) {
    await this.#until(() => this.unread.includes(marker), JSON.stringify(marker));
    return this.#take(this.unread.indexOf(marker) + marker.length);
  }

  async read(length: number) {
    await this.#until(() => this.unread.length >= length, `${length} bytes`);
    return this.#take(length);
  }

  async readToEnd() {
    await this.#until(() => this.ended, 'the end');
    return this.#take(this.unread.length);
  }

  readHead() {
    return this.readUntil('\r\n\r\n');
  }

  #take(length: number) {
    const text = this.unread.slice(0, length);
    this.unread = this.unread.slice(length);
    return text;
  }

  async #until(condition: () => boolean, what: string) {
    while (!condition()) {
      if (this.ended) throw new Error(`closed while waiting for ${what}; got ${JSON.stringify(this.unread)}`);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }
}

/** Connects to a loopback port or a Unix socket. */
export function dial(target: number | string, options: Partial<NetConnectOpts> = {}) {
  const address = typeof target === 'number' ? { host: '127.0.0.1', port: target } : { path: target };
  return new Promise<Wire>((resolve, reject) => {
    const socket = connect({ ...address, allowHalfOpen: true, ...options } as NetConnectOpts);
    onTestFinished(() => void socket.destroy());
    socket.once('error', reject).once('connect', () => resolve(new Wire(socket)));
  });
}

/** A server whose every byte the test writes: `accept()` gives its connections in the order they came. */
export async function rawOrigin(port = 0) {
  const wires: Wire[] = [];
  const waiting: ((wire: Wire) => void)[] = [];
  let handedOut = 0;
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    wires.push(new Wire(socket));
    waiting.shift()?.(wires[handedOut++]);
  });
  const stop = () => {
    server.close();
    for (const wire of wires) wire.close();
  };
  onTestFinished(stop);
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  const bound = (server.address() as { port: number }).port;
  const accept = () =>
    new Promise<Wire>((resolve) => (handedOut < wires.length ? resolve(wires[handedOut++]) : waiting.push(resolve)));
  return { port: bound, address: `127.0.0.1:${bound}`, wires, accept, stop };
}

/** A plain request and a plain response. `fields` are whole lines. */
export const get = (path = '/', fields = '') => `GET ${path} HTTP/1.1\r\nHost: a\r\n${fields}\r\n`;
export const ok = (body = 'ok', fields = '') =>
  `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n${fields}\r\n${body}`;
