import { Http1Connection, Reading } from '../http/connection.ts';
import { type Failure, type Fields, type Inbox, NO_INBOX, Release } from '../http/endpoint.ts';
import { ACCEPTED, isLegacy, judgeResponse, takeConnectionOptions } from '../http/framing.ts';
import { CHUNKED, type Head } from '../http/head.ts';
import { faultOffset, INCOMPLETE, parseResponseHead } from '../http/head-parser.ts';
import type { Transport } from '../io/transport.ts';
import { Count, Open } from '../state/counters.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import type { IdlePool, Poolable } from './pool.ts';

/** Schemes that log a connection in, and not a request. */
const CONNECTION_BOUND = /^(negotiate|ntlm)\b/i;

/** An HTTP/1 connection to a server. Between streams it waits in the pool, and leaves it if the server closes. */
export class Http1Server extends Http1Connection implements Poolable {
  uses = 0;
  owner: Session | undefined;
  readonly #backend: Proxy;
  #session: Session | undefined;
  #method = '';
  #mayUpgrade = false;
  #requestSent = false;
  /** The last response came after all of its request, so nothing that was sent can still matter. */
  #settled = false;
  readonly #encrypted: boolean;

  constructor(
    transport: Transport,
    stream: Stream,
    private readonly pool: IdlePool,
    readonly key: string,
  ) {
    super(transport, stream.runtime.heads);
    this.#backend = stream.backend;
    this.#backend.backendCounters.begin(Count.Http1Connections, Open.Http1Connections);
    this.#encrypted = stream.server?.link.tls?.enabled ?? false;
    this.#session = stream.session;
    this.owner = stream.backend.backend.reuse === 'never' ? stream.session : undefined;
  }

  /** Called by the pool. */
  lendTo(stream: Stream): this {
    this.#session = stream.session;
    return this;
  }

  override attach(inbox: Inbox): void {
    super.attach(inbox);
    this.#backend.backendCounters.begin(Count.Http1Streams, Open.Http1Streams);
    this.#requestSent = false;
    this.#settled = false;
    this.reading = Reading.Head;
    this.transport.resume();
  }

  sendHead(head: Head): void {
    const { options } = this.#backend;
    if (takeConnectionOptions(head) === false) this.reusable = false;
    this.#method = head.method;
    this.#mayUpgrade = head.upgrade;
    // An HTTP/1.0 server would take the chunks for the next request (RFC 9112, 6.1).
    if (head.bodyLength === CHUNKED && isLegacy(head)) this.reusable = false;
    const keeps = this.reusable || options.pretendKeepAlive;
    const connection = isLegacy(head) ? (keeps ? 'keep-alive' : '') : keeps || head.upgrade ? '' : 'close';
    this.writeHead(head, true, connection, options.serverSpellings);
  }

  override sendEnd(trailers: Fields | undefined): void {
    this.#requestSent = true;
    super.sendEnd(trailers);
  }

  override startTunnel(): void {
    this.#settled = false;
    super.startTunnel();
  }

  detach(release: Release): void {
    this.#backend.backendCounters.adjust(Open.Http1Streams, -1);
    this.leaveStream();
    this.#session = undefined;
    const clean = release === Release.Complete && this.reusable && !this.peerClosed && this.input.length === 0;
    if (clean && !this.#backend.runtime.stopping && this.pool.put(this)) this.resume();
    else this.close(release);
  }

  close(release = Release.Complete): void {
    const { options, timeouts } = this.#backend;
    // Whoever closes first keeps the port in TIME_WAIT for a minute, and a busy proxy would run out of ports.
    const spares = release === Release.Complete && this.#settled && !this.peerClosed && !this.#encrypted;
    const abandoned = release === Release.Close && this.full;
    this.closeTransport(options.resetServers || spares || abandoned ? Release.Reset : release, timeouts.server);
  }

  override onData(bytes: Buffer, start: number, end: number): void {
    if (!this.#closeIfIdle()) super.onData(bytes, start, end);
  }

  override onEnd(): void {
    if (!this.#closeIfIdle()) super.onEnd();
  }

  override onError(code: string): void {
    if (!this.#closeIfIdle()) super.onError(code);
  }

  protected readHead(bytes: Buffer, start: number, end: number): number {
    const head = this.heads.take();
    const after = parseResponseHead(bytes, start, end, head, this.#backend.options.acceptInvalidResponses);
    const valid = after >= 0 && judgeResponse(head, this.#method) === ACCEPTED;
    if (!valid || (head.status === 101 && !(this.#mayUpgrade && head.find('upgrade') >= 0))) {
      this.heads.release(head);
      if (after !== INCOMPLETE) this.reportInvalid(bytes, start, end, after < 0 ? faultOffset(after) : after);
      return start;
    }
    if (head.status < 200 && head.status !== 101) {
      this.inbox.onInterim(head);
      this.heads.release(head);
      return after;
    }
    this.uses++;
    this.#settled = this.#requestSent;
    this.reusable &&= head.keepAlive;
    if (head.status === 401 || head.status === 407) this.#noticeLogin(head);
    this.startBody(head.bodyLength);
    this.inbox.onHead(head);
    return after;
  }

  protected onAbandoned(): void {
    this.#backend.backendCounters.adjust(Open.Http1Connections, -1);
  }

  protected onHeadMissing(failure: Failure): void {
    this.inbox.onFailure(failure);
  }

  /** Whatever a server does on an idle connection, that connection is of no more use. */
  #closeIfIdle(): boolean {
    if (this.inbox !== NO_INBOX) return false;
    this.pool.remove(this);
    this.close();
    return true;
  }

  #noticeLogin(head: Head): void {
    const challenges = head.getAll(head.status === 401 ? 'www-authenticate' : 'proxy-authenticate');
    if (!this.#session || !challenges.some((challenge) => CONNECTION_BOUND.test(challenge))) return;
    this.owner = this.#session;
    this.owner.hasServerLogin = true;
  }
}
