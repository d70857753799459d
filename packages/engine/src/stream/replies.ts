import { DEFAULT_REPLIES, fillHead, type Reply } from '../http/reply.ts';
import { Outcome } from '../state/stages.ts';
import type { Stream } from './stream.ts';

/** The page for `status`: the backend's, the frontend's, or the built-in one. */
export function errorReply(stream: Stream, status: number): Reply | undefined {
  const configured = stream.backend.errorReplies.get(status) ?? stream.frontend.errorReplies.get(status);
  return configured ? configured(stream) : DEFAULT_REPLIES.get(status);
}

/** Sends a reply of the proxy's own in place of whatever a server has sent. */
export function sendReply(stream: Stream, reply: Reply): void {
  const { client, request, response } = stream;
  response.restart();
  const head = stream.runtime.heads.take();
  const fitted = fillHead(head, reply);
  response.onHead(head);
  // From here on, a rule that fails can only close.
  response.sink = client;
  stream.responding = true;
  stream.status = fitted ? (reply.loggedStatus ?? reply.status) : 500;
  if (!fitted) {
    sendReply(stream, DEFAULT_REPLIES.get(500) as Reply);
    return;
  }
  stream.cursor = 0;
  if (request.head && stream.route.afterResponse.some((step) => step(stream) === Outcome.Stop)) return;
  response.size = head.countedSize;
  if (!request.ended) client.closeAfterMessage?.();
  client.sendHead(head);
  response.onData(reply.body, 0, reply.body.length);
  response.onEnd(undefined);
}
