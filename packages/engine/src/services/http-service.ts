import type { Fields } from '../http/endpoint.ts';
import { CHUNKED, type Head } from '../http/head.ts';
import { fillHead, type Reply } from '../http/reply.ts';
import type { Outcome } from '../state/stages.ts';
import { serveLocally } from '../stream/plan.ts';
import type { Service, Stream } from '../stream/stream.ts';
import { LocalEndpoint, type Pieces } from './local-endpoint.ts';

/** A reply whose body is made as the client reads it. */
export type StreamedReply = Reply & { readonly pieces?: Pieces };

const NO_BODY = Buffer.alloc(0);

export function uncached(type: string, pieces: Pieces, fields: Fields = []): StreamedReply {
  return {
    status: 200,
    reason: 'OK',
    fields: [['cache-control', 'no-cache'], ['content-type', type], ...fields],
    body: NO_BODY,
    pieces,
  };
}

export function seeOther(location: string): Reply {
  const fields: Fields = [
    ['cache-control', 'no-cache'],
    ['content-type', 'text/plain'],
    ['content-length', '0'],
    ['location', location],
  ];
  return { status: 303, reason: 'See Other', fields, body: NO_BODY };
}

/** The request's path and query, also where its target names a host. */
export function localTarget({ request }: Stream): string {
  const target = request.head?.target ?? '';
  return target.startsWith('/') ? target : target.replace(/^[a-z][a-z\d+.-]*:\/\/[^/]*/i, '');
}

/** Sends one reply, and drops whatever of the request's body it is given. */
class Responder extends LocalEndpoint {
  constructor(private readonly makeReply: () => Promise<StreamedReply>) {
    super();
  }

  sendHead({ pool, method }: Head): void {
    this.launch(async () => {
      const reply = await this.makeReply();
      if (this.detached) return;
      const head = pool.take();
      fillHead(head, reply);
      if (reply.pieces) head.reframe(CHUNKED);
      this.inbox.onHead(head);
      this.inbox.process();
      if (method !== 'HEAD' && !this.detached) await this.emitAll(reply.pieces ?? [reply.body]);
      this.end();
    });
  }

  sendData(): void {}

  sendEnd(): void {}
}

/** Answers in a server's stead, so that rules, compression and logs see the reply. */
export function serve(
  stream: Stream,
  service: Omit<Service, 'open'>,
  makeReply: () => Promise<StreamedReply>,
): Outcome {
  stream.service = { ...service, open: () => new Responder(makeReply) };
  return serveLocally(stream);
}
