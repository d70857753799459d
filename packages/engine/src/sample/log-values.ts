import { hostname } from 'node:os';
import type { Binding } from '@haproxyctl/logfmt';
import type { SocketAddress } from '../io/address.ts';
import { clock } from '../io/clock.ts';
import { Gauge } from '../state/gauge.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import { CaptureSlots, type Direction } from './captures.ts';
import type { SampleContext } from './context.ts';
import { uniqueIdOf } from './unique-id.ts';

/** What the log's own keywords set, for the tags that depend on them. It is read when a line is written. */
export class LogSettings {
  /** `tune.http.logurilen` */
  requestLength = 1024;
  hostname = hostname();
}

/** How many lines a frontend has logged, for `%lc`. */
class LineCount extends Gauge {
  constructor({ runtime }: Proxy) {
    super(runtime);
  }
}

const NEVER_REACHED = -1;

const addressText = (address: SocketAddress | undefined): string | undefined =>
  address && (address.ip?.toString() ?? 'unix');
const portOf = (address: SocketAddress, { listener }: Session): number => (address.ip ? address.port : listener.id);
const localEnd = (stream: Stream | undefined): SocketAddress | undefined => stream?.dispatch?.transport?.localAddress();
const handshakeTime = ({ readyAt, acceptedAt }: Session): number => (readyAt < 0 ? clock.now : readyAt) - acceptedAt;
const totalTime = ({ session, stream }: SampleContext): number => stream?.times.total ?? clock.now - session.acceptedAt;

function transferTime(stream: Stream | undefined): number {
  const start = stream?.isHttp ? stream.times.respondedAt : stream?.times.connectedAt;
  return start === undefined || start < 0 ? NEVER_REACHED : clock.now - start;
}

/** Slots that nothing has filled are still written, as empty ones. */
function captures({ session, stream }: SampleContext, direction: Direction): (string | undefined)[] | undefined {
  const filled = direction === 'request' ? stream?.requestCaptures : stream?.responseCaptures;
  if (filled || !stream) return filled;
  const { length } = session.frontend.unit(CaptureSlots).lengths[direction];
  return length === 0 ? undefined : new Array(length).fill(undefined);
}

function termination({ session, stream }: SampleContext): string {
  if (!stream) return `${session.cause}R--`;
  return stream.termination + stream.cookieState;
}

/** Where each log tag finds its value. A session that failed before it had a stream gives what it has. */
export function logValues(proxy: Proxy, countsLines: boolean): Binding<SampleContext>['values'] {
  const { runtime } = proxy;
  const settings = runtime.unit(LogSettings);
  const lines = countsLines ? proxy.unit(LineCount) : undefined;
  return {
    client_ip: ({ source }) => addressText(source),
    client_port: ({ source, session }) => portOf(source, session),
    frontend_ip: ({ destination }) => addressText(destination),
    frontend_port: ({ destination, session }) => portOf(destination, session),
    backend_source_ip: ({ stream }) => addressText(localEnd(stream)),
    backend_source_port: ({ stream }) => localEnd(stream)?.port,
    server_ip: ({ stream }) => addressText(stream?.dispatch?.address),
    server_port: ({ stream }) => stream?.dispatch?.address?.port,

    frontend: ({ session }) => session.frontend.name,
    backend: ({ session, stream }) => (stream?.backend ?? session.frontend).name,
    server: ({ stream }) => stream?.service?.name ?? stream?.server?.name,
    hostname: () => settings.hostname,
    pid: () => process.pid,

    accept_date: ({ session, stream }) => clock.date(stream?.times.acceptedAt ?? session.acceptedAt),
    request_date: ({ session, stream }) => clock.date(stream?.times.startedAt ?? session.acceptedAt),
    time_handshake: ({ session, stream }) => stream?.times.handshake ?? handshakeTime(session),
    time_idle: ({ stream }) => stream?.times.idle ?? NEVER_REACHED,
    time_request: ({ stream }) => stream?.times.request ?? NEVER_REACHED,
    time_until_request: ({ stream }) => stream?.times.untilRequest ?? NEVER_REACHED,
    time_queue: ({ stream }) => stream?.times.queue ?? NEVER_REACHED,
    time_connect: ({ stream }) => stream?.times.connect ?? NEVER_REACHED,
    time_response: ({ stream }) => stream?.times.response ?? NEVER_REACHED,
    time_data: ({ stream }) => transferTime(stream),
    time_active: (context) => context.stream?.times.active ?? totalTime(context),
    time_total: totalTime,
    time_user: (context) => totalTime(context) - (context.stream?.times.idle ?? 0),

    request: ({ stream }) => stream?.request.head?.originalLine.slice(0, settings.requestLength - 1),
    status: ({ stream }) => stream?.status ?? 0,
    bytes_read: ({ stream }) => stream?.response.size ?? 0,
    bytes_uploaded: ({ stream }) => stream?.request.size ?? 0,
    request_cookie: ({ stream }) => stream?.requestCookie,
    response_cookie: ({ stream }) => stream?.responseCookie,
    request_headers: (context) => captures(context, 'request'),
    response_headers: (context) => captures(context, 'response'),
    unique_id: ({ stream }) => stream && uniqueIdOf(stream),
    termination_state: termination,

    process_connections: () => runtime.counters.current.value,
    frontend_connections: ({ session }) => session.frontend.frontendCounters.current.value,
    backend_connections: ({ stream }) => stream?.backend.backendCounters.current.value ?? 0,
    server_connections: ({ stream }) => stream?.server?.counters.current.value ?? 0,
    server_queue: ({ stream }) => stream?.dispatch?.serverQueue ?? 0,
    backend_queue: ({ stream }) => stream?.dispatch?.backendQueue ?? 0,
    retries: ({ stream }) => stream?.dispatch?.retries ?? 0,
    request_counter: ({ stream }) => stream?.id ?? runtime.lastStreamId.value,
    log_counter: ({ session }) => (lines ? lines.add(1) - 1 : (session.frontend.findUnit(LineCount)?.value ?? 0)),
    log_origin: ({ stream }) => (stream ? 'txn_close' : 'sess_error'),

    ssl_version: ({ session }) => session.tls?.version,
    ssl_cipher: ({ session }) => session.tls?.cipher,
    tls: ({ session }) => session.listener.secure,
    redispatched: ({ stream }) => stream?.dispatch?.redispatched ?? false,
    logged_early: ({ stream }) => countsLines && stream !== undefined && !stream.finished,
  };
}
