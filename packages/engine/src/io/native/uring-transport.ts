import { constants } from 'node:os';
import { type Block, releaseBlock } from '../blocks.ts';
import { Life } from '../queued-transport.ts';
import { EpollTransport } from './epoll-transport.ts';
import { BUFFER_SIZE } from './ring.ts';
import { blockAddress, EAGAIN, errorCode } from './system.ts';
import type { UringDriver } from './uring-driver.ts';

const { ECANCELED, ENOBUFS } = constants.errno;

/** After this many small sends from within rounds, with no large read between, a connection moves to the ring. */
const PROMOTION = 4;
const NO_TAG = -1;

enum Mode {
  Epoll,
  Ring,
  /** Its receive has been cancelled, and may still deliver what it has read. */
  Leaving,
}

export class UringTransport extends EpollTransport {
  #mode = Mode.Epoll;
  #smallSends = 0;
  #tag = NO_TAG;
  /** The bytes that the ring is sending. */
  #sending: Block | undefined = undefined;
  #sendingStart = 0;

  constructor(
    protected override readonly driver: UringDriver,
    fd: number,
  ) {
    super(driver, fd);
  }

  override pause(): void {
    super.pause();
    this.#leaveRing();
  }

  onReceived(result: number, start: number, last: boolean): void {
    if (result > 0 && this.life < Life.Closing) {
      try {
        this.receiver.onData(this.driver.ring.bytes, start, start + result);
      } catch (error) {
        this.onException(error);
      }
    }
    if (!last) {
      if (result === BUFFER_SIZE) this.#leaveRing();
    } else if (this.#mode === Mode.Ring && (result > 0 || result === -ENOBUFS)) {
      this.driver.ring.receive(this.fd, this.#tag);
    } else {
      if (result < 0 && result !== -ECANCELED && result !== -ENOBUFS) this.fail(errorCode(-result));
      // Back in epoll, it is told of whatever is left to read, a close included.
      this.#mode = Mode.Epoll;
      if (this.life !== Life.Closed) this.driver.watch(this);
      this.#dismissIfIdle();
    }
  }

  onSent(result: number): void {
    const block = this.#sending as Block;
    const sent = Math.max(result, 0);
    if (result < 0 && result !== -EAGAIN) {
      this.fail(errorCode(-result));
    } else if (sent < this.inFlight && this.life !== Life.Closed) {
      this.output.prepend(block.bytes, this.#sendingStart + sent, this.#sendingStart + this.inFlight);
      this.#leaveRing();
    }
    releaseBlock(block);
    this.#sending = undefined;
    this.inFlight = 0;
    if (this.needsFlush) this.requestFlush();
    this.#dismissIfIdle();
  }

  protected override onLargeRead(): void {
    this.#smallSends = 0;
  }

  protected override send(): void {
    const { driver, output } = this;
    const small = output.length < BUFFER_SIZE && this.inFlight === 0 && driver.inRound;
    if (this.#mode === Mode.Ring && small && this.life === Life.Open) {
      this.inFlight = output.length;
      this.#sendingStart = output.start;
      this.#sending = output.detach() as Block;
      driver.ring.send(this.fd, blockAddress(this.#sending) + this.#sendingStart, this.inFlight, this.#tag + 1);
      return;
    }
    super.send();
    if (small && this.#mode === Mode.Epoll && ++this.#smallSends >= PROMOTION && this.isQuiet) this.#joinRing();
  }

  /** Only epoll will say when there is room again. */
  protected override onBlocked(): void {
    this.#leaveRing();
  }

  protected override destroy(reset: boolean): void {
    this.#leaveRing();
    // A request that named this descriptor must not meet the next socket to get its number.
    if (this.#tag !== NO_TAG) this.driver.ring.submit();
    super.destroy(reset);
  }

  #joinRing(): void {
    const { driver } = this;
    if (this.#tag === NO_TAG) this.#tag = driver.enrol(this);
    this.#mode = Mode.Ring;
    driver.unwatch(this, true);
    driver.ring.receive(this.fd, this.#tag);
    if (!driver.inRound) driver.requestTurn();
  }

  #leaveRing(): void {
    this.#smallSends = 0;
    if (this.#mode !== Mode.Ring) return;
    this.#mode = Mode.Leaving;
    this.driver.ring.cancel(this.#tag);
    if (!this.driver.inRound) this.driver.requestTurn();
  }

  #dismissIfIdle(): void {
    if (this.#mode !== Mode.Epoll || this.#sending) return;
    this.driver.dismiss(this.#tag);
    this.#tag = NO_TAG;
  }
}
