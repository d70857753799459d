import { Count, Duration, Open, Rate } from '../../state/counters.ts';
import {
  AVERAGE,
  COUNTER,
  type Field,
  type Figure,
  GAUGE,
  LARGE_GAUGE,
  LIMIT,
  OUTPUT,
  PEAK,
  RATE,
  SETTING,
  SETTING_TEXT,
  SMALL_COUNTER,
  type Tags,
} from './field.ts';
import type { Layout } from './formats.ts';
import * as read from './readers.ts';
import {
  asLegend,
  average,
  ifChecked,
  inHttp,
  longest,
  ofCheck,
  ofServer,
  open,
  peakRate,
  type Read,
  rate,
  total,
} from './readers.ts';
import { KINDS, type Row } from './rows.ts';
import { statusOf } from './status.ts';

export interface Column extends Field<Row> {
  /** The initials of the kinds of row that have it. */
  readonly kinds: string;
}

type Entry = readonly [name: string, kinds: string, tags: Tags, read: Read, description: string, metric?: string];

const responses = (count: Count): Read => inHttp(total(count));
/** A frontend shows its request count whatever its mode. */
const requests: Read = (row) => (row.kind === 'Frontend' ? total : responses)(Count.Requests)(row);
/** A listener counts every connection, also one that a rule then denies. */
const sessions: Read = ({ listener, counters }) => counters.total(listener ? Count.Connections : Count.Sessions);
const zero: Read = () => 0;
const notCounted: Read = () => undefined;

