import { type Endpoint, Release } from '../http/endpoint.ts';
import type { SocketAddress } from '../io/address.ts';
import { clock } from '../io/clock.ts';
import { reportFault } from '../io/faults.ts';
import type { Expiring } from '../io/timers.ts';
import type { Transport } from '../io/transport.ts';
import { Count } from '../state/counters.ts';
import type { Server } from '../state/server.ts';
import { Cause, Progress } from '../state/termination.ts';
import { wishes } from '../state/wishes.ts';
import type { Stream } from '../stream/stream.ts';
import { type Backend, RetryOn } from './backend.ts';
import { Connecting, type Dialer } from './connecting.ts';
import type { Multiplexer, ServerLink } from './link.ts';
import type { WaitQueue } from './queue.ts';
import { addressFor, hasFullQueue, loginServer } from './server-choice.ts';

/** The longest pause before the same server is tried again. */
const TURN_AROUND = 1000;
/** Keeps ranks positive, with a class outweighing any time. */
const [CLASS_BASE, CLASS_WEIGHT] = [2048, 2 ** 40];
const OUT_OF_RESOURCES = new Set(['EMFILE', 'ENFILE', 'ENOBUFS', 'ENOMEM', 'EADDRNOTAVAIL', 'EADDRINUSE']);

/** Gets one stream a connection: picks a server, waits for a slot, connects or reuses, and tries again. */
export class Dispatch implements Dialer, Expiring {
  retries = 0;
  redispatched = false;
  reused = false;
  /** Its server was chosen for it, by persistence or `use-server`. */
  persistent: boolean;
  /** For each queue that it was in: how many were served while it waited, and one. */
  serverQueue = 0;
  backendQueue = 0;
  rank = 0;
  address: SocketAddress | undefined = undefined;
  /** The connection to the server, once there is one. */
  transport: Transport | undefined = undefined;
  httpMajor = 1;
  /** Why the last attempt to connect failed. */
  error = '';
  readonly #backend: Backend;
  #queue: WaitQueue | undefined = undefined;
  #servedBefore = 0;
  #slot: Server | undefined = undefined;
  #connecting: Connecting | undefined = undefined;
  /** Set while it makes a connection that others may share, or waits for one. */
  #multiplexer: Multiplexer | undefined = undefined;
  #key = '';
  #replayable = false;

  constructor(readonly stream: Stream) {
    this.#backend = stream.backend.backend;
    this.persistent = stream.server !== undefined;
  }

