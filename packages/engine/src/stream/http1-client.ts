import { Http1Connection, Reading } from '../http/connection.ts';
import { type Evidence, Failure, type Fields, Release } from '../http/endpoint.ts';
import {
  ACCEPTED,
  hasStrayBody,
  isLegacy,
  judgeRequest,
  mayHaveBody,
  opensTunnel,
  takeConnectionOptions,
} from '../http/framing.ts';
import { CHUNKED, type Head, UNTIL_CLOSE } from '../http/head.ts';
import { faultOffset, INCOMPLETE, parseRequestHead } from '../http/head-parser.ts';
import { DEFAULT_REPLIES, rawReply } from '../http/reply.ts';
import { clock } from '../io/clock.ts';
import type { Expiring } from '../io/timers.ts';
import { Count, Open } from '../state/counters.ts';
import { InvalidMessages } from '../state/invalid-messages.ts';
import { Cause } from '../state/termination.ts';
import type { Session } from './session.ts';
import { Stream } from './stream.ts';

/** In a soft stop, a connection that was busy this recently may have its next request on the way already. */
const SOFT_STOP_GRACE = 250;
const NOT_YET = -1;

/** A client's HTTP/1 connection. It waits for each request's head, and then serves as its stream's endpoint. */
export class Http1Client extends Http1Connection implements Expiring {
  #idleSince: number;
  #firstByteAt = NOT_YET;
  #served = false;
  #method = '';
  #legacy = false;
  #endsAtClose = false;
  /** The last response has yet to go out, and a client that does not read gets no further one. */
  #draining = false;

  constructor(private readonly session: Session) {
    super(session.transport, session.runtime.heads);
    this.#idleSince = session.readyAt;
    session.softStoppable = this;
    session.frontend.frontendCounters.begin(Count.Http1Connections, Open.Http1Connections);
  }

  start(): void {
    const pending = this.session.takePending();
    if (pending) this.input.append(pending, 0, pending.length);
    this.#awaitRequest();
  }

