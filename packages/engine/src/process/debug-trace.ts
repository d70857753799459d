import { printable, toBytes } from '../config/text.ts';
import type { Head } from '../http/head.ts';
import type { Feature } from '../load/loader.ts';
import { Outcome } from '../state/stages.ts';
import type { Stream } from '../stream/stream.ts';

function trace(stream: Stream, event: string, detail?: string): void {
  const id = stream.id.toString(16).padStart(8, '0');
  const line = `${id}:${stream.backend.name}.${event}${detail === undefined ? '' : `: ${toBytes(printable(detail))}`}\n`;
  stream.runtime.console(line);
}

function traceHead(stream: Stream, head: Head | undefined, lineEvent: string, fieldEvent: string): Outcome {
  if (!head) return Outcome.Next;
  const version = `HTTP/${head.version}`;
  trace(
    stream,
    lineEvent,
    head.status ? `${version} ${head.status} ${head.reason}` : `${head.method} ${head.target} ${version}`,
  );
  for (let at = 0; at < head.count; at++)
    trace(stream, fieldEvent, `${head.name(at).toLowerCase()}: ${head.value(at)}`);
  return Outcome.Next;
}

/** `-d` shows each stream's client, and the heads as they arrived. */
export const debugTrace: Feature = {
  keywords: [],
  configureProxy({ runtime, proxy }) {
    if (!runtime.overrides.debug || !proxy.isFrontend) return;
    const { stages } = proxy;
    stages.inspect.unshift((stream) => {
      if (stream.isFirst && !stream.routed) trace(stream, 'accept', `from ${stream.session.source}`);
      return Outcome.Next;
    });
    stages.arrival.unshift((stream) => traceHead(stream, stream.request.head, 'clireq', 'clihdr'));
    stages.responseArrival.unshift((stream) => traceHead(stream, stream.response.head, 'srvrep', 'srvhdr'));
    stages.end.push((stream) => {
      if (stream.frontend === proxy) trace(stream, 'closed');
    });
  },
};
