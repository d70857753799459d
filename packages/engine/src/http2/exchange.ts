import type { Http2Stream } from 'node:http2';
import { addAbortSignal } from 'node:stream';
import { type Endpoint, Failure, type Fields, type Inbox, NO_INBOX, type Release } from '../http/endpoint.ts';
import type { Head } from '../http/head.ts';
import type { Transport } from '../io/transport.ts';
import { Count, Open } from '../state/counters.ts';
import type { Http2Connection } from './connection.ts';
import { readTrailers } from './incoming.ts';
import { enter, ignoreError, type RawFields } from './library.ts';
import { trailerFields } from './outgoing.ts';

enum Reading {
  Head,
  Body,
  /** The head asks for a tunnel, or grants one. What follows it waits for `startTunnel`. */
  Held,
  /** The message is complete or abandoned. Anything more is dropped. */
  Nothing,
}

export enum Writing {
  Head,
  Body,
  /** The stream stays open for a tunnel that has yet to start. */
  Held,
  Nothing,
}

const HIGH_WATER = 64 * 1024;

/** One HTTP/2 stream as an endpoint: bodies, trailers and tunnels. The heads are each side's own. */
export abstract class Exchange implements Endpoint {
  readonly httpMajor = 2;
  readonly transport: Transport;
  id = 0;
  protected inbox: Inbox = NO_INBOX;
  protected writing = Writing.Head;
  /** The peer's END_STREAM has come. Node's `end` event cannot say so, since it follows a reset as well. */
  protected peerEnded = false;
  /** Our own has gone out. */
  protected endSent = false;
  #node: Http2Stream | undefined = undefined;
  #reading = Reading.Head;
  #paused = false;
  #headOnly = false;
  /** Bytes that frames have brought, and that Node has yet to hand over. */
  #undelivered = 0;
  /** What `content-length` still promises. Negative where there is none. */
  #promised = -1;
  /** The peer's last frame was a HEADERS, which Node has yet to hand over. */
  #fieldsDue = false;
  #trailersReceived: Fields | undefined = undefined;
  #trailersToSend: Fields | undefined = undefined;
  #awaitsDrain = false;

  constructor(private readonly connection: Http2Connection<Exchange>) {
    this.transport = connection.transport;
  }

  abstract sendHead(head: Head): void;
  /** What its stream is told if it closes early, with this error code. */
  protected abstract failureFor(code: number): Failure;
  /** Tells the peer, where need be, that nobody is behind the stream any more. */
  protected abstract leave(release: Release): void;

