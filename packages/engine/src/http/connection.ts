import { ByteQueue } from '../io/byte-queue.ts';
import { INTERNAL, type Receiver, type Splicer, type Transport } from '../io/transport.ts';
import { BodyDecoder } from './body-decoder.ts';
import { type Endpoint, Failure, type Fields, type Inbox, NO_INBOX, Release } from './endpoint.ts';
import { CHUNKED, type Head, UNTIL_CLOSE } from './head.ts';
import type { HeadPool } from './head-pool.ts';
import { restoreFraming, type Spellings, writeHead } from './head-writer.ts';

export enum Reading {
  Head,
  Body,
  /** The message is complete, or none is due. What arrives is kept for later. */
  Nothing,
  Closed,
}

enum Writing {
  Plain,
  Chunks,
  /** The message may have no body, whatever it is given. */
  Nothing,
  Tunnel,
}

const LF = 10;
/** An unfinished head up to this size is parsed again on any new byte, so that junk is refused at once. */
const SMALL_HEAD = 1024;

/** What the two ends of HTTP/1 have in common: bodies, tunnels, and the bytes that wait between messages. */
export abstract class Http1Connection implements Receiver, Endpoint, Splicer {
  spliceTarget: Transport | undefined = undefined;
  protected inbox: Inbox = NO_INBOX;
  protected reading = Reading.Nothing;
  /** What has arrived and could not be used yet. */
  protected readonly input = new ByteQueue();
  /** Whether another message may follow the current one. */
  protected reusable = true;
  protected peerClosed = false;
  readonly #body: BodyDecoder;
  #writing = Writing.Plain;
  #paused = false;
  /** A stream may finish, and the next one start, from inside `process`. These two turn that recursion into a loop. */
  #busy = false;
  #again = false;

  constructor(
    readonly transport: Transport,
    protected readonly heads: HeadPool,
  ) {
    this.#body = new BodyDecoder(heads);
    transport.receiver = this;
  }

  /** Parses a head and passes it on. It gives the offset after what it has used, which is `start` if it needs more. */
  protected abstract readHead(bytes: Buffer, start: number, end: number): number;
  /** The peer has gone where a head was due. */
  protected abstract onHeadMissing(failure: Failure): void;
  abstract sendHead(head: Head): void;
  abstract detach(release: Release): void;

  get full(): boolean {
    return this.transport.full;
  }

  get rawOutput(): Transport | undefined {
    return this.#writing === Writing.Plain || this.#writing === Writing.Tunnel ? this.transport : undefined;
  }

  get spliceLimit(): number {
    return this.reading === Reading.Body && this.#body.plain && this.input.length === 0 ? this.#body.remaining : 0;
  }

  attach(inbox: Inbox): void {
    this.inbox = inbox;
  }

  pause(): void {
    this.#paused = true;
    this.transport.pause();
  }

  resume(): void {
    this.#paused = false;
    this.#regulate();
  }

  spliceTo(target: Transport): void {
    this.spliceTarget = target;
    this.transport.splicer = this;
  }

  closeAfterMessage(): void {
    this.reusable = false;
  }

  startTunnel(): void {
    this.reusable = false;
    this.writeAsTunnel();
    this.startBody(UNTIL_CLOSE);
    this.readOn();
  }

