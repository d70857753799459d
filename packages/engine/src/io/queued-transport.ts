import type { Socket } from 'node:net';
import type { SocketAddress } from './address.ts';
import { type Flushable, flushSoon } from './batch.ts';
import { ByteQueue } from './byte-queue.ts';
import { reportFault } from './faults.ts';
import { type Expiring, Timer } from './timers.ts';
import { DEAF, INTERNAL, type Receiver, type Splicer, type Transport } from './transport.ts';

const HIGH_WATER = 64 * 1024;
/** Not even a proxy without timeouts waits longer than this for a peer that has stopped reading. */
const LONGEST_LINGER = 300_000;

export enum Life {
  Open,
  /** The sending side closes once the output has gone. */
  ShuttingDown,
  ShutDown,
  /** The socket closes once the output has gone. */
  Closing,
  Resetting,
  Closed,
}

/** The sending half that all drivers share: the output queue, back-pressure, and the order of closing. */
export abstract class QueuedTransport implements Transport, Flushable, Expiring {
  receiver: Receiver = DEAF;
  splicer: Splicer | undefined = undefined;
  protected readonly output = new ByteQueue();
  /** Bytes that the system has been handed, and has not confirmed. */
  protected inFlight = 0;
  protected life = Life.Open;
  /** Set once the connection has failed. */
  protected failure = '';
  #failureTold = false;
  #flushDue = false;
  #drainDue = false;
  #linger = LONGEST_LINGER;
  #lingerTimer: Timer | undefined = undefined;

  abstract readonly fd: number;
  abstract pause(): void;
  abstract resume(): void;
  abstract localAddress(): SocketAddress;
  abstract surrender(): Socket;
  /** Hands the system as much of `output` as it will take. */
  protected abstract send(): void;
  protected abstract closeSendingSide(): void;
  protected abstract destroy(reset: boolean): void;

  get full(): boolean {
    if (this.output.length + this.inFlight < HIGH_WATER) return false;
    this.#drainDue = true;
    return true;
  }

  /** Whether anything waits for the system to take the bytes that it was given. */
  protected get needsFlush(): boolean {
    return this.#drainDue || this.output.length > 0 || this.life !== Life.Open;
  }

  write(bytes: Buffer, start: number, end: number): void {
    if (this.life !== Life.Open || start === end) return;
    this.output.append(bytes, start, end);
    this.requestFlush();
  }

  writeText(text: string): void {
    if (this.life !== Life.Open) return;
    this.output.appendText(text);
    this.requestFlush();
  }

  shutdown(): void {
    if (this.life === Life.Open) this.#moveOn(Life.ShuttingDown);
  }

  close(linger = LONGEST_LINGER): void {
    this.#linger = Math.min(linger, LONGEST_LINGER);
    if (this.life < Life.Closing) this.#moveOn(Life.Closing);
  }

  reset(): void {
    if (this.life < Life.Resetting) this.#moveOn(Life.Resetting);
  }

  flush(): void {
    this.#flushDue = false;
    if (this.life === Life.Closed) return;
    try {
      this.#flush();
    } catch (error) {
      this.onException(error);
    }
  }

  /** The peer has taken too long over the last bytes. */
  onTimeout(): void {
    this.reset();
  }

  /** Ends the one connection whose receiver has thrown. */
  onException(error: unknown): void {
    reportFault(error, () => this.receiver.onError(INTERNAL));
    this.reset();
  }

  protected requestFlush(): void {
    if (this.#flushDue) return;
    this.#flushDue = true;
    flushSoon(this);
  }

  /** The receiver hears of it when the event ends. */
  protected fail(code: string): void {
    this.failure ||= code;
    this.requestFlush();
  }

  /** Called before the receiver hears of a failure. What the peer sent before it went may still be of use. */
  protected salvage(): void {}

  #moveOn(life: Life): void {
    this.life = life;
    if (life >= Life.Closing) {
      this.receiver = DEAF;
      this.splicer = undefined;
    }
    this.requestFlush();
  }

  #flush(): void {
    const before = this.output.length + this.inFlight;
    if (before > 0 && !this.failure) this.send();
    if (this.failure) this.#tellFailure();
    const waiting = this.failure ? 0 : this.output.length + this.inFlight;
    if (this.life === Life.Open) {
      if (!this.#drainDue || waiting >= HIGH_WATER || this.failure) return;
      this.#drainDue = false;
      this.receiver.onDrain();
    } else if (this.life === Life.Resetting || (this.life === Life.Closing && waiting === 0)) {
      const reset = this.life === Life.Resetting;
      this.life = Life.Closed;
      this.#lingerTimer?.cancel();
      this.output.clear();
      this.destroy(reset);
    } else if (this.life === Life.Closing) {
      if (this.#lingerTimer && waiting === before) return;
      this.#lingerTimer ??= new Timer(this);
      this.#lingerTimer.after(this.#linger);
    } else if (this.life === Life.ShuttingDown && waiting === 0 && !this.failure) {
      this.life = Life.ShutDown;
      this.closeSendingSide();
    }
  }

  #tellFailure(): void {
    this.output.clear();
    if (this.#failureTold) return;
    this.#failureTold = true;
    this.salvage();
    this.receiver.onError(this.failure);
  }
}
