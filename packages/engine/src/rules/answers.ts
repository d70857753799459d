// The ways in which a rule ends a stream, each with its counters and its termination code.
import type { Reply } from '../http/reply.ts';
import { clock } from '../io/clock.ts';
import { Count } from '../state/counters.ts';
import { Cause } from '../state/termination.ts';
import { countEverywhere } from '../stream/accounting.ts';
import { errorReply } from '../stream/replies.ts';
import type { Stream } from '../stream/stream.ts';
import { Verdict } from './action.ts';

/** Nothing means that the connection is closed without a word. */
export type ReplyMaker = (stream: Stream) => Reply | undefined;

export const errorPage =
  (status: number): ReplyMaker =>
  (stream) =>
    errorReply(stream, status);

function end(stream: Stream, cause: Cause, reply: Reply | undefined): Verdict {
  if (stream.times.requestedAt < 0) stream.times.requestedAt = clock.now;
  stream.answer(cause, reply);
  return Verdict.Stop;
}

export function answerLocally(stream: Stream, reply: Reply | undefined): Verdict {
  if (!stream.responding && stream.backend === stream.frontend) stream.frontend.frontendCounters.add(Count.Intercepted);
  return end(stream, Cause.Local, reply);
}

export function countDenial(stream: Stream): void {
  countEverywhere(stream, stream.responding ? Count.DeniedResponses : Count.DeniedRequests);
}

export function deny(stream: Stream, reply: Reply | undefined): Verdict {
  countDenial(stream);
  return end(stream, Cause.Proxy, reply);
}

export function fail(stream: Stream, cause: Cause, status: number): Verdict {
  stream.fail(cause, status);
  return Verdict.Stop;
}
