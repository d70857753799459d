import type { Socket } from 'node:net';
import type { SocketAddress } from '../address.ts';
import { Life, QueuedTransport } from '../queued-transport.ts';
import type { ConnectOptions, Receiver, SocketOption, Splicer } from '../transport.ts';
import type { EpollDriver } from './epoll-driver.ts';
import { PIPE_SIZE, type Pipe } from './pipes.ts';
import * as sockets from './sockets.ts';
import { blockAddress, EAGAIN, EINPROGRESS, errno, errorCode, Scratch, system } from './system.ts';

export const [READABLE, WRITABLE, HANG_UP, EDGE] = [0x1, 0x4, 0x2000, 1 << 31];
const [ERROR, CLOSED] = [0x8, 0x10];

const input = new Scratch(PIPE_SIZE);
/** From this size on, a system call of its own is cheaper than a copy into the output queue. */
const LARGE = 8 * 1024;
/** Reads stay this small until a receiver has taken a full one in its stride, so that a stream in a queue holds little. */
const FIRST_READ = 16 * 1024;
/** How many reads a closing socket spends on input that nobody wants. */
const DISCARDS = 4;

export class EpollTransport extends QueuedTransport {
  #connecting = false;
  #paused = true;
  /** The edges that have come, and have not been used up. */
  #readable = false;
  #writable = true;
  #hungUp = false;
  #ended = false;
  #turnDue = false;
  #readSize = FIRST_READ;
  /** Holds the bytes that `inFlight` counts, which go out before `output`. */
  #pipe: Pipe | undefined = undefined;

  constructor(
    protected readonly driver: EpollDriver,
    readonly fd: number,
  ) {
    super();
    driver.retain(1);
  }

