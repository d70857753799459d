import { INTERNAL, type Receiver, type Splicer, type Transport } from '../io/transport.ts';
import { type Endpoint, Failure, type Inbox, NO_INBOX, Release } from './endpoint.ts';

/** The endpoint of `mode tcp`: no head, and a body that lasts until the sender closes. */
export class RawConnection implements Receiver, Endpoint, Splicer {
  spliceTarget: Transport | undefined = undefined;
  readonly spliceLimit = Number.POSITIVE_INFINITY;
  #inbox = NO_INBOX;

  /** `linger` is how long a slow reader may take over the last bytes. */
  constructor(
    readonly transport: Transport,
    private readonly linger: number,
    private readonly onClosed?: () => void,
  ) {
    transport.receiver = this;
  }

  get full(): boolean {
    return this.transport.full;
  }

  get rawOutput(): Transport {
    return this.transport;
  }

  attach(inbox: Inbox): void {
    this.#inbox = inbox;
    this.transport.resume();
  }

  pause(): void {
    this.transport.pause();
  }

  resume(): void {
    this.transport.resume();
  }

  spliceTo(target: Transport): void {
    this.spliceTarget = target;
    this.transport.splicer = this;
  }

  startTunnel(): void {}

  sendHead(): void {}

  sendData(bytes: Buffer, start: number, end: number): void {
    this.transport.write(bytes, start, end);
  }

  sendEnd(): void {
    this.transport.shutdown();
  }

  detach(release: Release): void {
    this.#inbox = NO_INBOX;
    if (release === Release.Reset) this.transport.reset();
    else this.transport.close(this.linger);
    this.onClosed?.();
  }

  onConnected(): void {}

  onData(bytes: Buffer, start: number, end: number): void {
    this.#inbox.onData(bytes, start, end);
    this.#inbox.process();
  }

  onSpliced(count: number): void {
    this.#inbox.onSpliced(count);
  }

  onEnd(): void {
    this.#inbox.onEnd(undefined);
    this.#inbox.onHangUp();
    this.#inbox.process();
  }

  onDrain(): void {
    this.#inbox.onDrain();
  }

  onError(code: string): void {
    this.#inbox.onFailure(code === INTERNAL ? Failure.Internal : Failure.Reset);
  }
}
