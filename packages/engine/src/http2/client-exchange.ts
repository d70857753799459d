import type { ServerHttp2Stream, ServerStreamResponseOptions } from 'node:http2';
import { Failure, NO_INBOX, Release } from '../http/endpoint.ts';
import { mayHaveBody, opensTunnel } from '../http/framing.ts';
import type { Head } from '../http/head.ts';
import type { Http2Client } from './client.ts';
import { Exchange, Writing } from './exchange.ts';
import { ErrorCode } from './frames.ts';
import { mayHaveTrailers, responseFields } from './outgoing.ts';

const HIGHEST_STATUS = 599;
/** Node would add a `date` of its own. Its types lack the option. */
const UNDATED = { sendDate: false } as ServerStreamResponseOptions;

/** One request from an HTTP/2 client, and its response. It exists from the request's first frame. */
export class ClientExchange extends Exchange {
  /** How many fields the client has put in the request's head. */
  fieldCount = -1;
  #node: ServerHttp2Stream | undefined = undefined;
  #method = '';

  constructor(
    private readonly client: Http2Client,
    id: number,
  ) {
    super(client);
    this.id = id;
  }

  /** Whether Node has handed the request over. */
  get opened(): boolean {
    return this.#node !== undefined;
  }

  open(node: ServerHttp2Stream): void {
    this.#node = node;
    this.bind(node);
  }

  start(head: Head, isLast: boolean): void {
    this.#method = head.method;
    this.receive(head, isLast, head.upgrade || head.method === 'CONNECT');
  }

  /** Resets a stream that has had no response. */
  refuse(code: ErrorCode): void {
    const node = this.#node;
    this.writing = Writing.Nothing;
    setImmediate(() => node?.resume().close(code));
  }

  sendHead(head: Head): void {
    const node = this.#node as ServerHttp2Stream;
    const { status } = head;
    if (node.destroyed || node.closed) return;
    if (opensTunnel(status, this.#method)) {
      head.removeAll('sec-websocket-accept');
      this.writing = Writing.Held;
      node.respond(responseFields(head, status === 101 ? 200 : status, false), UNDATED);
    } else if (status < 200) {
      node.additionalHeaders(responseFields(head, status, false));
    } else {
      this.#respond(node, head);
    }
  }

  /** The client has closed its sending side, and so can neither finish a request nor widen a window. */
  onHalfClose(): void {
    if (!this.peerEnded || this.writing === Writing.Body) this.inbox.onFailure(Failure.Cancelled);
    else this.inbox.onHangUp();
  }

  override noteEndSent(): void {
    super.noteEndSent();
    if (this.inbox === NO_INBOX) this.#stopUpload();
  }

  condemnConnection(release: Release): void {
    if (release === Release.Reset) this.transport.reset();
    this.client.close(ErrorCode.EnhanceYourCalm);
  }

  protected failureFor(): Failure {
    return Failure.Cancelled;
  }

  protected leave(release: Release): void {
    const node = this.#node as ServerHttp2Stream;
    if (release === Release.Reset) this.cancel();
    else if (this.writing === Writing.Head) this.refuse(ErrorCode.RefusedStream);
    else if (this.writing !== Writing.Nothing) this.#cancelAfterOutput(node);
    else if (this.endSent) this.#stopUpload();
  }

  #respond(node: ServerHttp2Stream, head: Head): void {
    // Node ends a 205 with its head, and sends no status that RFC 9110, 15 leaves undefined.
    if (head.status === 205) head.reframe(0);
    const status = head.status > HIGHEST_STATUS ? 502 : head.status;
    const hasBody = mayHaveBody(status, this.#method);
    const endStream = !hasBody || head.bodyLength === 0;
    const waitForTrailers = !endStream && mayHaveTrailers(head);
    this.writing = endStream ? Writing.Nothing : Writing.Body;
    node.respond(responseFields(head, status, hasBody), { endStream, waitForTrailers, ...UNDATED });
    if (waitForTrailers) this.offerTrailers(node);
  }

  /** As over HTTP/1, the client gets what there is of a response that is cut off. */
  #cancelAfterOutput(node: ServerHttp2Stream): void {
    if (node.writable && node.writableLength > 0) node.write('', () => this.cancel());
    else this.cancel();
  }

  /** The response is complete, so the rest of the request is not needed (RFC 9113, 8.1). */
  #stopUpload(): void {
    if (!this.peerEnded) this.refuse(ErrorCode.None);
  }
}
