import type { Fields } from '../http/endpoint.ts';
import { fillHead } from '../http/reply.ts';
import { reasonFor } from '../http/statuses.ts';
import type { Direction } from '../sample/captures.ts';
import { Count } from '../state/counters.ts';
import { Cause } from '../state/termination.ts';
import { countEverywhere, countOnBackend } from '../stream/accounting.ts';
import type { Stream } from '../stream/stream.ts';
import { Verdict } from './action.ts';
import { fail } from './answers.ts';

const NO_BODY = Buffer.alloc(0);

export function sendInterim(stream: Stream, status: number, fields: Fields = []): void {
  const { heads } = stream.runtime;
  const head = heads.take();
  if (fillHead(head, { status, reason: reasonFor(status), fields, body: NO_BODY })) stream.sendInterim(head);
  heads.release(head);
}

/** A client that asks first will send no body until it is told to (RFC 9110, 10.1.1). The server is not asked again. */
function inviteBody(stream: Stream): void {
  const { head } = stream.request;
  if (head?.get('expect')?.toLowerCase() !== '100-continue') return;
  head.removeAll('expect');
  sendInterim(stream, 100);
}

/** Waits until the body is whole, fills the buffer, or has `enough` bytes. It fails the stream after `time`. */
export function waitForBody(
  stream: Stream,
  direction: Direction,
  time: number,
  enough = Number.POSITIVE_INFINITY,
): Verdict | undefined {
  const channel = stream[direction];
  if (!channel.mayGrow || channel.held.length >= enough) return undefined;
  if (direction === 'request') inviteBody(stream);
  if (stream.hasTimeLeft(time)) return Verdict.Wait;
  if (direction === 'request') {
    countEverywhere(stream, Count.RequestErrors);
    return fail(stream, Cause.ClientTimeout, 408);
  }
  countOnBackend(stream, Count.ResponseErrors);
  return fail(stream, Cause.ServerTimeout, 504);
}
