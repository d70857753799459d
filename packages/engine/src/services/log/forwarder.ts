import type { SocketAddress } from '../../io/address.ts';
import { type Expiring, Timer } from '../../io/timers.ts';
import type { Driver, Receiver, Transport } from '../../io/transport.ts';
import type { Ring } from './ring.ts';

const RECONNECT_MS = 1000;
const LINGER_MS = 1000;

export interface Forwarding {
  /** RFC 6587's two framings. */
  readonly framing: 'legacy' | 'octet-count';
  readonly connectTimeout: number;
}

/** Sends a ring's messages to a syslog server over a stream. What the ring drops while it is away or slow is lost. */
export class Forwarder implements Receiver, Expiring {
  #transport: Transport | undefined;
  #connected = false;
  #sequence = 0;
  readonly #timer: Timer = new Timer(this);
  readonly #unwatch: () => void;

  constructor(
    private readonly ring: Ring,
    private readonly driver: Driver,
    private readonly address: SocketAddress,
    private readonly options: Forwarding,
  ) {
    this.#unwatch = ring.watch(() => this.onDrain());
    this.onTimeout();
  }

  close(): void {
    this.#unwatch();
    this.#timer.cancel();
    this.#transport?.close(LINGER_MS);
  }

  onTimeout(): void {
    this.#transport?.reset();
    this.#transport = this.driver.connect(this.address, this);
    this.#timer.after(this.options.connectTimeout);
  }

  onConnected(): void {
    this.#connected = true;
    this.#timer.cancel();
    this.#transport?.resume();
    this.onDrain();
  }

  onDrain(): void {
    const transport = this.#transport;
    if (!this.#connected || !transport || transport.full) return;
    for (const message of this.ring.since(this.#sequence)) {
      transport.writeText(this.options.framing === 'legacy' ? `${message}\n` : `${message.length} ${message}`);
    }
    this.#sequence = this.ring.end;
  }

  onData(): void {}

  onEnd(): void {
    this.onError();
  }

  onError(): void {
    this.#connected = false;
    this.#transport?.close(0);
    this.#transport = undefined;
    this.#timer.after(RECONNECT_MS);
  }
}