  static connect(
    driver: EpollDriver,
    address: SocketAddress,
    receiver: Receiver,
    options: ConnectOptions | undefined,
  ): EpollTransport {
    const fd = sockets.newSocket(address);
    const error = fd < 0 || sockets.startConnecting(fd, address, options) < 0 ? errno() : EINPROGRESS;
    const transport = driver.newTransport(fd);
    transport.receiver = receiver;
    transport.#connecting = true;
    transport.#writable = false;
    if (error === EINPROGRESS) driver.watch(transport);
    else transport.fail(errorCode(error));
    return transport;
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    if (!this.#paused) return;
    this.#paused = false;
    this.#readSoon();
  }

  override write(bytes: Buffer, start: number, end: number): void {
    const direct = end - start >= LARGE && bytes === input.bytes && this.#emptyOutput(sockets.MSG_MORE);
    super.write(bytes, direct ? start + this.#send(input.address + start, end - start, 0) : start, end);
  }

  setOption({ level, name, value }: SocketOption): void {
    sockets.setOption(this.fd, level, name, value);
  }

  localAddress(): SocketAddress {
    return sockets.localAddress(this.fd);
  }

  surrender(): Socket {
    this.#emptyOutput(0);
    this.life = Life.Closed;
    this.driver.unwatch(this, true);
    this.driver.retain(-1);
    return sockets.wrapInSocket(this.fd);
  }

  onEvents(events: number): void {
    if (events & (HANG_UP | CLOSED)) this.#hungUp = true;
    if (events & (READABLE | HANG_UP | CLOSED)) this.#readable = true;
    if (events & WRITABLE) {
      this.#writable = true;
      if (this.output.length > 0 || this.#pipe) this.requestFlush();
    }
    if (events & ERROR) {
      this.fail(sockets.pendingError(this.fd));
      // A server that accepts and then resets has been reached all the same.
      if (this.#connecting && this.failure !== 'ECONNRESET' && this.failure !== 'EPIPE') return;
    }
    try {
      if (this.#connecting) {
        this.#connecting = false;
        this.receiver.onConnected();
      }
      if (this.#wantsRead) this.#read();
    } catch (error) {
      this.onException(error);
    }
  }

  onTurn(): void {
    this.#turnDue = false;
    if (this.#wantsRead) this.onEvents(0);
  }

  protected send(): void {
    // Holding the last bytes back lets them travel with the FIN.
    this.#emptyOutput(this.life === Life.Open || this.life === Life.Resetting ? 0 : sockets.MSG_MORE);
  }

  protected closeSendingSide(): void {
    system.shutdown(this.fd, sockets.SHUT_WR);
  }

  protected destroy(reset: boolean): void {
    this.#releasePipe();
    if (this.fd >= 0) {
      if (this.#readable && !this.#ended && !reset) this.#discardInput();
      this.driver.unwatch(this, false);
      sockets.closeSocket(this.fd, reset);
    }
    this.driver.retain(-1);
  }

  protected override salvage(): void {
    this.#readable = !this.#connecting;
    while (this.#wantsRead) this.#read();
  }

  /** Whether it is waiting for nothing but input. */
  protected get isQuiet(): boolean {
    const reading = !this.#paused && !this.#readable && !this.#hungUp && !this.splicer;
    return reading && this.#writable && this.life === Life.Open && !this.failure;
  }

  protected onLargeRead(): void {}

  protected onBlocked(): void {}

  get #wantsRead(): boolean {
    return this.#readable && !this.#paused && !this.#ended && this.life < Life.Closing;
  }

  #readSoon(): void {
    if (this.#turnDue || !this.#wantsRead) return;
    this.#turnDue = true;
    this.driver.readSoon(this);
  }

  #read(): void {
    if (this.splicer && this.#splice(this.splicer)) return;
    const count = system.recv(this.fd, input.address, this.#readSize, 0);
    if (count <= 0) {
      this.#onNothingRead(count);
      return;
    }
    // A short read has emptied the socket, which spares the call that would say so. Only a close may be left.
    if (count >= LARGE) this.onLargeRead();
    const emptied = count < this.#readSize;
    this.#readable = !emptied || this.#hungUp;
    this.receiver.onData(input.bytes, 0, count);
    if (!emptied && !this.#paused) this.#readSize = PIPE_SIZE;
    if (emptied && this.#wantsRead) this.#onNothingRead(0);
    else this.#readSoon();
  }

  #onNothingRead(result: number, error = errno()): void {
    this.#readable = false;
    if (result < 0) {
      if (error !== EAGAIN) this.fail(errorCode(error));
    } else if (!this.failure) {
      this.#ended = true;
      this.receiver.onEnd();
    }
  }

  /** Says whether it has done the read. */
  #splice(splicer: Splicer): boolean {
    const { spliceTarget: target, spliceLimit: limit } = splicer;
    if (limit < LARGE || !(target instanceof EpollTransport) || !target.#emptyOutput(0)) return false;
    target.#pipe = this.driver.pipes.take();
    if (!target.#pipe) return false;
    const count = target.#pipe.fill(this.fd, Math.min(limit, PIPE_SIZE));
    if (count <= 0) {
      const error = errno();
      target.#releasePipe();
      this.#onNothingRead(count, error);
      return true;
    }
    // The next message's head should bring little of its body along, since that part is copied.
    this.#readSize = FIRST_READ;
    target.inFlight = count;
    target.#pour(target.#pipe);
    splicer.onSpliced(count);
    // The pipe may have run out of slots, so a short splice does not show that the socket is empty.
    this.#readSoon();
    return true;
  }

  /** Sends what is queued, and says whether the socket can take more. */
  #emptyOutput(flags: number): boolean {
    const { output } = this;
    if (this.#pipe) this.#pour(this.#pipe);
    if (this.inFlight > 0) return false;
    if (output.block && this.#writable && !this.failure) {
      output.consume(this.#send(blockAddress(output.block) + output.start, output.length, flags));
    }
    return this.#writable && !this.failure && this.life === Life.Open;
  }

  #send(address: number, length: number, flags: number): number {
    const count = system.send(this.fd, address, length, flags | sockets.MSG_NOSIGNAL);
    if (count < length) this.#block(count);
    return Math.max(count, 0);
  }

  /** Unlike a short send, a short splice does not show that the socket is full. */
  #pour(pipe: Pipe): void {
    while (this.inFlight > 0 && this.#writable && !this.failure) {
      const count = pipe.pour(this.fd, this.inFlight);
      if (count > 0) this.inFlight -= count;
      else this.#block(count);
    }
    if (this.inFlight === 0) this.#releasePipe();
  }

  #releasePipe(): void {
    if (this.#pipe) this.driver.pipes.release(this.#pipe, this.inFlight === 0);
    this.#pipe = undefined;
  }

  /** The socket has taken less than it was given. */
  #block(result: number): void {
    this.#writable = false;
    if (result < 0 && errno() !== EAGAIN) this.fail(errorCode());
    this.onBlocked();
  }

  /** Closing with unread input would send a reset, which can cost the peer our last reply. */
  #discardInput(): void {
    for (let reads = 0; reads < DISCARDS; reads++) {
      if (system.recv(this.fd, input.address, PIPE_SIZE, 0) < PIPE_SIZE) return;
    }
  }
}