// biome-ignore format: one line a column
const MAIN = [
  ['pxname', 'FLSB', 'KNS:str', ({ proxy }) => proxy.name, 'Name of the proxy'],
  ['svname', 'FLSB', 'KNS:str', ({ name }) => name, 'Name of the server or listener, or FRONTEND or BACKEND'],
  ['qcur', 'SB', GAUGE, ({ counters }) => counters.queued.value, 'Streams in the queue', 'current_queue'],
  ['qmax', 'SB', PEAK, ({ counters }) => counters.peakQueued, 'Most streams in the queue', 'max_queue'],
  ['scur', 'FLSB', GAUGE, ({ counters }) => counters.current.value, 'Open sessions', 'current_sessions'],
  ['smax', 'FLSB', PEAK, ({ counters }) => counters.peakCurrent, 'Most sessions at once', 'max_sessions'],
  ['slim', 'FLSB', LIMIT, read.sessionLimit, 'Limit on sessions: maxconn, or fullconn for a backend', 'limit_sessions'],
  ['stot', 'FLSB', COUNTER, sessions, 'Sessions', 'sessions_total'],
  ['bin', 'FLSB', COUNTER, total(Count.BytesIn), 'Bytes of requests', 'bytes_in_total'],
  ['bout', 'FLSB', COUNTER, total(Count.BytesOut), 'Bytes of responses', 'bytes_out_total'],
  ['dreq', 'FLB', COUNTER, total(Count.DeniedRequests), 'Requests denied', 'requests_denied_total'],
  ['dresp', 'FLSB', COUNTER, total(Count.DeniedResponses), 'Responses denied', 'responses_denied_total'],
  ['ereq', 'FL', COUNTER, total(Count.RequestErrors), 'Invalid or incomplete requests', 'request_errors_total'],
  ['econ', 'SB', COUNTER, total(Count.ConnectErrors), 'Streams that reached no server', 'connection_errors_total'],
  ['eresp', 'SB', COUNTER, total(Count.ResponseErrors), 'Invalid or incomplete responses', 'response_errors_total'],
  ['wretr', 'SB', COUNTER, total(Count.Retries), 'Retries on the same server', 'retry_warnings_total'],
  ['wredis', 'SB', COUNTER, total(Count.Redispatches), 'Retries on another server', 'redispatch_warnings_total'],
  ['status', 'FLSB', 'SGP:str', statusOf, 'State', 'status'],
  ['weight', 'SB', AVERAGE, read.effectiveWeight, 'Weight in effect', 'weight'],
  ['act', 'SB', 'SGP:u32', read.inRole(false), 'Usable active servers', 'active_servers'],
  ['bck', 'SB', 'SGP:u32', read.inRole(true), 'Usable backup servers', 'backup_servers'],
  ['chkfail', 'S', COUNTER, ifChecked(total(Count.FailedChecks)), 'Checks that failed while it was up', 'check_failures_total'],
  ['chkdown', 'SB', COUNTER, ifChecked(total(Count.DownTransitions)), 'Times that it went down', 'check_up_down_total'],
  ['lastchg', 'SB', 'MAP:u32', read.sinceChange, 'Seconds since its state changed', 'check_last_change_seconds'],
  ['downtime', 'SB', SMALL_COUNTER, ifChecked(read.downTime), 'Seconds spent down', 'downtime_seconds_total'],
  ['qlimit', 'S', SETTING, ofServer(({ maxQueue }) => maxQueue || undefined), 'Limit on the queue', 'queue_limit'],
  ['pid', 'FLSB', 'KGP:u32', () => 1, 'Number of the worker process'],
  ['iid', 'FLSB', 'KGS:u32', ({ proxy }) => proxy.id, 'Id of the proxy'],
  ['sid', 'FLSB', 'KGS:u32', ({ id }) => id, 'Id of the server or listener'],
  ['throttle', 'S', AVERAGE, read.throttle, 'Percentage of its weight that slowstart allows', 'current_throttle'],
  ['lbtot', 'SB', COUNTER, total(Count.Selections), 'Choices made by the balancer', 'loadbalanced_total'],
  ['tracked', 'S', 'CNS:str', ofServer(({ tracked }) => tracked?.fullName), 'The server that it tracks'],
  ['type', 'FLSB', SETTING, ({ kind }) => KINDS.indexOf(kind), '0 frontend, 1 backend, 2 server, 3 listener'],
  ['rate', 'FSB', RATE, rate(Rate.Sessions), 'Sessions in the last second'],
  ['rate_lim', 'F', LIMIT, ({ proxy }) => proxy.maxSessionRate, 'Limit on sessions a second', 'limit_session_rate'],
  ['rate_max', 'FSB', PEAK, peakRate(Rate.Sessions), 'Most sessions in a second', 'max_session_rate'],
  ['check_status', 'S', OUTPUT, ofCheck('check', read.checkStatus), 'Result of the last health check', 'check_status'],
  ['check_code', 'S', 'MOP:u32', ofCheck('check', ({ code }) => code), 'Status code of the last health check', 'check_code'],
  ['check_duration', 'S', 'MDP:u64', ofCheck('check', ({ duration }) => duration), 'Duration of the last health check', 'check_duration_seconds'],
  ['hrsp_1xx', 'FSB', COUNTER, responses(Count.Responses1xx), 'Responses with a 1xx status'],
  ['hrsp_2xx', 'FSB', COUNTER, responses(Count.Responses2xx), 'Responses with a 2xx status'],
  ['hrsp_3xx', 'FSB', COUNTER, responses(Count.Responses3xx), 'Responses with a 3xx status'],
  ['hrsp_4xx', 'FSB', COUNTER, responses(Count.Responses4xx), 'Responses with a 4xx status'],
  ['hrsp_5xx', 'FSB', COUNTER, responses(Count.Responses5xx), 'Responses with a 5xx status'],
  ['hrsp_other', 'FSB', COUNTER, responses(Count.OtherResponses), 'Responses with another status', 'http_responses_total'],
  ['hanafail', 'S', COUNTER, read.failedObservations, 'Times that observed traffic counted against it'],
  ['req_rate', 'F', RATE, rate(Rate.Requests), 'Requests in the last second'],
  ['req_rate_max', 'F', PEAK, peakRate(Rate.Requests), 'Most requests in a second', 'http_requests_rate_max'],
  ['req_tot', 'FSB', COUNTER, requests, 'HTTP requests', 'http_requests_total'],
  ['cli_abrt', 'SB', COUNTER, total(Count.ClientAborts), 'Streams that the client broke off', 'client_aborts_total'],
  ['srv_abrt', 'SB', COUNTER, total(Count.ServerAborts), 'Streams that the server broke off', 'server_aborts_total'],
  ['comp_in', 'FB', COUNTER, total(Count.CompressionIn), 'Bytes into the compressor', 'http_comp_bytes_in_total'],
  ['comp_out', 'FB', COUNTER, total(Count.CompressionOut), 'Bytes out of the compressor', 'http_comp_bytes_out_total'],
  ['comp_byp', 'FB', COUNTER, total(Count.CompressionBypassed), 'Bytes left uncompressed at a limit', 'http_comp_bytes_bypassed_total'],
  ['comp_rsp', 'FB', COUNTER, total(Count.CompressedResponses), 'Responses compressed', 'http_comp_responses_total'],
  ['lastsess', 'SB', 'MAP:s32', ({ counters }) => counters.secondsSinceSession, 'Seconds since the last session, or -1', 'last_session_seconds'],
  ['last_chk', 'S', OUTPUT, ofCheck('check', ({ info }) => info), 'What the last health check said'],
  ['last_agt', 'S', OUTPUT, ofCheck('agent', ({ info }) => info), 'What the last agent check said'],
  ['qtime', 'SB', AVERAGE, average(Duration.Queue), 'Recent average time in the queue', 'queue_time_average_seconds'],
  ['ctime', 'SB', AVERAGE, average(Duration.Connect), 'Recent average time to connect', 'connect_time_average_seconds'],
  ['rtime', 'SB', AVERAGE, average(Duration.Response), 'Recent average time to respond', 'response_time_average_seconds'],
  ['ttime', 'SB', AVERAGE, average(Duration.Total), 'Recent average duration of a stream', 'total_time_average_seconds'],
  ['agent_status', 'S', OUTPUT, ofCheck('agent', read.checkStatus), 'Result of the last agent check'],
  ['agent_code', 'S', 'MOP:u32', ofCheck('agent', ({ code }) => code), 'Status code of the last agent check'],
  ['agent_duration', 'S', 'MDP:u64', ofCheck('agent', ({ duration }) => duration), 'Duration of the last agent check'],
  ['check_desc', 'S', OUTPUT, ofCheck('check', ({ description }) => description), 'check_status in words'],
  ['agent_desc', 'S', OUTPUT, ofCheck('agent', ({ description }) => description), 'agent_status in words'],
  ['check_rise', 'S', SETTING, ofCheck('check', ({ rise }) => rise), 'Good health checks that bring it up'],
  ['check_fall', 'S', SETTING, ofCheck('check', ({ fall }) => fall), 'Bad health checks that take it down'],
  ['check_health', 'S', SETTING, ofCheck('check', ({ health }) => health), 'Its score, from 0 to rise + fall - 1'],
  ['agent_rise', 'S', SETTING, ofCheck('agent', ({ rise }) => rise), 'Good agent checks that bring it up'],
  ['agent_fall', 'S', SETTING, ofCheck('agent', ({ fall }) => fall), 'Bad agent checks that take it down'],
  ['agent_health', 'S', SETTING, ofCheck('agent', ({ health }) => health), 'Its score with the agent'],
  ['addr', 'LS', SETTING_TEXT, asLegend(read.address), 'Address'],
  ['cookie', 'SB', 'CNS:str', asLegend(read.cookie), "The backend's cookie name, or the server's value"],
  ['mode', 'FLSB', SETTING_TEXT, ({ proxy }) => proxy.mode, 'tcp or http'],
  ['algo', 'B', SETTING_TEXT, asLegend(({ proxy }) => proxy.backend.algorithm), 'Balancing algorithm'],
  ['conn_rate', 'F', RATE, rate(Rate.Connections), 'Connections in the last second'],
  ['conn_rate_max', 'F', PEAK, peakRate(Rate.Connections), 'Most connections in a second', 'connections_rate_max'],
  ['conn_tot', 'F', COUNTER, total(Count.Connections), 'Connections accepted', 'connections_total'],
  ['intercepted', 'F', COUNTER, inHttp(total(Count.Intercepted)), 'Requests that the frontend answered itself', 'intercepted_requests_total'],
  ['dcon', 'FL', COUNTER, total(Count.DeniedConnections), 'Denied by connection rules', 'denied_connections_total'],
  ['dses', 'FL', COUNTER, total(Count.DeniedSessions), 'Denied by session rules', 'denied_sessions_total'],
  ['wrew', 'FLSB', COUNTER, total(Count.FailedRewrites), 'Rewrites that did not fit', 'failed_header_rewriting_total'],
  ['connect', 'SB', COUNTER, total(Count.Connects), 'Attempts to connect', 'connection_attempts_total'],
  ['reuse', 'SB', COUNTER, total(Count.Reuses), 'Streams sent on an open connection', 'connection_reuses_total'],
  ['cache_lookups', 'FB', COUNTER, inHttp(total(Count.CacheLookups)), 'Lookups in the cache', 'http_cache_lookups_total'],
  ['cache_hits', 'FB', COUNTER, inHttp(total(Count.CacheHits)), 'Hits in the cache', 'http_cache_hits_total'],
  ['srv_icur', 'S', GAUGE, read.idleConnections, 'Idle connections that any client may use', 'idle_connections_current'],
  ['src_ilim', 'S', LIMIT, read.idleLimit, 'Limit on idle connections', 'idle_connections_limit'],
  ['qtime_max', 'SB', PEAK, longest(Duration.Queue), 'Longest time in the queue', 'max_queue_time_seconds'],
  ['ctime_max', 'SB', PEAK, longest(Duration.Connect), 'Longest time to connect', 'max_connect_time_seconds'],
  ['rtime_max', 'SB', PEAK, longest(Duration.Response), 'Longest time to respond', 'max_response_time_seconds'],
  ['ttime_max', 'SB', PEAK, longest(Duration.Total), 'Longest duration of a stream', 'max_total_time_seconds'],
  ['eint', 'FLSB', COUNTER, total(Count.InternalErrors), 'Internal errors', 'internal_errors_total'],
  ['idle_conn_cur', 'S', GAUGE, (row) => read.idleConnections(row) - read.provenConnections(row), 'Idle connections that have served one request', 'unsafe_idle_connections_current'],
  ['safe_conn_cur', 'S', GAUGE, read.provenConnections, 'Idle connections that have served several', 'safe_idle_connections_current'],
  ['used_conn_cur', 'S', GAUGE, ({ counters }) => counters.current.value, 'Connections in use', 'used_connections_current'],
  ['need_conn_est', 'S', GAUGE, (row) => row.counters.current.value + read.idleConnections(row), 'Connections in use or kept for use', 'need_connections_current'],
  ['uweight', 'SB', AVERAGE, read.userWeight, 'Weight as it was set', 'uweight'],
  // HAProxy fills these three for Prometheus only, where each becomes a count for every state.
  ['agg_server_status', 'B', GAUGE, zero, 'Servers in each state', 'agg_server_status'],
  ['agg_server_check_status', 'B', GAUGE, zero, 'The old name of agg_server_status', 'agg_server_check_status'],
  ['agg_check_status', 'B', GAUGE, zero, 'Servers with each result of the health check', 'agg_check_status'],
] as const satisfies readonly Entry[];

