import { Connecting, type Dialer } from '../backend/connecting.ts';
import type { SocketAddress } from '../io/address.ts';
import { type Expiring, Timer } from '../io/timers.ts';
import type { Server } from '../state/server.ts';
import { awaitGreeting, type Line, PATIENCE_MS } from './line.ts';
import { readStatus, Status } from './wire/greeting.ts';

export interface Caller {
  /** The line is now the caller's. `rest` is only borrowed. */
  onAnswered(line: Line, rest: Buffer): void;
  /** With the peer's status, or with errno's name. */
  onUnanswered(reason: Status | string): void;
}

/** One attempt to reach a peer: TCP, the handshakes of its `server` line, the hello, and the status. */
export class Call implements Dialer, Expiring {
  readonly stream = undefined;
  readonly #connecting: Connecting;
  readonly #timer: Timer = new Timer(this);
  #line: Line | undefined;

  constructor(
    { link, proxy }: Server,
    address: SocketAddress,
    private readonly hello: string,
    private readonly caller: Caller,
  ) {
    const options = link.connectOptions(undefined);
    this.#connecting = new Connecting(proxy.runtime.driver, address, options, link.handshakes, this);
    this.#timer.after(PATIENCE_MS);
  }

  get hasSaidHello(): boolean {
    return this.#line !== undefined;
  }

  cancel(): void {
    this.#timer.cancel();
    this.#connecting.cancel();
    this.#line?.close();
  }

  onReady({ transport }: Connecting): void {
    const line = { transport, close: () => transport.close(PATIENCE_MS) };
    this.#line = line;
    transport.writeText(this.hello);
    awaitGreeting(transport, readStatus, {
      onGreeting: ({ status }, rest) => {
        this.#timer.cancel();
        if (status === Status.Accepted) this.caller.onAnswered(line, rest);
        else this.onRefused(status);
      },
      onLost: () => this.onRefused('ECONNRESET'),
    });
  }

  onRefused(reason: Status | string): void {
    this.cancel();
    this.caller.onUnanswered(reason);
  }

  onTimeout(): void {
    this.onRefused('ETIMEDOUT');
  }
}
