import { EpollDriver } from './epoll-driver.ts';
import { type Completions, Ring } from './ring.ts';
import { type Watch, watchReadable } from './system.ts';
import { UringTransport } from './uring-transport.ts';

/**
 * The epoll driver, with an io_uring for the connections that trade many small messages. For those, one system call
 * does a whole batch of sends and receives. New, bulky and blocked connections stay on epoll, where they cost less.
 */
export class UringDriver extends EpollDriver implements Completions {
  override readonly name = 'io_uring';
  /** Only within a round is a submission sure to follow. */
  inRound = false;
  /** By half their tag. An entry stays until its requests have completed, so a tag is never taken twice. */
  readonly #transports: (UringTransport | undefined)[] = [];
  readonly #freeIndexes: number[] = [];
  readonly #watch: Watch;

  constructor(readonly ring = new Ring()) {
    super();
    this.#watch = watchReadable(ring.fd, () => this.requestTurn());
    this.#watch.unref();
  }

  override newTransport(fd: number): UringTransport {
    return new UringTransport(this, fd);
  }

  /** Gives the tag for its receives. The next number is for its sends. */
  enrol(transport: UringTransport): number {
    const index = this.#freeIndexes.pop() ?? this.#transports.length;
    this.#transports[index] = transport;
    return 2 * index;
  }

  dismiss(tag: number): void {
    this.#transports[tag >> 1] = undefined;
    this.#freeIndexes.push(tag >> 1);
  }

  onCompletion(tag: number, result: number, start: number, last: boolean): void {
    const transport = this.#transports[tag >> 1];
    if (tag & 1) transport?.onSent(result);
    else transport?.onReceived(result, start, last);
  }

  protected override round(): boolean {
    const { ring } = this;
    this.inRound = true;
    const busy = super.round();
    this.inRound = false;
    ring.submit();
    return busy || ring.hasCompletions;
  }

  protected override dispatch(count: number): void {
    this.ring.reap(this);
    super.dispatch(count);
  }

  protected override dispose(): void {
    this.ring.submit();
    this.#watch.close();
    this.ring.close();
    super.dispose();
  }
}