  sendHead(head: Head): void {
    const { options } = this.session.frontend;
    if (head.status < 200 || opensTunnel(head.status, this.#method)) {
      this.writeHead(head, false, '', options.clientSpellings);
      // The server's side is switched first, and may pass on at once what followed its head.
      if (opensTunnel(head.status, this.#method)) this.writeAsTunnel();
      return;
    }
    const hasBody = mayHaveBody(head.status, this.#method);
    const legacy = isLegacy(head);
    // An HTTP/1.0 client knows no chunks, and an HTTP/1.0 message that has them is in doubt (RFC 9112, 6.1).
    if (hasBody && head.bodyLength === CHUNKED && this.#legacy) head.reframe(UNTIL_CLOSE);
    this.#endsAtClose = hasBody && (head.bodyLength === UNTIL_CLOSE || (head.bodyLength === CHUNKED && legacy));
    if (
      takeConnectionOptions(head) === false ||
      this.#endsAtClose ||
      options.closeClient ||
      this.session.runtime.stopping
    ) {
      this.reusable = false;
    }
    const connection = this.reusable ? (legacy || this.#legacy ? 'keep-alive' : '') : legacy ? '' : 'close';
    this.writeHead(head, hasBody, connection, options.clientSpellings);
  }

  override sendEnd(trailers: Fields | undefined): void {
    super.sendEnd(trailers);
    // The stream may go on, with the rest of the request.
    if (this.#endsAtClose) this.transport.shutdown();
  }

  detach(release: Release): void {
    this.session.frontend.frontendCounters.adjust(Open.Http1Streams, -1);
    if (release !== Release.Complete || !this.reusable) {
      this.#close(release);
      return;
    }
    this.leaveStream();
    this.#served = true;
    this.#idleSince = clock.now;
    this.#firstByteAt = NOT_YET;
    this.#awaitRequest();
  }

  override onDrain(): void {
    if (this.#draining) this.#awaitRequest();
    else super.onDrain();
  }

  override onError(code: string): void {
    if (this.#draining) this.#close(Release.Close);
    else super.onError(code);
  }

  onTimeout(): void {
    if (this.#isIdle) this.#close(this.#draining ? Release.Reset : Release.Close);
    else this.#refuse(408, Cause.ClientTimeout);
  }

  onFault(): void {
    this.#close(Release.Reset);
  }

  onSoftStop(): void {
    if (this.reading === Reading.Head) this.#setTimer();
  }

  protected readHead(bytes: Buffer, start: number, end: number): number {
    const { frontend } = this.session;
    const lenient = frontend.options.acceptInvalidRequests;
    if (this.#firstByteAt === NOT_YET) this.#firstByteAt = clock.now;
    const head = this.heads.take();
    const after = parseRequestHead(bytes, start, end, head, lenient);
    let verdict = after < 0 ? 400 : judgeRequest(head, lenient);
    if (verdict === ACCEPTED && hasStrayBody(head) && !frontend.options.acceptAnyPayload) verdict = 413;
    if (verdict === ACCEPTED) {
      this.#method = head.method;
      this.#legacy = isLegacy(head);
      this.reusable &&= head.keepAlive;
      this.startBody(head.bodyLength);
      this.#openStream().request.onHead(head);
      return after;
    }
    this.heads.release(head);
    if (after === INCOMPLETE) this.#setTimer();
    else if (!this.#startsHttp2(bytes.subarray(start, end))) {
      const position = (after < 0 ? faultOffset(after) : after) - start;
      this.#refuse(verdict, Cause.Proxy, { bytes: bytes.subarray(start, end), position });
    }
    return start;
  }

  protected onAbandoned(): void {
    this.session.frontend.frontendCounters.adjust(Open.Http1Connections, -1);
  }

  protected onHeadMissing(failure: Failure): void {
    if (this.#isIdle || failure === Failure.Internal) this.#close(Release.Close);
    else this.#refuse(400, Cause.ClientAbort);
  }

  /** Whether nothing would be lost, and nothing need be said, if the connection closed now. */
  get #isIdle(): boolean {
    const silent = this.#served || this.session.frontend.options.ignoreProbes;
    return this.#draining || (silent && this.#firstByteAt === NOT_YET);
  }

  #awaitRequest(): void {
    this.#draining = this.transport.full;
    this.reading = this.#draining ? Reading.Nothing : Reading.Head;
    this.session.timer.owner = this;
    this.#setTimer();
    this.readOn();
  }

  #setTimer(): void {
    const { frontend, runtime, timer } = this.session;
    const { client, httpKeepAlive, httpRequest } = frontend.timeouts;
    if (this.#draining) {
      timer.after(client);
    } else if (this.#served && this.#firstByteAt === NOT_YET) {
      const winding = runtime.stopping && !frontend.options.keepIdleOnStop;
      timer.set(this.#idleSince + (winding ? Math.min(SOFT_STOP_GRACE, httpKeepAlive) : httpKeepAlive));
    } else {
      timer.set(Math.min(clock.now + client, (this.#served ? this.#firstByteAt : this.#idleSince) + httpRequest));
    }
  }

  /** A client that knows beforehand that we speak HTTP/2 opens with its preface (RFC 9113, 3.3). */
  #startsHttp2(bytes: Buffer): boolean {
    const { session } = this;
    const takeOver = session.listener.priorKnowledge;
    if (!takeOver || this.#served || !bytes.toString('latin1', 0, 16).startsWith('PRI * HTTP/2.0\r\n')) return false;
    session.pending = Buffer.from(bytes);
    session.timer.cancel();
    this.abandonTransport();
    takeOver(session);
    return true;
  }

  #openStream(): Stream {
    this.session.frontend.frontendCounters.begin(Count.Http1Streams, Open.Http1Streams);
    const stream = new Stream(this.session, this, true, this.session.timer);
    stream.times.noteArrival(this.#idleSince, this.#firstByteAt);
    return stream;
  }

  /** Answers and logs a request that could not be read. Its stream never has a head. */
  #refuse(status: number, cause: Cause, evidence?: Evidence): void {
    const { frontend, listener } = this.session;
    this.reading = Reading.Nothing;
    this.reusable = false;
    this.#method = '';
    this.#legacy = false;
    const stream = this.#openStream();
    frontend.frontendCounters.add(Count.RequestErrors);
    listener.counters.add(Count.RequestErrors);
    if (evidence) frontend.unit(InvalidMessages).record('request', stream, evidence);
    const builtIn = frontend.errorReplies.has(status) ? undefined : DEFAULT_REPLIES.get(status);
    if (!builtIn) {
      stream.fail(cause, status);
      return;
    }
    this.transport.writeText(rawReply(builtIn));
    stream.status = status;
    stream.abort(cause);
  }

  #close(release: Release): void {
    const { options, timeouts } = this.session.frontend;
    this.#draining = false;
    this.closeTransport(options.resetClients ? Release.Reset : release, timeouts.client);
    this.session.end();
  }
}
