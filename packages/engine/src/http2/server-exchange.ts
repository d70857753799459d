import type { ClientHttp2Stream } from 'node:http2';
import { Failure, NO_INBOX } from '../http/endpoint.ts';
import { opensTunnel } from '../http/framing.ts';
import type { Head } from '../http/head.ts';
import type { HeadPool } from '../http/head-pool.ts';
import { Exchange, Writing } from './exchange.ts';
import { END_STREAM, ErrorCode } from './frames.ts';
import { readResponse } from './incoming.ts';
import { enter, type RawFields } from './library.ts';
import { mayHaveTrailers, requestFields } from './outgoing.ts';
import type { Http2Server } from './server.ts';
import { grantUpgrade, wantedProtocol } from './upgrades.ts';

/** One request to an HTTP/2 server, and its response. */
export class ServerExchange extends Exchange {
  resetByServer = false;
  headArrived = false;
  #answered = false;
  #method = '';
  /** What an extended CONNECT has asked for, and the WebSocket key that its answer must match. */
  #protocol: string | undefined = undefined;
  #key: string | undefined = undefined;

  constructor(
    private readonly server: Http2Server,
    private readonly heads: HeadPool,
  ) {
    super(server);
  }

  sendHead(head: Head): void {
    this.#protocol = wantedProtocol(head);
    this.#method = this.#protocol === undefined ? head.method : 'CONNECT';
    const fields = requestFields(head, this.#protocol);
    if (this.#protocol !== undefined) {
      this.#key = head.get('sec-websocket-key');
      delete fields['sec-websocket-key'];
    }
    const asksForTunnel = this.#method === 'CONNECT';
    const endStream = !asksForTunnel && head.bodyLength === 0;
    const waitForTrailers = !asksForTunnel && mayHaveTrailers(head);
    this.writing = asksForTunnel ? Writing.Held : endStream ? Writing.Nothing : Writing.Body;
    const node = this.server.request(this, fields, { endStream, waitForTrailers });
    this.bind(node);
    this.#listen(node);
    if (waitForTrailers) this.offerTrailers(node);
  }

  protected failureFor(code: number): Failure {
    // Only a refusal says that the request was not acted on, and so that the client may repeat it.
    if (this.resetByServer) return code === ErrorCode.RefusedStream ? Failure.Reset : Failure.Cancelled;
    // Over a malformed head, older releases of nghttp2 reset the stream, and newer ones end the connection.
    const isMalformed = code === ErrorCode.Protocol || (this.headArrived && this.server.brokeProtocol);
    return isMalformed && !this.#answered ? Failure.Invalid : Failure.Reset;
  }

  protected leave(): void {
    if (!this.peerEnded || this.writing !== Writing.Nothing) this.cancel();
  }

  #listen(node: ClientHttp2Stream): void {
    const onHead = (_fields: unknown, flags: number, raw: RawFields): void =>
      enter(this, () => this.#onHead(raw, (flags & END_STREAM) !== 0));
    node.on('headers', onHead).on('response', onHead);
  }

  #onHead(raw: RawFields, isLast: boolean): void {
    if (this.inbox === NO_INBOX) return;
    const head = this.heads.take();
    let valid = readResponse(raw, isLast, head, this.#method);
    const startsTunnel = opensTunnel(head.status, this.#method);
    if (valid && startsTunnel && this.#protocol !== undefined) valid = grantUpgrade(head, this.#protocol, this.#key);
    if (valid && (head.status >= 200 || startsTunnel)) {
      this.#answered = true;
      this.server.uses++;
      this.receive(head, isLast, startsTunnel);
      return;
    }
    if (valid) this.inbox.onInterim(head);
    this.heads.release(head);
    if (!valid) this.inbox.onFailure(Failure.Invalid);
  }
}