  get full(): boolean {
    const node = this.#node;
    if (!node || node.writableLength < HIGH_WATER) return false;
    if (!this.#awaitsDrain) node.once('drain', () => enter(this, () => this.#onDrain()));
    this.#awaitsDrain = true;
    return true;
  }

  attach(inbox: Inbox): void {
    this.inbox = inbox;
    this.connection.counters.begin(Count.Http2Streams, Open.Http2Streams);
  }

  detach(release: Release): void {
    this.inbox = NO_INBOX;
    this.#reading = Reading.Nothing;
    this.#paused = false;
    this.connection.counters.adjust(Open.Http2Streams, -1);
    this.leave(release);
    if (this.#node?.readableLength) this.#readSoon();
    this.connection.onDetached(this);
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    if (this.#paused) this.#readSoon();
    this.#paused = false;
  }

  startTunnel(): void {
    if (this.writing === Writing.Held) this.writing = Writing.Body;
    this.#reading = Reading.Body;
    this.#readSoon();
  }

  sendData(bytes: Buffer, start: number, end: number): void {
    if (this.writing !== Writing.Body || start === end || !this.#node?.writable) return;
    const copy = Buffer.allocUnsafe(end - start);
    bytes.copy(copy, 0, start, end);
    this.#node.write(copy);
  }

  sendEnd(trailers: Fields | undefined): void {
    if (this.writing !== Writing.Body) return;
    this.writing = Writing.Nothing;
    this.#trailersToSend = trailers;
    if (this.#node?.writable) this.#node.end();
  }

  noteData(size: number, isLast: boolean): void {
    if (this.peerEnded) return;
    this.#undelivered += size;
    this.peerEnded = isLast;
    if (isLast && this.#undelivered === 0) this.#readOn();
  }

  noteLastFields(): void {
    if (!this.peerEnded) this.#fieldsDue = true;
    this.peerEnded = true;
  }

  noteEndSent(): void {
    this.endSent = true;
  }

  onFault(): void {
    this.inbox.onFailure(Failure.Internal);
  }

  protected bind(node: Http2Stream): void {
    this.#node = node;
    node.on('error', ignoreError).on('close', () => enter(this, () => this.#onClose()));
  }

  /** Passes a head on, with as much of its body as is here. `isLast` says that its frame ended the stream. */
  protected receive(head: Head, isLast: boolean, startsTunnel: boolean): void {
    const node = this.#node as Http2Stream;
    this.#reading = startsTunnel ? Reading.Held : Reading.Body;
    this.#promised = startsTunnel ? -1 : head.bodyLength;
    this.#headOnly = isLast;
    if (isLast) {
      this.#fieldsDue = false;
      // If it were read, Node would build an error when it closes; if it were left alone, Node would reset it early.
      node.pause();
    } else {
      node.on('readable', () => enter(this, () => this.#readOn()));
      node.on('trailers', (_fields: unknown, _flags: number, raw: RawFields) =>
        enter(this, () => this.#onTrailers(raw)),
      );
    }
    this.inbox.onHead(head);
    if (startsTunnel) this.inbox.onEnd(undefined);
    this.#readOn();
  }

  /** For a stream that was opened with `waitForTrailers`. */
  protected offerTrailers(node: Http2Stream): void {
    node.once('wantTrailers', () => enter(this, () => node.sendTrailers(trailerFields(this.#trailersToSend ?? []))));
  }

  /** Resets the stream with CANCEL. Node's `close` would first end the message, as though it were whole. */
  protected cancel(): void {
    const node = this.#node;
    if (node) setImmediate(() => node.destroyed || addAbortSignal(AbortSignal.abort(), node));
  }

  #readSoon(): void {
    process.nextTick(() => enter(this, () => this.#readOn()));
  }

  #readOn(): void {
    if (this.#reading === Reading.Head) return;
    this.#pull();
    this.inbox.process();
  }

  /** Node widens the peer's window only as fast as this reads. */
  #pull(): void {
    const node = this.#node as Http2Stream;
    while (this.#reading !== Reading.Held && !this.#headOnly && (!this.#paused || node.destroyed)) {
      const bytes: Buffer | null = node.read();
      if (!bytes) break;
      if (this.#reading === Reading.Body) this.#deliver(bytes);
    }
    if (this.#reading !== Reading.Body || !this.peerEnded || this.#undelivered > 0 || this.#fieldsDue) return;
    // A body that falls short of its length never ends: Node is about to reset the stream.
    if (this.#promised > 0) return;
    this.#reading = Reading.Nothing;
    this.inbox.onEnd(this.#trailersReceived);
  }

  /** Node resets a stream rather than hand over more than its `content-length`. */
  #deliver(bytes: Buffer): void {
    this.#undelivered -= bytes.length;
    this.#promised -= bytes.length;
    this.inbox.onData(bytes, 0, bytes.length);
  }

  #onTrailers(raw: RawFields): void {
    this.#trailersReceived = readTrailers(raw);
    this.#fieldsDue = false;
    this.#readOn();
  }

  #onDrain(): void {
    this.#awaitsDrain = false;
    this.inbox.onDrain();
  }

  #onClose(): void {
    this.connection.forget(this);
    if (this.inbox === NO_INBOX) return;
    // What came before a reset or the end of the connection may be a whole message.
    this.#readOn();
    if (this.#reading !== Reading.Nothing || !this.endSent)
      this.inbox.onFailure(this.failureFor(this.#node?.rstCode ?? 0));
  }
}
