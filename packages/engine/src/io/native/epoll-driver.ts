import type { SocketAddress } from '../address.ts';
import { beginBatch, endBatch } from '../batch.ts';
import { clock } from '../clock.ts';
import type {
  Acceptor,
  ConnectOptions,
  Driver,
  ListeningSocket,
  ListenOptions,
  Receiver,
  Transport,
} from '../transport.ts';
import { EDGE, EpollTransport, HANG_UP, READABLE, WRITABLE } from './epoll-transport.ts';
import { type ListenerHost, NativeListeningSocket } from './listening-socket.ts';
import { Pipes } from './pipes.ts';
import { openListener } from './sockets.ts';
import { CLOEXEC, check, Scratch, system, type Watch, watchReadable } from './system.ts';

interface Watched {
  readonly fd: number;
  onEvents(events: number): void;
}

const [ADD, DELETE] = [1, 2];
const MOST_EVENTS = 128;
/** `struct epoll_event` is packed on x86-64 alone. These count 32-bit words. */
const [EVENT_WORDS, EVENT_DATA] = process.arch === 'x64' ? [3, 1] : [4, 2];
/** How long a busy driver keeps Node's own loop, with its timers and TLS sockets, waiting. */
const TURN_MS = 2;

/** Linux's epoll, edge-triggered and nested in Node's loop, with plain system calls for all else. */
export class EpollDriver implements Driver, ListenerHost {
  readonly name: string = 'epoll';
  readonly pipes = new Pipes();
  readonly #fd = check(system.epollCreate(CLOEXEC), 'epoll_create1');
  readonly #events = new Scratch(4 * EVENT_WORDS * MOST_EVENTS);
  readonly #change = new Scratch(4 * EVENT_WORDS);
  readonly #watched: (Watched | undefined)[] = [];
  readonly #watch: Watch;
  /** Transports with more to read, for which no further edge will come. */
  #ready: EpollTransport[] = [];
  #turnDue = false;
  #sockets = 0;
  #closing = false;
  #disposed = false;

  constructor() {
    this.#watch = watchReadable(this.#fd, () => this.requestTurn());
    this.#watch.unref();
  }

  async listen(options: ListenOptions, acceptor: Acceptor): Promise<ListeningSocket> {
    return new NativeListeningSocket(this, openListener(options), acceptor, options.backlog);
  }

  connect(address: SocketAddress, receiver: Receiver, options?: ConnectOptions): Transport {
    return EpollTransport.connect(this, address, receiver, options);
  }

  close(): void {
    this.#closing = true;
    if (this.#sockets > 0) return;
    // Not now: this may be called from within a turn.
    setImmediate(() => {
      if (!this.#disposed) this.dispose();
      this.#disposed = true;
    });
  }

  newTransport(fd: number): EpollTransport {
    return new EpollTransport(this, fd);
  }

  adopt(fd: number): EpollTransport {
    const transport = this.newTransport(fd);
    this.watch(transport);
    return transport;
  }

  retain(change: 1 | -1): void {
    this.#sockets += change;
    if (this.#sockets === 1 && change === 1) this.#watch.ref();
    else if (this.#sockets === 0 && this.#closing) this.close();
    else if (this.#sockets === 0) this.#watch.unref();
  }

  watch(watched: Watched, events = READABLE | WRITABLE | HANG_UP | EDGE): void {
    while (this.#watched.length < watched.fd) this.#watched.push(undefined);
    this.#watched[watched.fd] = watched;
    this.#change.words[0] = events;
    this.#change.words[EVENT_DATA] = watched.fd;
    system.epollControl(this.#fd, ADD, watched.fd, this.#change.address);
  }

  /** A descriptor that is about to be closed leaves the kernel's set by itself. */
  unwatch({ fd }: Watched, staysOpen: boolean): void {
    this.#watched[fd] = undefined;
    if (staysOpen) system.epollControl(this.#fd, DELETE, fd, this.#change.address);
  }

  watchListener(socket: NativeListeningSocket): void {
    this.watch(socket, READABLE);
  }

  unwatchListener(socket: NativeListeningSocket): void {
    this.unwatch(socket, true);
  }

  readSoon(transport: EpollTransport): void {
    this.#ready.push(transport);
    this.requestTurn();
  }

  /**
   * Even koffi's callback only asks for a turn. Node does not know that JavaScript is running there, and would run
   * microtasks in the middle of a round, after any call that starts a TLS handshake.
   */
  requestTurn(): void {
    if (this.#turnDue) return;
    this.#turnDue = true;
    setImmediate(this.#turn);
  }

  readonly #turn = (): void => {
    if (this.#disposed) return;
    const until = clock.tick() + TURN_MS;
    let busy: boolean;
    do busy = this.round() || this.#ready.length > 0;
    while (busy && clock.now < until);
    this.#turnDue = false;
    if (this.#ready.length > 0) this.requestTurn();
  };

  /** Handles what is ready, sends what that has written, and says whether another round may find more. */
  protected round(): boolean {
    const count = system.epollWait(this.#fd, this.#events.address, MOST_EVENTS, 0);
    beginBatch();
    this.dispatch(count);
    endBatch();
    return count > 0;
  }

  protected dispatch(count: number): void {
    if (this.#ready.length > 0) {
      const ready = this.#ready;
      this.#ready = [];
      for (const transport of ready) transport.onTurn();
    }
    const { words } = this.#events;
    for (let at = 0; at < count * EVENT_WORDS; at += EVENT_WORDS) {
      this.#watched[words[at + EVENT_DATA]]?.onEvents(words[at]);
    }
  }

  protected dispose(): void {
    this.#watch.close();
    this.pipes.close();
    system.close(this.#fd);
  }
}
