import { RetryOn } from '../backend/backend.ts';
import { type Evidence, Failure, Release } from '../http/endpoint.ts';
import { clock } from '../io/clock.ts';
import { Count } from '../state/counters.ts';
import { InvalidMessages } from '../state/invalid-messages.ts';
import { Cause, Progress } from '../state/termination.ts';
import { countEverywhere, countOnBackend } from './accounting.ts';
import type { Stream } from './stream.ts';

export function onClientFailure(stream: Stream, failure: Failure, evidence: Evidence | undefined): void {
  if (failure === Failure.Internal) {
    onInternalFailure(stream);
  } else if (failure === Failure.Invalid) {
    if (evidence) stream.frontend.unit(InvalidMessages).record('request', stream, evidence);
    stream.frontend.frontendCounters.add(Count.RequestErrors);
    stream.session.listener.counters.add(Count.RequestErrors);
    stream.fail(Cause.Proxy, 400);
  } else if (failure === Failure.Cancelled) {
    countEverywhere(stream, Count.ClientAborts);
    if (stream.progress === Progress.Headers) stream.progress = Progress.Data;
    stream.abort(Cause.ClientAbort);
  } else if (stream.isHttp && stream.request.ended && !stream.response.sink && !abortsOnClose(stream)) {
    // A whole request is served even if nobody is left to read the answer.
    stream.clientGone = true;
    stream.request.hungUp = true;
    stream.wake();
  } else {
    abandon(stream);
  }
}

/** A client may close its sending side after its request, and still want the response. */
export function onClientHangUp(stream: Stream): void {
  const { isHttp, progress } = stream;
  const waits = isHttp ? progress !== Progress.Request && !stream.response.done : progress === Progress.Queue;
  if (waits && abortsOnClose(stream)) abandon(stream);
}

export function abortsOnClose(stream: Stream): boolean {
  return stream.backend.options.abortOnClose;
}

/** Ends a stream whose client has gone, with the status that HAProxy logs for how far it had come. */
export function abandon(stream: Stream): void {
  const { progress, request } = stream;
  if (progress === Progress.Tarpit) {
    // The rule then ends it, as it would have later.
    stream.wakeAt = clock.now;
    stream.wake();
    return;
  }
  countEverywhere(stream, progress === Progress.Request && stream.isHttp ? Count.RequestErrors : Count.ClientAborts);
  if (progress === Progress.Headers && request.ended) {
    // It may only have closed its sending side.
    stream.fail(Cause.ClientAbort, 400);
    return;
  }
  if (progress === Progress.Headers) stream.progress = Progress.Data;
  stream.abort(Cause.ClientAbort);
}

export function onServerFailure(stream: Stream, failure: Failure, evidence: Evidence | undefined): void {
  const { response, dispatch } = stream;
  if (failure === Failure.Internal) {
    onInternalFailure(stream);
    return;
  }
  if (response.ended && !stream.isTunnel) {
    response.hungUp = true;
    stream.wake();
    return;
  }
  const invalid = failure === Failure.Invalid;
  if (evidence) stream.backend.unit(InvalidMessages).record('response', stream, evidence);
  if (stream.progress === Progress.Headers && !stream.responding && dispatch) {
    if (dispatch.retry(invalid ? RetryOn.JunkResponse : RetryOn.EmptyResponse)) return;
    if (!invalid && failure !== Failure.Cancelled && dispatch.reused && !stream.isFirst && response.size === 0) {
      // The server closed an idle connection just as we used it. Doing the same to the client makes it try again.
      stream.logLevel = 'silent';
      stream.abort(Cause.ServerAbort);
      return;
    }
  }
  countOnBackend(stream, Count.ResponseErrors);
  const midBody = stream.progress === Progress.Data;
  if (midBody) countEverywhere(stream, Count.ServerAborts);
  stream.fail(invalid && !midBody ? Cause.Proxy : Cause.ServerAbort, 502);
}

/** A server must not take a request or a payload that was cut short for a whole one. */
export function releaseAfter(cause: Cause): Release {
  return cause === Cause.None || cause === Cause.Proxy || cause === Cause.Local ? Release.Close : Release.Reset;
}

export function onInternalFailure(stream: Stream): void {
  countEverywhere(stream, Count.InternalErrors);
  stream.abort(Cause.Internal, Release.Reset);
}
