import { RawConnection } from '../http/raw-connection.ts';
import type { SocketAddress } from '../io/address.ts';
import { clock } from '../io/clock.ts';
import { reportFault, runEach } from '../io/faults.ts';
import { type Expiring, Timer } from '../io/timers.ts';
import type { Transport } from '../io/transport.ts';
import type { Value } from '../sample/value.ts';
import { Count, Rate } from '../state/counters.ts';
import type { Listener } from '../state/listener.ts';
import type { Noted } from '../state/notes.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Enrolled } from '../state/roster.ts';
import type { Runtime } from '../state/runtime.ts';
import { Outcome } from '../state/stages.ts';
import { countTracked, stopTracking, type Tracker } from '../state/stick-table/tracking.ts';
import { Cause } from '../state/termination.ts';
import type { TlsFacts } from '../state/tls-facts.ts';
import { Http1Client } from './http1-client.ts';
import { Stream } from './stream.ts';

let lastId = 0;

/** One client connection, from its accept to its close. Each request on it, or its TCP payload, is a Stream. */
export class Session implements Enrolled, Noted, Expiring {
  readonly session = this;
  readonly stream = undefined;
  readonly id = ++lastId;
  readonly frontend: Proxy;
  readonly runtime: Runtime;
  readonly acceptedAt = clock.now;
  /** When its handshakes and rules were through, or -1. */
  readyAt = -1;
  /** Passes from the session to its connection, and on to each stream that runs alone on it. */
  readonly timer: Timer = new Timer(this);
  /** What a handshake has read beyond its own bytes. */
  pending: Buffer | undefined = undefined;
  /** Set by the protocol, to wind the connection down in a soft stop. */
  softStoppable: { onSoftStop(): void } | undefined = undefined;
  /** The other end of the socket, as the connection's rules have left it, whatever becomes of `source` later. */
  peer: SocketAddress;
  /** Set by a TLS handshake. */
  tls: TlsFacts | undefined = undefined;
  streamCount = 0;
  /** A server has begun a login that holds for one connection, as NTLM's does. */
  hasServerLogin = false;
  /** Why it failed before it had a stream. */
  cause = Cause.None;
  error = '';
  /** It failed without sending a byte, which `option dontlognull` leaves out of the log. */
  silent = false;
  /** What the error is if the handshake that is waiting times out. */
  timeoutError = '';
  ended = false;
  variables: (Value | undefined)[] | undefined = undefined;
  trackers: Tracker | undefined = undefined;
  notes: unknown[] | undefined = undefined;
  rosterIndex = -1;
  #destination: SocketAddress | undefined = undefined;
  #step = 0;
  #deferred: (() => void)[] | undefined = undefined;

  /** `transport` is replaced by TLS, and `source` by the PROXY protocol or a rule. */
  constructor(
    readonly listener: Listener,
    public transport: Transport,
    public source: SocketAddress,
    private readonly onEnded: (session: Session) => void,
  ) {
    this.peer = source;
    this.frontend = listener.proxy;
    this.runtime = this.frontend.runtime;
    this.runtime.sessions.add(this);
  }

  get destination(): SocketAddress {
    this.#destination ??= this.transport.localAddress();
    return this.#destination;
  }

  set destination(address: SocketAddress) {
    this.#destination = address;
  }

  /** Runs the steps that are left: connection rules, handshakes, session rules. Then the protocol takes over. */
  proceed(): void {
    const steps = this.listener.steps;
    while (this.#step < steps.length && !this.ended) {
      const outcome = this.#attempt(steps[this.#step++]);
      if (outcome === Outcome.Next) continue;
      if (outcome === Outcome.Wait && !this.ended) this.timer.set(this.acceptedAt + this.frontend.timeouts.client);
      return;
    }
    if (this.ended) return;
    this.readyAt = clock.now;
    this.timer.cancel();
    this.#count();
    if (this.listener.protocol) this.listener.protocol(this);
    else if (this.frontend.mode === 'http') this.serveHttp1();
    else this.#serveTcp();
  }

  serveHttp1(): void {
    new Http1Client(this).start();
  }

  /** Ends a session that has no stream yet, and logs `error`. Without one it is not logged. */
  fail(cause: Cause, error = ''): void {
    if (this.ended) return;
    this.cause = cause;
    this.error = error;
    if (error) for (const report of this.frontend.stages.sessionError) report(this);
    this.transport.close(this.frontend.timeouts.client);
    this.end();
  }

  /** Runs `work` when the session ends. */
  defer(work: () => void): void {
    this.#deferred ??= [];
    this.#deferred.push(work);
  }

  /** Whoever closes the transport calls this. */
  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.timer.cancel();
    this.runtime.sessions.remove(this);
    this.onEnded(this);
    if (this.#deferred) runEach(this.#deferred);
    stopTracking(this);
  }

  /** Gives what a handshake has read ahead, once. */
  takePending(): Buffer | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }

  onTimeout(): void {
    this.fail(Cause.Proxy, this.timeoutError);
  }

  onFault(): void {
    this.fail(Cause.Internal);
  }

  /** Nothing else would end a session that has no protocol yet, and it would keep its place under `maxconn`. */
  #attempt(step: (session: Session) => Outcome): Outcome {
    try {
      return step(this);
    } catch (error) {
      reportFault(error, () => this.onFault());
      return Outcome.Stop;
    }
  }

  #count(): void {
    if (this.frontend.isInternal) return;
    this.frontend.frontendCounters.add(Count.Sessions);
    this.frontend.frontendCounters.tick(Rate.Sessions);
    this.runtime.counters.tick(Rate.Sessions);
    countTracked(this, 'session');
  }

  #serveTcp(): void {
    const client = new RawConnection(this.transport, this.frontend.timeouts.client, () => this.end());
    const stream = new Stream(this, client, false, this.timer);
    const pending = this.takePending();
    if (pending) stream.request.onData(pending, 0, pending.length);
    stream.wake();
  }
}
