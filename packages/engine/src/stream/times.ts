import { clock } from '../io/clock.ts';

const NOT_REACHED = -1;

const between = (from: number, to: number): number => (from < 0 || to < 0 ? NOT_REACHED : to - from);

/** When a stream passed each milestone, in `clock.now` time, and HAProxy's timers from them. -1 is "never". */
export class Times {
  /** The first byte of the request. */
  startedAt: number;
  /** The client never sent a byte. */
  silent = false;
  /** The request's rules were through. */
  requestedAt = NOT_REACHED;
  dequeuedAt = NOT_REACHED;
  connectedAt = NOT_REACHED;
  respondedAt = NOT_REACHED;

  /**
   * @param acceptedAt the accept for a connection's first stream, and the end of the stream before for the others
   * @param handshake %Th, which only the first stream has
   */
  constructor(
    public acceptedAt: number,
    readonly handshake: number,
  ) {
    this.startedAt = clock.now;
  }

  /** For a protocol that has waited for the request: since when, and when its first byte came, or -1. */
  noteArrival(idleSince: number, firstByteAt: number): void {
    this.acceptedAt = idleSince - this.handshake;
    this.silent = firstByteAt < 0;
    this.startedAt = this.silent ? idleSince : firstByteAt;
  }

  /** %Ti */
  get idle(): number {
    return this.startedAt - this.acceptedAt - this.handshake;
  }

  /** %TR */
  get request(): number {
    return between(this.startedAt, this.requestedAt);
  }

  /** %Tq */
  get untilRequest(): number {
    return between(this.acceptedAt, this.requestedAt);
  }

  /** %Tw */
  get queue(): number {
    return between(this.requestedAt, this.dequeuedAt);
  }

  /** %Tc */
  get connect(): number {
    return between(this.dequeuedAt, this.connectedAt);
  }

  /** %Tr */
  get response(): number {
    return between(this.connectedAt, this.respondedAt);
  }

  /** %Ta, so far. */
  get active(): number {
    return clock.now - this.startedAt;
  }

  /** %Tt, so far. */
  get total(): number {
    return clock.now - this.acceptedAt;
  }
}
