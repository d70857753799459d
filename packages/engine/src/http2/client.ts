import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';
import { NOBODY } from '../http/endpoint.ts';
import { clock } from '../io/clock.ts';
import type { Expiring } from '../io/timers.ts';
import { Count } from '../state/counters.ts';
import { Cause } from '../state/termination.ts';
import type { Session } from '../stream/session.ts';
import { Stream } from '../stream/stream.ts';
import { ClientExchange } from './client-exchange.ts';
import { Http2Connection, isComplaint } from './connection.ts';
import {
  countFields,
  END_HEADERS,
  END_STREAM,
  ErrorCode,
  errorCodeOf,
  type Frame,
  FrameType,
  fieldFragment,
} from './frames.ts';
import { readRequest } from './incoming.ts';
import { enter, ignoreError, nodeHttp2, type RawFields } from './library.ts';
import { ResetAllowance } from './reset-allowance.ts';
import type { Tuning } from './tuning.ts';

/** A client that has closed its sending side widens no window, so what has not gone out by then never will. */
const HALF_CLOSED_LINGER = 1000;

/** A client's HTTP/2 connection. It turns each request into a stream, and keeps the time while there is none. */
export class Http2Client extends Http2Connection<ClientExchange> implements Expiring {
  readonly #node: ServerHttp2Session;
  readonly #resets = new ResetAllowance();
  /** The streams that are running. One that the client has reset counts until it has ended. */
  #running = 0;
  #idleSince = clock.now;
  /** The request whose field block is arriving, and what has come of that. */
  #arriving: ClientExchange | undefined = undefined;
  #fragments: Buffer[] = [];
  #heard = false;
  #halfClosed = false;

  constructor(
    private readonly session: Session,
    private readonly tuning: Tuning,
  ) {
    super(session.transport, session.frontend.frontendCounters, 'client');
    this.#node = this.start((socket) => nodeHttp2().performServerHandshake(socket, tuning.towardsClients));
    this.#node.on('stream', (node: ServerHttp2Stream, _fields: unknown, flags: number, raw: RawFields) =>
      enter(this, () => this.#onRequest(node, (flags & END_STREAM) !== 0, raw)),
    );
    session.softStoppable = this;
    session.timer.owner = this;
    this.#review();
    const pending = session.takePending();
    if (pending) this.onData(pending, 0, pending.length);
    if (session.runtime.stopping) this.onSoftStop();
  }

