import { Count, type Counters, Rate } from '../state/counters.ts';
import { countTracked } from '../state/stick-table/tracking.ts';
import { Cause, Progress } from '../state/termination.ts';
import type { Stream } from './stream.ts';

export function countStart(stream: Stream): void {
  const { frontend, isHttp } = stream;
  if (!isHttp) return;
  frontend.frontendCounters.add(Count.Requests);
  frontend.frontendCounters.tick(Rate.Requests);
  countTracked(stream, 'request');
}

const CLIENT_FAULTS = [Cause.Proxy, Cause.ClientAbort, Cause.ClientTimeout];
const SERVER_FAULTS = [Cause.Proxy, Cause.ServerAbort, Cause.ServerTimeout];

/** Holds a bad or denied request against the tracked client, and a bad or missing response against the server. */
export function countFailure(stream: Stream): void {
  const { cause, progress } = stream;
  if (!stream.isHttp || stream.responding) return;
  if (progress === Progress.Request || progress === Progress.Tarpit) {
    if (CLIENT_FAULTS.includes(cause)) countTracked(stream, 'error');
  } else if (progress === Progress.Headers && SERVER_FAULTS.includes(cause)) {
    countTracked(stream, 'failure');
    stream.server?.link.onResponseFailure?.(stream);
  }
}

/** Counts an event wherever the stream has got to: frontend, listener, backend and server. */
export function countEverywhere(stream: Stream, count: Count): void {
  stream.frontend.frontendCounters.add(count);
  stream.session.listener.counters.add(count);
  if (stream.routed) countOnBackend(stream, count);
}

export function countOnBackend(stream: Stream, count: Count): void {
  stream.backend.backendCounters.add(count);
  stream.server?.counters.add(count);
}

/** Adds the bytes that have come since the last call. */
export function countTraffic(stream: Stream): void {
  const { runtime, frontend, backend, request, response } = stream;
  const bytesIn = request.size - request.counted;
  const bytesOut = response.size - response.counted;
  request.counted = request.size;
  response.counted = response.size;
  countBytes(frontend.frontendCounters, bytesIn, bytesOut);
  countBytes(stream.session.listener.counters, bytesIn, bytesOut);
  runtime.counters.add(Count.BytesOut, bytesIn + bytesOut);
  runtime.counters.tick(Rate.BytesOut, bytesIn + bytesOut);
  countTracked(stream, 'bytesIn', bytesIn);
  countTracked(stream, 'bytesOut', bytesOut);
  // A `listen` section's backend side has the bytes of what its frontend side answered, too.
  if (backend.isBackend || stream.routed) countBytes(backend.backendCounters, bytesIn, bytesOut);
  if (stream.routed && stream.server) countBytes(stream.server.counters, bytesIn, bytesOut);
}

export function countEnd(stream: Stream): void {
  const { frontend, backend, server, status, times } = stream;
  countTraffic(stream);
  if (status > 0) frontend.frontendCounters.addResponse(status);
  if (!stream.routed) return;
  const counters = backend.backendCounters;
  counters.leave();
  if (status > 0) {
    counters.add(Count.Requests);
    counters.addResponse(status);
  }
  if (times.connectedAt < 0 || (stream.isHttp && times.respondedAt < 0)) return;
  const response = Math.max(times.response, 0);
  counters.addDurations(times.queue, times.connect, response, times.total);
  server?.counters.addDurations(times.queue, times.connect, response, times.total);
}

function countBytes(counters: Counters, bytesIn: number, bytesOut: number): void {
  counters.add(Count.BytesIn, bytesIn);
  counters.add(Count.BytesOut, bytesOut);
}
