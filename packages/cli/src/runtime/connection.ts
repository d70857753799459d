import { connect, type Socket } from 'node:net';
import { formatDuration } from '../output/units.ts';
import { parseEndpoint, unreachable } from './address.ts';
import { ConnectionError } from './errors.ts';
import { Dialect, type Framer, PipelineFramer, PlainFramer, ReplyFramer } from './framing.ts';

export interface Deadline {
  /** How long the other side may stay silent, in milliseconds. 0 waits for ever. */
  timeout: number;
  signal?: AbortSignal;
}

/** Reading stops at this many unread bytes, so that a slow consumer holds HAProxy back and memory stays flat. */
const HIGH_WATER = 64 * 1024;

export function withoutSeverity(text: string): string {
  return text.replace(/^\[(?:[0-7]|emerg|alert|crit|err|warning|notice|info|debug)\]: /, '');
}

/**
 * One connection in interactive mode, which is the only way to send several commands to 3.0 and later. It carries one
 * request at a time, and never closes its sending side, which would interrupt `wait`. All text is Latin-1 bytes.
 */
export class Connection {
  /** As `show version` gave it. */
  version = '';
  #dialect = new Dialect();
  #socket: Socket;
  #unread = '';
  #connected = false;
  #ended = false;
  #error: Error | undefined;
  #wake = (): void => {};

  private constructor(private readonly address: string) {
    this.#socket = connect({ ...parseEndpoint(address), noDelay: true })
      .on('connect', () => {
        this.#connected = true;
      })
      .on('data', (bytes: Buffer) => {
        this.#unread += bytes.toString('latin1');
        if (this.#unread.length >= HIGH_WATER) this.#socket.pause();
        this.#wake();
      })
      .on('error', (error) => {
        this.#error = error;
      })
      .on('close', () => {
        this.#ended = true;
        this.#wake();
      });
  }

  static async open(address: string, deadline: Deadline): Promise<Connection> {
    const connection = new Connection(address);
    const greeting = new ReplyFramer(connection.#dialect);
    for await (const text of connection.#exchange('prompt\n', greeting, deadline)) {
      throw new ConnectionError(
        'unreachable',
        `${address} is not a stats socket: it answered '${text.slice(0, 60).split(/[\r\n]/)[0]}'`,
      );
    }
    const kind = greeting.held.includes('master') ? 'master' : 'worker';
    connection.#dialect = new Dialect(kind);
    const version = withoutSeverity(await connection.ask('show version', deadline)).trim();
    connection.version = /^\d[^\n]{0,100}$/.test(version) ? version : '';
    connection.#dialect = new Dialect(kind, connection.version);
    return connection;
  }

  /** Sends a worker one command with a payload, on a connection that never enters interactive mode. */
  static async askOnce(address: string, line: string, payload: string, deadline: Deadline): Promise<string> {
    const connection = new Connection(address);
    const framer = new PlainFramer();
    await connection.#exchange(`${line} <<\n${payload}\n`, framer, deadline).next();
    connection.close();
    return framer.held;
  }

  get isMaster(): boolean {
    return this.#dialect.kind === 'master';
  }

  get isOpen(): boolean {
    return !this.#ended;
  }

  /** Sends a command, and yields its reply in pieces of whole lines. Leaving early closes the connection. */
  request(line: string, payload: string | undefined, deadline: Deadline): AsyncGenerator<string> {
    const bytes = payload === undefined ? `${line}\n` : `${line} <<\n${payload}\n`;
    return this.#exchange(bytes, new ReplyFramer(this.#dialect, payload !== undefined), deadline);
  }

  async ask(line: string, deadline: Deadline): Promise<string> {
    let reply = '';
    for await (const text of this.request(line, undefined, deadline)) reply += text;
    return reply;
  }

  /** Sends a worker several lines at once, and gives the reply to each. They must fit in its buffer together. */
  async pipeline(lines: string[], deadline: Deadline): Promise<string[]> {
    const framer = new PipelineFramer(lines.length);
    await this.#exchange(`${lines.join('\n')}\n`, framer, deadline).next();
    return framer.replies;
  }

  close(): void {
    // A master frees a client's slot at once only if it is told.
    if (this.isOpen && this.isMaster) this.#socket.write('quit\n');
    this.#ended = true;
    this.#socket.destroy();
    this.#wake();
  }

  async *#exchange(bytes: string, framer: Framer, deadline: Deadline): AsyncGenerator<string> {
    let answered = false;
    try {
      deadline.signal?.throwIfAborted();
      this.#socket.ref().write(bytes, 'latin1');
      while (framer.state !== 'done') {
        const before = framer.state;
        const more = await this.#read(deadline);
        if (more === undefined && before === 'doubtful' && this.#dialect.prompt.test(framer.held.trimStart())) return;
        if (more === undefined) throw this.#closedError(answered);
        answered = true;
        const lines = framer.push(more);
        if (before === 'reading' && framer.state === 'doubtful') this.#socket.write('show version\n');
        if (lines) yield lines;
      }
    } finally {
      // An idle connection must not keep a program alive.
      if (framer.state === 'done') this.#socket.unref();
      else this.close();
    }
  }

  /** The next bytes, or undefined at the end. */
  async #read({ timeout, signal }: Deadline): Promise<string | undefined> {
    if (!this.#unread && !this.#ended && !signal?.aborted) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = () => resolve();
        signal?.addEventListener('abort', this.#wake);
        // After a long stall of our own, bytes that are already waiting get their turn before the verdict.
        if (timeout > 0) timer = setTimeout(() => setImmediate(resolve), Math.min(timeout, 2 ** 31 - 1));
      });
      clearTimeout(timer);
      signal?.removeEventListener('abort', this.#wake);
    }
    signal?.throwIfAborted();
    if (!this.#unread && !this.#ended) throw this.#timeoutError(timeout);
    const bytes = this.#unread;
    this.#unread = '';
    this.#socket.resume();
    return bytes || undefined;
  }

  #timeoutError(timeout: number): ConnectionError {
    return new ConnectionError('timeout', `timed out: ${this.address} was silent for ${formatDuration(timeout)}`, {
      hint: "Allow more time with --timeout. A socket with all its slots taken ('stats maxconn') is silent too.",
    });
  }

  #closedError(answered: boolean): ConnectionError {
    if (!this.#connected) return unreachable(this.address, this.#error ?? 'closed');
    const when = answered ? 'half way through its reply' : 'without a reply';
    return new ConnectionError('closed', `${this.address} closed the connection ${when}`, { cause: this.#error });
  }
}