// biome-ignore format: one line a column
const PROTOCOLS = [
  ['ssl_sess', 'FLSB', COUNTER, total(Count.TlsSessions), 'New TLS sessions'],
  ['ssl_reused_sess', 'FLSB', COUNTER, total(Count.TlsResumedSessions), 'Resumed TLS sessions'],
  ['ssl_failed_handshake', 'FLSB', COUNTER, total(Count.TlsFailedHandshakes), 'Failed TLS handshakes'],
  ['h2_headers_rcvd', 'FB', COUNTER, total(Count.Http2HeadersReceived), 'HEADERS frames received'],
  ['h2_data_rcvd', 'FB', COUNTER, total(Count.Http2DataReceived), 'DATA frames received'],
  ['h2_settings_rcvd', 'FB', COUNTER, total(Count.Http2SettingsReceived), 'SETTINGS frames received'],
  ['h2_rst_stream_rcvd', 'FB', COUNTER, total(Count.Http2ResetsReceived), 'RST_STREAM frames received'],
  ['h2_goaway_rcvd', 'FB', COUNTER, total(Count.Http2GoawaysReceived), 'GOAWAY frames received'],
  ['h2_detected_conn_protocol_errors', 'FB', COUNTER, total(Count.Http2ConnectionErrors), 'HTTP/2 connection errors'],
  ['h2_detected_strm_protocol_errors', 'FB', COUNTER, total(Count.Http2StreamErrors), 'HTTP/2 stream errors'],
  ['h2_rst_stream_resp', 'FB', COUNTER, total(Count.Http2ResetsSent), 'RST_STREAM frames sent'],
  ['h2_goaway_resp', 'FB', COUNTER, total(Count.Http2GoawaysSent), 'GOAWAY frames sent'],
  ['h2_open_connections', 'FB', LARGE_GAUGE, open(Open.Http2Connections), 'Open HTTP/2 connections'],
  ['h2_backend_open_streams', 'FB', LARGE_GAUGE, open(Open.Http2Streams), 'Open HTTP/2 streams'],
  ['h2_total_connections', 'FB', COUNTER, total(Count.Http2Connections), 'HTTP/2 connections'],
  ['h2_backend_total_streams', 'FB', COUNTER, total(Count.Http2Streams), 'HTTP/2 streams'],
  ['h1_open_connections', 'FB', LARGE_GAUGE, open(Open.Http1Connections), 'Open HTTP/1 connections'],
  ['h1_open_streams', 'FB', LARGE_GAUGE, open(Open.Http1Streams), 'Open HTTP/1 streams'],
  ['h1_total_connections', 'FB', COUNTER, total(Count.Http1Connections), 'HTTP/1 connections'],
  ['h1_total_streams', 'FB', COUNTER, total(Count.Http1Streams), 'HTTP/1 streams'],
  ['h1_bytes_in', 'FB', COUNTER, notCounted, 'Bytes received over HTTP/1'],
  ['h1_bytes_out', 'FB', COUNTER, notCounted, 'Bytes sent over HTTP/1'],
  ['h1_spliced_bytes_in', 'FB', COUNTER, notCounted, 'Bytes received by splicing'],
  ['h1_spliced_bytes_out', 'FB', COUNTER, notCounted, 'Bytes sent by splicing'],
] as const satisfies readonly Entry[];