  /** A GOAWAY names the last request that will be served, so the client can safely repeat any later one. */
  onSoftStop(): void {
    setImmediate(() => this.#node.close());
  }

  override onData(bytes: Buffer, start: number, end: number): void {
    this.#heard = true;
    super.onData(bytes, start, end);
  }

  onEnd(): void {
    if (!this.#heard && !this.session.frontend.options.ignoreProbes) this.#logInvalid();
    this.#halfClosed = true;
    // By then Node has handed over the requests that came with the end.
    setImmediate(() =>
      enter(this, () => {
        for (const exchange of this.exchanges.values()) exchange.onHalfClose();
        this.#review();
      }),
    );
  }

  onTimeout(): void {
    if (this.#running === 0) this.close();
  }

  onDetached(): void {
    if (--this.#running > 0) return;
    this.#idleSince = clock.now;
    this.#review();
  }

  override forget(exchange: ClientExchange): void {
    super.forget(exchange);
    if (this.exchanges.size === 0) this.#review();
  }

  protected onClosed(): void {
    const { options, timeouts } = this.session.frontend;
    if (options.resetClients) this.transport.reset();
    else this.transport.close(timeouts.client);
    this.#review();
  }

  protected override onViolation(): void {
    if (this.closed) return;
    this.#logInvalid();
    super.onViolation();
  }

  protected override onFrameReceived(frame: Frame): void {
    if (this.closed) return;
    const { type, streamId } = frame;
    if (type === FrameType.Headers && streamId > this.lastPeerId) {
      this.lastPeerId = streamId;
      // Node ignores the streams that follow its GOAWAY.
      this.#arriving = this.#node.closed ? undefined : new ClientExchange(this, streamId);
      if (this.#arriving) this.exchanges.set(streamId, this.#arriving);
    }
    if (type === FrameType.Headers || type === FrameType.Continuation) this.#collectFields(frame);
    super.onFrameReceived(frame);
    if (type === FrameType.Reset) this.#onReset(streamId, true);
  }

  protected override onFrameSent(frame: Frame): void {
    super.onFrameSent(frame);
    const { type, streamId } = frame;
    if (type === FrameType.Data && this.#running === 0) {
      this.#idleSince = clock.now;
      this.#review();
    } else if (type === FrameType.Reset) {
      const complaint = isComplaint(errorCodeOf(frame));
      if (complaint && this.exchanges.get(streamId)?.opened === false) this.#logInvalid();
      this.#onReset(streamId, complaint);
    }
  }

  #collectFields(frame: Frame): void {
    const exchange = this.#arriving;
    if (!exchange) return;
    const fragments = this.#fragments;
    fragments.push(fieldFragment(frame));
    if (!(frame.flags & END_HEADERS)) return;
    exchange.fieldCount = countFields(fragments.length === 1 ? fragments[0] : Buffer.concat(fragments));
    this.#arriving = undefined;
    this.#fragments = [];
  }

  /** A reset that the client provokes costs as much as one that it sends, and is held against it alike. */
  #onReset(id: number, byClient: boolean): void {
    const exchange = this.exchanges.get(id);
    if (exchange && !exchange.opened) this.forget(exchange);
    if (byClient && !this.#resets.take()) this.close(ErrorCode.EnhanceYourCalm);
  }

  #onRequest(node: ServerHttp2Stream, isLast: boolean, raw: RawFields): void {
    const exchange = this.exchanges.get(node.id as number);
    if (!exchange || this.closed) {
      node.on('error', ignoreError).resume();
      return;
    }
    exchange.open(node);
    if (this.#running >= this.tuning.maxStreams) {
      exchange.refuse(ErrorCode.RefusedStream);
      return;
    }
    const { runtime, frontend } = this.session;
    const head = runtime.heads.take();
    // Node drops a malformed field without a word, and rules must not judge a request that has lost one.
    const isWhole = exchange.fieldCount * 2 === raw.length;
    if (isWhole && readRequest(raw, isLast, head, frontend.options.acceptInvalidRequests)) {
      this.#running++;
      new Stream(this.session, exchange, true);
      exchange.start(head, isLast);
    } else {
      runtime.heads.release(head);
      exchange.refuse(ErrorCode.Protocol);
      this.#logInvalid();
    }
  }

  /** Logs a request that could not be read. Its stream never has a head, or an endpoint to answer. */
  #logInvalid(): void {
    const { session } = this;
    session.frontend.frontendCounters.add(Count.RequestErrors);
    session.listener.counters.add(Count.RequestErrors);
    const stream = new Stream(session, { ...NOBODY, httpMajor: 2 }, true);
    stream.times.silent = !this.#heard;
    stream.status = 0;
    stream.abort(Cause.Proxy);
  }

  /** Decides what becomes of a connection on which no stream is running. */
  #review(): void {
    if (this.#running > 0) return;
    const { session } = this;
    const { client, httpKeepAlive, httpRequest } = session.frontend.timeouts;
    const linger = this.#halfClosed && !this.transport.full ? Math.min(client, HALF_CLOSED_LINGER) : client;
    if (this.closed) session.end();
    else if (this.exchanges.size > 0 && !this.#arriving) session.timer.set(this.#idleSince + linger);
    else if (this.#halfClosed) this.close();
    else session.timer.set(this.#idleSince + (this.lastPeerId > 0 ? httpKeepAlive : Math.min(httpRequest, client)));
  }
}
