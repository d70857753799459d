import type { SocketAddress } from '../io/address.ts';
import { clock } from '../io/clock.ts';
import { type Expiring, Timer } from '../io/timers.ts';
import type { Acceptor, ListeningSocket, Transport } from '../io/transport.ts';
import { Count, Rate } from '../state/counters.ts';
import { Identity } from '../state/global-settings.ts';
import type { Listener } from '../state/listener.ts';
import { Logger, LogLevel } from '../state/logger.ts';
import { ProcessFigures } from '../state/process-figures.ts';
import { FrontendState } from '../state/proxy.ts';
import { Session } from '../stream/session.ts';

/** How soon to look again when no end of a session in this thread will say that there is room. */
const RETRY_MS = 20;
const OUT_OF_RESOURCES = new Set(['EMFILE', 'ENFILE', 'ENOBUFS', 'ENOMEM']);
const RESOURCE_RETRY_MS = 100;
const COMPLAINT_INTERVAL = 1000;

/**
 * Lets connections in at one listener, in one thread. At a limit it stops accepting, so that they wait in the
 * kernel's backlog, and it starts again when a session ends or its timer fires.
 */
export class Gate implements Acceptor, Expiring {
  socket: ListeningSocket | undefined = undefined;
  readonly #timer: Timer = new Timer(this);
  /** The stats socket and the peers' listeners stay reachable whatever the process's limits. */
  readonly #exempt: boolean;
  #complainedAt = -COMPLAINT_INTERVAL;

  /** `blocked` is shared by the thread's gates: a session's end may make room at any of them. */
  constructor(
    readonly listener: Listener,
    private readonly blocked: Set<Gate>,
    private readonly onSessionEnd: () => void,
  ) {
    this.#exempt = listener.proxy.isInternal;
  }

  open(): void {
    this.blocked.delete(this);
    this.#timer.cancel();
    if (this.listener.proxy.frontendState.value === FrontendState.Open) this.socket?.resume();
    else this.socket?.pause();
  }

  close(): void {
    this.blocked.delete(this);
    this.#timer.cancel();
    this.socket?.close();
    this.socket = undefined;
  }

  admit(): boolean {
    if (!this.#overRate() && this.#reserve()) return true;
    this.#block(RETRY_MS);
    return false;
  }

  onAccepted(transport: Transport, source: SocketAddress): void {
    const { listener } = this;
    const { frontendCounters, runtime } = listener.proxy;
    listener.counters.notePeak();
    listener.counters.add(Count.Connections);
    frontendCounters.notePeak();
    frontendCounters.add(Count.Connections);
    frontendCounters.tick(Rate.Connections);
    runtime.counters.add(Count.Connections);
    if (!this.#exempt) runtime.counters.tick(Rate.Connections);
    new Session(listener, transport, source, this.#onEnded).proceed();
  }

  onNothing(code?: string): void {
    this.#release();
    if (!code || !OUT_OF_RESOURCES.has(code)) return;
    this.socket?.pause();
    this.#block(RESOURCE_RETRY_MS);
    if (clock.now - this.#complainedAt >= COMPLAINT_INTERVAL) this.#complain(code);
  }

  onTimeout(): void {
    this.open();
  }

  readonly #onEnded = (): void => {
    this.#release();
    if (this.blocked.size > 0) for (const gate of [...this.blocked]) gate.open();
    this.onSessionEnd();
  };

  #complain(code: string): void {
    const { proxy } = this.listener;
    const limit = code === 'EMFILE' ? 'process FD' : code === 'ENFILE' ? 'system FD' : 'system memory';
    const advice = code === 'EMFILE' ? "'ulimit-n' and restart" : 'system tunables';
    const { maxDescriptors } = proxy.runtime.unit(Identity);
    const text = `Proxy ${proxy.name} reached ${limit} limit (maxsock=${maxDescriptors}). Please check ${advice}.`;
    proxy.unit(Logger).log(LogLevel.Emergency, text);
    this.#complainedAt = clock.now;
  }

  #block(delay: number): void {
    this.blocked.add(this);
    this.#timer.after(delay);
  }

  #overRate(): boolean {
    if (this.#exempt) return false;
    const { maxSessionRate, frontendCounters, runtime } = this.listener.proxy;
    const connections = runtime.maxConnectionRate.value;
    const sessions = runtime.maxSessionRate.value;
    const handshakes = this.listener.secure ? runtime.unit(ProcessFigures).maxTlsRate.value : 0;
    return (
      (handshakes > 0 && runtime.counters.rate(Rate.TlsSessions) >= handshakes) ||
      (maxSessionRate > 0 && frontendCounters.rate(Rate.Sessions) >= maxSessionRate) ||
      (connections > 0 && runtime.counters.rate(Rate.Connections) >= connections) ||
      (sessions > 0 && runtime.counters.rate(Rate.Sessions) >= sessions)
    );
  }

  /** Takes a place under each `maxconn` before the accept, so that no two threads can take the last one. */
  #reserve(): boolean {
    const { counters, maxConnections, proxy } = this.listener;
    const { runtime, frontendCounters } = proxy;
    if (!counters.current.addBelow(maxConnections)) return false;
    if (proxy.maxConnections.value > 0 && frontendCounters.current.addBelow(proxy.maxConnections.value)) {
      if (this.#exempt || runtime.counters.current.addBelow(runtime.maxConnections.value)) return true;
      frontendCounters.leave();
    }
    counters.leave();
    return false;
  }

  #release(): void {
    const { counters, proxy } = this.listener;
    counters.leave();
    proxy.frontendCounters.leave();
    if (!this.#exempt) proxy.runtime.counters.leave();
  }
}