export type ColumnName = (typeof MAIN | typeof PROTOCOLS)[number][0];

function column([name, kinds, tags, reader, description, metric]: Entry): Column {
  return {
    name,
    kinds,
    tags,
    description,
    metric,
    read: (row) => (kinds.includes(row.kind[0]) ? reader(row) : undefined),
  };
}

const MAIN_COLUMNS: readonly Column[] = MAIN.map(column);
/** What HAProxy's modules add. */
export const PROTOCOL_COLUMNS: readonly Column[] = PROTOCOLS.map(column);
/** The one table behind `show stat`, the stats page and the Prometheus metrics. */
export const COLUMNS: readonly Column[] = [...MAIN_COLUMNS, ...PROTOCOL_COLUMNS];

/** HAProxy tags these as plain gauges in a backend's row, unlike in the others. */
const BACKEND_GAUGES = ['act', 'bck', 'rate', 'rate_max'];
const BACKEND_COLUMNS = COLUMNS.map(
  (one): Column => (BACKEND_GAUGES.includes(one.name) ? { ...one, tags: GAUGE } : one),
);

export const PROXY_LAYOUT: Layout<Row> = {
  groups: [MAIN_COLUMNS, PROTOCOL_COLUMNS],
  fieldsOf: ({ kind }) => (kind === 'Backend' ? BACKEND_COLUMNS : COLUMNS),
  prefixOf: ({ kind, proxy, id }) => `${kind[0]}.${proxy.id}.${id}.`,
  ownerOf: ({ kind, proxy, id }) => ({ objType: kind, proxyId: proxy.id, id }),
};

const BY_NAME = Object.fromEntries(COLUMNS.map((one) => [one.name, one]));

export const columnNamed = (name: ColumnName): Column => BY_NAME[name];
export const figureOf = (row: Row, name: ColumnName): Figure => BY_NAME[name].read(row);
