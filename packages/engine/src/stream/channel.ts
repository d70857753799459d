import type { Endpoint, Evidence, Failure, Fields, Inbox, Sink } from '../http/endpoint.ts';
import type { Head } from '../http/head.ts';
import { ByteQueue } from '../io/byte-queue.ts';
import { clock } from '../io/clock.ts';
import { onClientFailure, onClientHangUp, onServerFailure } from './failures.ts';
import type { Stream } from './stream.ts';

/** Wraps the sink that a message is about to go to, to see or change it on the way. */
export type Filter = (next: Sink) => Sink;

/**
 * One direction of a stream. Until `forwardTo` it holds what comes, for rules to look at, and pauses its producer
 * when that is a buffer's worth. After it, bytes pass straight through, and the producer pauses while the sink is full.
 */
export class Channel implements Inbox {
  head: Head | undefined = undefined;
  /** The body, or a TCP payload, that has come and has not been forwarded. */
  readonly held = new ByteQueue();
  trailers: Fields | undefined = undefined;
  /** The whole message has come; in a tunnel, the sender has closed. */
  ended = false;
  /** The sender has gone after its message. */
  hungUp = false;
  paused = false;
  /** What has come, as logs and statistics count it. */
  size = 0;
  /** The part of `size` that the statistics have already. */
  counted = 0;
  activeAt = clock.now;
  producer: Endpoint | undefined = undefined;
  sink: Sink | undefined = undefined;
  #filters: Filter[] | undefined = undefined;

  constructor(private readonly stream: Stream) {}

  /** Whether a rule that wants more than `held` may get it by waiting. */
  get mayGrow(): boolean {
    return !this.ended && !this.paused && !this.sink;
  }

  /** Whether it is paused for its reader's sake. With no sink and nothing held, that is over 1xx responses. */
  get waitsForRoom(): boolean {
    return this.paused && (this.sink !== undefined || this.held.length === 0);
  }

  /** Whether the whole message has been passed on. */
  get done(): boolean {
    return this.ended && this.sink !== undefined;
  }

  /** The first filter sees the message first. */
  addFilter(filter: Filter): void {
    this.#filters ??= [];
    this.#filters.push(filter);
  }

  /** With `keep`, a message that is here in full stays, so that it can be forwarded again. */
  forwardTo(endpoint: Endpoint, keep: boolean, splice: boolean): void {
    const { head, held } = this;
    const sink = this.#filters ? this.#filters.reduceRight<Sink>((next, filter) => filter(next), endpoint) : endpoint;
    const { ended } = this;
    this.sink = sink;
    this.activeAt = clock.now;
    if (head) sink.sendHead(head);
    if (held.length > 0) sink.sendData(held.bytes, held.start, held.end);
    if (!keep) held.clear();
    if (ended) {
      sink.sendEnd(this.trailers);
      return;
    }
    if (splice && sink.rawOutput) this.producer?.spliceTo?.(sink.rawOutput);
    if (sink.full) this.pause();
    else this.resume();
  }

  pause(): void {
    this.paused = true;
    this.producer?.pause();
  }

  /** The sink has room again. */
  resume(): void {
    this.activeAt = clock.now;
    if (!this.waitsForRoom) return;
    this.paused = false;
    this.producer?.resume();
  }

  /** Gives up the head and all that is held. */
  clear(): void {
    this.head?.pool.release(this.head);
    this.head = undefined;
    this.held.clear();
  }

  /** Forgets a message that will not be forwarded, so that another can take its place. */
  restart(): void {
    this.clear();
    this.trailers = undefined;
    this.ended = false;
    this.hungUp = false;
    this.paused = false;
    this.size = 0;
  }

  /** What follows the message is a tunnel's bytes. */
  reopen(): void {
    this.ended = false;
    this.#filters = undefined;
  }

  onHead(head: Head): void {
    this.head = head;
    this.size += head.countedSize;
  }

  onInterim(head: Head): void {
    this.activeAt = clock.now;
    this.stream.sendInterim(head);
  }

  onData(bytes: Buffer, start: number, end: number): void {
    const { sink } = this;
    this.size += end - start;
    this.activeAt = clock.now;
    if (sink) {
      sink.sendData(bytes, start, end);
      if (sink.full) this.pause();
    } else {
      this.held.append(bytes, start, end);
      if (this.held.length + (this.head?.used ?? 0) >= this.stream.runtime.heads.inputLimit) this.pause();
    }
  }

  onSpliced(count: number): void {
    this.size += count;
    this.activeAt = clock.now;
    if (this.sink?.full) this.pause();
  }

  onEnd(trailers: Fields | undefined): void {
    this.ended = true;
    this.trailers = trailers;
    this.activeAt = clock.now;
    this.sink?.sendEnd(trailers);
  }

  onHangUp(): void {
    if (this.hungUp) return;
    this.hungUp = true;
    if (this === this.stream.request) onClientHangUp(this.stream);
  }

  process(): void {
    this.stream.wake();
  }

  onDrain(): void {
    const { request, response } = this.stream;
    (this === request ? response : request).resume();
  }

  onFailure(failure: Failure, evidence?: Evidence): void {
    if (this === this.stream.request) onClientFailure(this.stream, failure, evidence);
    else onServerFailure(this.stream, failure, evidence);
  }
}