  start(avoid?: Server): void {
    const { stream } = this;
    const backend = this.#backend;
    stream.progress = Progress.Connect;
    let { server } = stream;
    if (server && hasFullQueue(server) && this.#mayMove) server = undefined;
    if (!server) {
      const mustWait = backend.queue.length > 0 && !backend.balancer.deterministic;
      server = mustWait ? undefined : (loginServer(stream) ?? backend.balancer.pick(stream, avoid));
      stream.server = server;
      this.persistent = false;
      if (server) this.#count(Count.Selections);
    }
    if (server) {
      if (server.link.queue.length === 0 && server.counters.enter(server.connectionLimit)) this.#take(server);
      else if (hasFullQueue(server)) this.#turnAway();
      else this.#wait(server.link.queue);
    } else if (backend.servers.usable.length > 0) {
      this.#wait(backend.queue);
    } else if (backend.fixed) {
      this.#connect();
    } else {
      backend.proxy.backendCounters.add(Count.ConnectErrors);
      stream.fail(Cause.ServerAbort, 503);
    }
  }

  /** Its turn has come, and a slot on `server` has been taken for it. */
  onSlot(server: Server): void {
    const queue = this.#queue;
    this.#leaveQueue();
    queue?.served.add(1);
    this.stream.server = server;
    try {
      this.#take(server);
    } catch (error) {
      // The caller is the stream that has freed the slot.
      reportFault(error, () => this.onFault());
    }
  }

  /** The server that it waits for has gone down. */
  onServerLost(): void {
    if (!this.#mayMove) return;
    this.#leaveQueue();
    this.#redispatch();
  }

  onReady(connection: Connecting): void {
    this.#connecting = undefined;
    this.transport = connection.transport;
    this.#use(this.#link.open(connection, this.stream, this.#key));
    this.#stopConnecting();
  }

  onRefused(code: string): void {
    this.#stopConnecting();
    this.error = code;
    this.#afterConnectFailure(OUT_OF_RESOURCES.has(code) ? Cause.Resource : Cause.ServerAbort);
  }

  onTimeout(): void {
    if (this.#queue) {
      this.stream.times.dequeuedAt = clock.now;
      this.#count(Count.ConnectErrors);
      this.stream.fail(Cause.ServerTimeout, 503);
    } else if (this.#connecting || this.#multiplexer) {
      this.#stopConnecting();
      this.error = 'ETIMEDOUT';
      this.#afterConnectFailure(Cause.ServerTimeout);
    } else {
      this.#connect();
    }
  }

  onFault(): void {
    this.stream.onFault();
  }

  /** Sends the request again after a failure that `retry-on` names, if it can, and says whether it does. */
  retry(reason: RetryOn): boolean {
    const { stream } = this;
    if (!(this.#backend.retryOn & reason) || !this.#replayable || this.retries >= this.#backend.retries) return false;
    stream.leaveServer(Release.Close);
    stream.response.restart();
    stream.responding = false;
    stream.status = -1;
    stream.times.connectedAt = -1;
    stream.times.respondedAt = -1;
    this.#tryAgain(0);
    return true;
  }

  /** The connection that it has waited for is open, or will never be. */
  reconnect(): void {
    this.#stopConnecting();
    this.#connect(this.stream.timer.deadline - clock.now);
  }

  /** The stream has ended. */
  end(): void {
    this.#leaveQueue();
    this.#stopConnecting();
    this.#releaseSlot();
  }

  get #link(): ServerLink {
    return this.#slot?.link ?? (this.#backend.fixed?.link as ServerLink);
  }

  /** Whether it may give up a server that was chosen for it. */
  get #mayMove(): boolean {
    return this.#backend.redispatch !== 0 && !wishes.get(this.stream)?.forcePersist;
  }

  #turnAway(): void {
    this.stream.progress = Progress.Queue;
    this.#count(Count.ConnectErrors);
    this.stream.fail(Cause.ServerAbort, 503);
  }

  #wait(queue: WaitQueue): void {
    const { stream } = this;
    const { priorityClass = 0, priorityOffset = 0 } = wishes.get(stream) ?? {};
    this.rank = (CLASS_BASE + priorityClass) * CLASS_WEIGHT + CLASS_WEIGHT / 2 + clock.now + priorityOffset;
    this.#servedBefore = queue.served.value;
    this.#queue = queue;
    queue.add(this);
    stream.progress = Progress.Queue;
    this.#setTimer(stream.backend.timeouts.queue);
    if (stream.runtime.threads.count === 1) return;
    // Another thread may have freed a slot just before it could see us.
    const { slots, servers } = this.#backend;
    for (const server of stream.server ? [stream.server] : servers.usable) slots.offer(server);
  }

