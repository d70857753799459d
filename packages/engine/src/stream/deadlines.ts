import { RetryOn } from '../backend/backend.ts';
import { Release } from '../http/endpoint.ts';
import { clock, NEVER } from '../io/clock.ts';
import { Count } from '../state/counters.ts';
import { Cause, Progress } from '../state/termination.ts';
import { countEverywhere, countOnBackend } from './accounting.ts';
import type { Channel } from './channel.ts';
import type { Stream } from './stream.ts';

// Activity only stamps a channel. Which side a stream is waiting for is worked out here, when its timer looks in.

function clientTimeout(stream: Stream): number {
  const { client, clientFin } = stream.frontend.timeouts;
  if (!stream.isTunnel) return client;
  return stream.response.ended && clientFin !== NEVER ? clientFin : tunnelTimeout(stream, client);
}

function serverTimeout(stream: Stream): number {
  if (stream.service) return NEVER;
  const { serverFin } = stream.backend.timeouts;
  const server = stream.serverTimeout ?? stream.backend.timeouts.server;
  if (!stream.isTunnel) return server;
  return stream.request.ended && serverFin !== NEVER ? serverFin : tunnelTimeout(stream, server);
}

function tunnelTimeout(stream: Stream, fallback: number): number {
  const tunnel = stream.tunnelTimeout ?? stream.backend.timeouts.tunnel;
  return tunnel === NEVER ? fallback : tunnel;
}

export function shortestTimeout(stream: Stream): number {
  return Math.min(clientTimeout(stream), serverTimeout(stream));
}

/** Since when the side that sends `input` and receives `output` has kept the stream waiting, or NEVER. */
function waitingSince(input: Channel, output: Channel, independent: boolean): number {
  const forInput = input.producer !== undefined && !input.ended && !input.paused;
  const forRoom = output.waitsForRoom;
  if (!independent) return forInput || forRoom ? Math.max(input.activeAt, output.activeAt) : NEVER;
  return Math.min(forInput ? input.activeAt : NEVER, forRoom ? output.activeAt : NEVER);
}

export function onTimeout(stream: Stream): void {
  const { request, response, frontend, backend } = stream;
  const client = waitingSince(request, response, frontend.options.independentStreams) + clientTimeout(stream);
  const server = waitingSince(response, request, backend.options.independentStreams) + serverTimeout(stream);
  // A server cannot be blamed for a response that the client is not taking, or for a request that it has not had.
  const clientFirst = client < server || (client === server && !stream.isTunnel);
  if (Math.min(client, server) > clock.now || stream.progress === Progress.Tarpit) {
    stream.watchTimeouts();
    if (stream.progress !== Progress.Tarpit) stream.timer.set(Math.min(stream.timer.deadline, client, server));
  } else if (clientFirst) {
    countEverywhere(stream, stream.progress === Progress.Request ? Count.RequestErrors : Count.ClientAborts);
    if (stream.progress === Progress.Headers) stream.progress = Progress.Data;
    // A close would wait all over again for a client that has stopped reading.
    if (response.waitsForRoom) stream.abort(Cause.ClientTimeout, Release.Reset);
    else stream.fail(Cause.ClientTimeout, 408);
  } else if (stream.responding || !stream.dispatch?.retry(RetryOn.ResponseTimeout)) {
    countOnBackend(stream, stream.progress === Progress.Headers ? Count.ResponseErrors : Count.ServerAborts);
    stream.fail(Cause.ServerTimeout, 504);
  }
}
