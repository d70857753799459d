import type { SocketAddress } from '../io/address.ts';
import type { ConnectOptions, Driver, Receiver, Transport } from '../io/transport.ts';
import { Outcome } from '../state/stages.ts';
import type { Stream } from '../stream/stream.ts';

/** A handshake that gives `Wait` calls `proceed` when it is through, or `fail`. It may replace the transport. */
export type Handshake = (connection: Connecting) => Outcome;

export interface Dialer {
  /** A check has none. */
  readonly stream: Stream | undefined;
  /** The transport is paused, and is now the dialer's. */
  onReady(connection: Connecting): void;
  /** `code` is errno's name, or what a handshake says. The transport has been closed. */
  onRefused(code: string, connection: Connecting): void;
}

/** A connection to a server, until its handshakes are through. Its dialer keeps the time. */
export class Connecting implements Receiver {
  transport: Transport;
  /** Whether TCP itself has connected. */
  reached = false;
  /** What ALPN has agreed on. */
  protocol = '';
  #step = 0;
  #settled = false;

  constructor(
    driver: Driver,
    readonly address: SocketAddress,
    options: ConnectOptions | undefined,
    private readonly handshakes: readonly Handshake[],
    readonly dialer: Dialer,
  ) {
    this.transport = driver.connect(address, this, options);
  }

  proceed(): void {
    while (!this.#settled) {
      if (this.#step === this.handshakes.length) {
        this.#settled = true;
        this.dialer.onReady(this);
      } else if (this.handshakes[this.#step++](this) !== Outcome.Next) {
        return;
      }
    }
  }

  fail(code: string): void {
    if (this.#settled) return;
    this.cancel();
    this.dialer.onRefused(code, this);
  }

  cancel(): void {
    if (!this.#settled) this.transport.reset();
    this.#settled = true;
  }

  onConnected(): void {
    this.reached = true;
    this.proceed();
  }

  onError(code: string): void {
    this.fail(code);
  }

  onEnd(): void {
    this.fail('ECONNRESET');
  }

  onData(): void {}

  onDrain(): void {}
}