  #take(server: Server): void {
    this.#slot = server;
    server.counters.addSession();
    if (!server.link.intercept?.(this.stream)) this.#connect();
  }

  #connect(timeout = this.stream.backend.timeouts.connect): void {
    const { stream } = this;
    const link = this.#link;
    stream.progress = Progress.Connect;
    if (stream.times.dequeuedAt < 0) stream.times.dequeuedAt = clock.now;
    const address = this.#slot ? addressFor(this.#slot, stream) : (this.#backend.fixed?.address ?? stream.destination);
    if (!address) {
      this.#count(Count.ConnectErrors);
      stream.fail(Cause.ServerAbort, 503);
      return;
    }
    this.address = address;
    // With the address in the key, no connection outlives a change of it.
    this.#key = address.toString();
    for (const part of link.poolKeyParts) this.#key += `\n${part(stream)}`;
    const idle = stream.isHttp ? link.reuse(stream, this.#key) : undefined;
    this.reused = idle !== undefined;
    if (idle) {
      this.#count(Count.Reuses);
      this.transport = idle.transport;
      this.#use(idle);
      return;
    }
    this.#setTimer(timeout);
    this.#multiplexer = stream.isHttp ? link.multiplexer : undefined;
    if (this.#multiplexer?.follow(this, this.#key)) return;
    this.#count(Count.Connects);
    const options = link.connectOptions(stream);
    this.#connecting = new Connecting(stream.runtime.driver, address, options, link.handshakes, this);
  }

  #use(server: Endpoint): void {
    const { stream } = this;
    const wantsReplay = this.#backend.retryOn > RetryOn.ConnectFailure && stream.isHttp;
    this.#replayable = wantsReplay && stream.request.ended && !wishes.get(stream)?.noL7Retry;
    this.httpMajor = server.httpMajor ?? 1;
    stream.connectTo(server, this.#replayable);
  }

  #afterConnectFailure(cause: Cause): void {
    const { stream } = this;
    for (const observe of this.#link.onConnectFailure) observe(stream);
    if (this.#backend.retryOn & RetryOn.ConnectFailure && this.retries < this.#backend.retries) {
      // After a refusal, a server that is restarting needs a moment. After a timeout it has had one.
      this.#tryAgain(cause === Cause.ServerTimeout ? 0 : Math.min(stream.backend.timeouts.connect, TURN_AROUND));
    } else {
      this.#count(Count.ConnectErrors);
      stream.fail(cause, 503);
    }
  }

  #tryAgain(pause: number): void {
    const { redispatch, retries, servers, balancer } = this.#backend;
    const attempt = ++this.retries;
    const server = this.#slot;
    const due = redispatch > 0 ? attempt % redispatch === 0 : attempt === retries + 1 + redispatch;
    // A balancer that is free to choose does not wait for the retry on which it is told to.
    const free = !balancer.deterministic && !this.persistent && servers.usable.length > 1;
    if (server && (due || free || !server.up) && this.#mayMove) {
      this.#redispatch();
    } else {
      this.#count(Count.Retries);
      server?.counters.addSession();
      this.stream.progress = Progress.Connect;
      if (pause > 0) this.#setTimer(pause);
      else this.#connect();
    }
  }

  #redispatch(): void {
    const { stream } = this;
    const previous = stream.server;
    this.#releaseSlot();
    stream.server = undefined;
    this.start(previous);
    const moved = stream.server !== previous;
    this.redispatched ||= moved;
    previous?.counters.add(moved ? Count.Redispatches : Count.Retries);
    this.#backend.proxy.backendCounters.add(moved ? Count.Redispatches : Count.Retries);
  }

  #count(count: Count): void {
    this.#backend.proxy.backendCounters.add(count);
    this.stream.server?.counters.add(count);
  }

  #setTimer(delay: number): void {
    this.stream.timer.owner = this;
    this.stream.timer.after(delay);
  }

  #leaveQueue(): void {
    const queue = this.#queue;
    if (!queue) return;
    this[queue === this.#backend.queue ? 'backendQueue' : 'serverQueue'] =
      (queue.served.value - this.#servedBefore + 1) | 0;
    queue.remove(this);
    this.#queue = undefined;
  }

  #stopConnecting(): void {
    const multiplexer = this.#multiplexer;
    this.#connecting?.cancel();
    this.#connecting = undefined;
    this.#multiplexer = undefined;
    multiplexer?.leave(this);
  }

  #releaseSlot(): void {
    const server = this.#slot;
    this.#slot = undefined;
    if (server) this.#backend.slots.release(server);
  }
}