  sendData(bytes: Buffer, start: number, end: number): void {
    if (this.#writing === Writing.Nothing || start === end) return;
    const chunks = this.#writing === Writing.Chunks;
    if (chunks) this.transport.writeText(`${(end - start).toString(16).toUpperCase()}\r\n`);
    this.transport.write(bytes, start, end);
    if (chunks) this.transport.writeText('\r\n');
  }

  sendEnd(trailers: Fields | undefined): void {
    if (this.#writing === Writing.Tunnel) this.transport.shutdown();
    if (this.#writing !== Writing.Chunks) return;
    const lines = trailers?.map(([name, value]) => `${name}: ${value}\r\n`).join('') ?? '';
    this.transport.writeText(`0\r\n${lines}\r\n`);
  }

  onConnected(): void {}

  onData(bytes: Buffer, start: number, end: number): void {
    const { input } = this;
    if (input.length > 0) {
      input.append(bytes, start, end);
      // A long head that trickles in is parsed again only when a line of it ends.
      const trickles = this.reading === Reading.Head && input.length > SMALL_HEAD;
      if (!trickles || input.length >= this.heads.bufferSize || bytes.subarray(start, end).includes(LF)) this.readOn();
      return;
    }
    this.#busy = true;
    const at = this.#consume(bytes, start, end);
    if (at < end && this.reading !== Reading.Closed) input.append(bytes, at, end);
    this.#settle();
  }

  onSpliced(count: number): void {
    this.#body.skip(count);
    this.inbox.onSpliced(count);
    if (this.#body.done) this.#endBody();
    this.readOn();
  }

  onEnd(): void {
    this.peerClosed = true;
    this.readOn();
  }

  onDrain(): void {
    this.inbox.onDrain();
  }

  onError(code: string): void {
    const failure = code === INTERNAL ? Failure.Internal : Failure.Reset;
    this.reusable = false;
    if (this.reading === Reading.Head) this.onHeadMissing(failure);
    else this.inbox.onFailure(failure);
  }

  /** Writes a head, and gets ready for its body. `connection` is the option to state, if any. */
  protected writeHead(head: Head, hasBody: boolean, connection: string, spellings: Spellings | undefined): void {
    this.#writing = !hasBody ? Writing.Nothing : head.bodyLength === CHUNKED ? Writing.Chunks : Writing.Plain;
    const framing = hasBody && head.framingEdited ? restoreFraming(head) : '';
    const tail = framing || connection ? `${framing}${connection && `connection: ${connection}\r\n`}\r\n` : '\r\n';
    writeHead(head, this.transport, tail, spellings);
  }

  protected writeAsTunnel(): void {
    this.#writing = Writing.Tunnel;
  }

  protected startBody(bodyLength: number): void {
    this.reading = Reading.Body;
    this.#body.start(bodyLength);
  }

  /** Goes on with the bytes that were kept, now that `reading` has changed or more have come. */
  protected readOn(): void {
    this.#again = true;
    if (this.#busy) return;
    this.#busy = true;
    this.#settle();
  }

  protected reportInvalid(bytes: Buffer, start: number, end: number, at: number): void {
    this.reading = Reading.Nothing;
    this.reusable = false;
    this.inbox.onFailure(Failure.Invalid, { bytes: bytes.subarray(start, end), position: at - start });
  }

  protected leaveStream(): void {
    this.inbox = NO_INBOX;
    this.#paused = false;
    this.spliceTarget = undefined;
    this.transport.splicer = undefined;
  }

  /** Called once, when the connection closes or passes to another protocol. */
  protected abstract onAbandoned(): void;

  /** Leaves the transport to whoever takes it next. */
  protected abandonTransport(): void {
    if (this.reading !== Reading.Closed) this.onAbandoned();
    this.leaveStream();
    this.reading = Reading.Closed;
    this.input.clear();
  }

  protected closeTransport(release: Release, linger: number): void {
    this.abandonTransport();
    if (release === Release.Reset) this.transport.reset();
    else this.transport.close(linger);
  }

  #consume(bytes: Buffer, start: number, end: number): number {
    let at = start;
    while (this.reading === Reading.Head) {
      const after = at < end ? this.readHead(bytes, at, end) : at;
      if (after === at) return at;
      at = after;
    }
    if (this.reading !== Reading.Body) return at;
    const bodyStart = at;
    at = this.#body.decode(bytes, at, end, this.inbox);
    if (this.reading !== Reading.Body) return at;
    if (this.#body.done) this.#endBody();
    else if (this.#body.invalid) this.reportInvalid(bytes, bodyStart, end, Math.max(bodyStart, at - 1));
    return at;
  }

  /** Lets the stream act only now, when it is known whether any bytes follow the message. */
  #settle(): void {
    const { input } = this;
    do {
      if (this.#again) {
        this.#again = false;
        const { start } = input;
        const at = this.#consume(input.bytes, start, input.end);
        if (this.reading !== Reading.Closed) input.consume(at - start);
      }
      if (this.peerClosed) this.#noticeClose();
      this.inbox.process();
    } while (this.#again);
    this.#busy = false;
    this.#regulate();
  }

  #noticeClose(): void {
    if (this.reading === Reading.Head) this.onHeadMissing(Failure.Closed);
    else if (this.reading === Reading.Nothing) this.inbox.onHangUp();
    else if (this.reading === Reading.Closed) return;
    else if (this.#body.endsAtClose) this.#endBody();
    else this.inbox.onFailure(Failure.Closed);
  }

  #endBody(): void {
    this.reading = Reading.Nothing;
    this.inbox.onEnd(this.#body.trailers);
  }

  /** Between messages it keeps reading, to notice a close, but only until something comes that it has to keep. */
  #regulate(): void {
    if (this.reading === Reading.Closed) return;
    if (this.#paused || (this.reading === Reading.Nothing && this.input.length > 0)) this.transport.pause();
    else this.transport.resume();
  }
}
