import { clock } from '../../io/clock.ts';
import { Count, Open, Rate } from '../../state/counters.ts';
import { Identity } from '../../state/global-settings.ts';
import { ProcessFigures } from '../../state/process-figures.ts';
import { ENGINE_VERSION, REFERENCE } from '../../state/product.ts';
import { FrontendState, type Proxy } from '../../state/proxy.ts';
import type { Runtime } from '../../state/runtime.ts';
import { Sinks } from '../log/sinks.ts';
import {
  AVERAGE,
  type Field,
  GAUGE,
  LARGE_GAUGE,
  LIMIT,
  PEAK,
  RATE,
  SETTING,
  SMALL_COUNTER,
  seconds,
  type Tags,
} from './field.ts';
import { allocatedBytes, type Survey, usedBytes } from './survey.ts';

export interface Process {
  readonly runtime: Runtime;
  readonly survey: Survey;
}

type Read = Field<Process>['read'];
type Entry = readonly [name: string, tags: Tags, read: Read, description: string, metric?: string];

const MEBIBYTE = 1024 * 1024;
const PRODUCT = 'POS:str';
const DURATION = 'MDP:u32';

/** For a part of HAProxy that the engine lacks. Tools expect the line all the same. */
const none: Read = () => 0;
/** A line that HAProxy prints only when built with zlib. It keeps its position. */
const absent: Read = () => undefined;
const total =
  (count: Count): Read =>
  ({ runtime }) =>
    runtime.counters.total(count);
const rate =
  (which: Rate): Read =>
  ({ runtime }) =>
    runtime.counters.rate(which);
const peakRate =
  (which: Rate): Read =>
  ({ runtime }) =>
    runtime.counters.peakRate(which);
const figure =
  (name: keyof ProcessFigures): Read =>
  ({ runtime }) =>
    runtime.unit(ProcessFigures)[name].value;
const descriptors: Read = ({ runtime }) => runtime.unit(Identity).maxDescriptors;

function uptime({ runtime }: Process): string {
  const all = seconds(clock.now - runtime.startedAt);
  const two = (count: number): string => String(Math.floor(count) % 60).padStart(2, '0');
  return `${Math.floor(all / 86400)}d ${Math.floor(all / 3600) % 24}h${two(all / 60)}m${two(all)}s`;
}

function listeners({ runtime }: Process): number {
  const listening = ({ disabled, frontendState }: Proxy): boolean =>
    !disabled && frontendState.value !== FrontendState.Stopped;
  return [...runtime.internalFrontends, ...runtime.proxies].filter(listening).flatMap((proxy) => proxy.listeners)
    .length;
}

function tlsReuse({ runtime: { counters } }: Process): number {
  const sessions = counters.rate(Rate.TlsSessions);
  return sessions && Math.max(0, 100 - Math.floor((100 * counters.rate(Rate.TlsFrontendKeys)) / sessions));
}

// biome-ignore format: one line a field
const ENTRIES: readonly Entry[] = [
  ['Name', PRODUCT, () => 'HAProxy', 'The product that the engine behaves as'],
  ['Version', PRODUCT, () => REFERENCE.version, 'The release that the engine behaves as'],
  ['Release_date', PRODUCT, () => REFERENCE.date, 'The date of that release'],
  ['Nbthread', SETTING, ({ runtime }) => runtime.threads.count, 'Threads', 'nbthread'],
  ['Nbproc', SETTING, () => 1, 'Worker processes', 'nbproc'],
  ['Process_num', 'KGP:u32', () => 1, 'Number of this worker process', 'relative_process_id'],
  ['Pid', 'SGP:u32', () => process.pid, 'Process id'],
  ['Uptime', 'MDP:str', uptime, 'Time since the start'],
  ['Uptime_sec', DURATION, ({ runtime }) => (clock.now - runtime.startedAt) / 1000, 'Seconds since the start', 'uptime_seconds'],
  ['Memmax_MB', LIMIT, none, 'Memory limit in MB'],
  ['PoolAlloc_MB', GAUGE, ({ survey }) => Math.floor(allocatedBytes(survey.pools) / MEBIBYTE), 'MB held by pools'],
  ['PoolUsed_MB', GAUGE, ({ survey }) => Math.floor(usedBytes(survey.pools) / MEBIBYTE), 'MB of pools in use'],
  ['PoolFailed', SMALL_COUNTER, none, 'Failed allocations from pools', 'pool_failures_total'],
  ['Ulimit-n', LIMIT, descriptors, 'Limit on file descriptors', 'max_fds'],
  ['Maxsock', LIMIT, descriptors, 'Limit on sockets', 'max_sockets'],
  ['Maxconn', LIMIT, ({ runtime }) => runtime.maxConnections.value, 'Limit on client connections', 'max_connections'],
  ['Hard_maxconn', LIMIT, ({ runtime }) => runtime.unit(Identity).hardMaxConnections, 'The most that Maxconn can be set to', 'hard_max_connections'],
  ['CurrConns', GAUGE, ({ runtime }) => runtime.counters.current.value, 'Open client connections', 'current_connections'],
  ['CumConns', SMALL_COUNTER, total(Count.Connections), 'Connections accepted', 'connections_total'],
  ['CumReq', SMALL_COUNTER, ({ runtime }) => runtime.lastStreamId.value >>> 0, 'Streams started', 'requests_total'],
  ['MaxSslConns', PEAK, figure('maxTlsConnections'), 'Limit on TLS connections', 'max_ssl_connections'],
  ['CurrSslConns', GAUGE, ({ runtime }) => runtime.counters.open(Open.TlsConnections), 'Open TLS connections', 'current_ssl_connections'],
  ['CumSslConns', SMALL_COUNTER, total(Count.TlsConnections), 'TLS connections opened', 'ssl_connections_total'],
  ['Maxpipes', LIMIT, none, 'Limit on pipes for splicing', 'max_pipes'],
  ['PipesUsed', GAUGE, none, 'Pipes in use (not counted)', 'pipes_used_total'],
  ['PipesFree', GAUGE, none, 'Spare pipes (not counted)', 'pipes_free_total'],
  ['ConnRate', RATE, rate(Rate.Connections), 'Connections in the last second', 'current_connection_rate'],
  ['ConnRateLimit', LIMIT, ({ runtime }) => runtime.maxConnectionRate.value, 'Limit on connections a second', 'limit_connection_rate'],
  ['MaxConnRate', PEAK, peakRate(Rate.Connections), 'Most connections in a second', 'max_connection_rate'],
  ['SessRate', RATE, rate(Rate.Sessions), 'Sessions in the last second', 'current_session_rate'],
  ['SessRateLimit', LIMIT, ({ runtime }) => runtime.maxSessionRate.value, 'Limit on sessions a second', 'limit_session_rate'],
  ['MaxSessRate', RATE, peakRate(Rate.Sessions), 'Most sessions in a second', 'max_session_rate'],
  ['SslRate', RATE, rate(Rate.TlsSessions), 'TLS sessions in the last second', 'current_ssl_rate'],
  ['SslRateLimit', LIMIT, figure('maxTlsRate'), 'Limit on TLS sessions a second', 'limit_ssl_rate'],
  ['MaxSslRate', PEAK, peakRate(Rate.TlsSessions), 'Most TLS sessions in a second', 'max_ssl_rate'],
  ['SslFrontendKeyRate', GAUGE, rate(Rate.TlsFrontendKeys), 'Full handshakes with clients in the last second', 'current_frontend_ssl_key_rate'],
  ['SslFrontendMaxKeyRate', PEAK, peakRate(Rate.TlsFrontendKeys), 'Most full handshakes with clients in a second', 'max_frontend_ssl_key_rate'],
  ['SslFrontendSessionReuse_pct', GAUGE, tlsReuse, 'Percentage of TLS clients that resumed a session', 'frontend_ssl_reuse'],
  ['SslBackendKeyRate', RATE, rate(Rate.TlsBackendKeys), 'Full handshakes with servers in the last second', 'current_backend_ssl_key_rate'],
  ['SslBackendMaxKeyRate', PEAK, peakRate(Rate.TlsBackendKeys), 'Most full handshakes with servers in a second', 'max_backend_ssl_key_rate'],
  ['SslCacheLookups', SMALL_COUNTER, figure('tlsCacheLookups'), 'Lookups in the TLS session cache', 'ssl_cache_lookups_total'],
  ['SslCacheMisses', SMALL_COUNTER, figure('tlsCacheMisses'), 'Misses in the TLS session cache', 'ssl_cache_misses_total'],
  ['CompressBpsIn', RATE, rate(Rate.CompressionIn), 'Bytes into the compressor in the last second', 'http_comp_bytes_in_total'],
  ['CompressBpsOut', RATE, rate(Rate.CompressionOut), 'Bytes out of the compressor in the last second', 'http_comp_bytes_out_total'],
  ['CompressBpsRateLim', LIMIT, figure('maxCompressionRate'), 'Limit on bytes compressed a second', 'limit_http_comp'],
  ['ZlibMemUsage', GAUGE, absent, 'Memory that zlib uses (not counted)', 'current_zlib_memory'],
  ['MaxZlibMemUsage', LIMIT, absent, 'Limit on memory for zlib', 'max_zlib_memory'],
  ['Tasks', GAUGE, ({ survey }) => survey.sessions + survey.streams, 'Sessions and streams', 'current_tasks'],
  ['Run_queue', GAUGE, none, 'Tasks that wait for the CPU (not counted)', 'current_run_queue'],
  ['Idle_pct', AVERAGE, ({ survey }) => Math.round(100 * survey.idleness), 'Percentage of the time spent waiting for work', 'idle_time_percent'],
  ['node', 'COS:str', ({ runtime }) => runtime.unit(Identity).node, 'Name of this node'],
  ['description', 'COS:str', ({ runtime }) => runtime.unit(Identity).description || undefined, 'Description of this node'],
  ['Stopping', GAUGE, ({ runtime }) => Number(runtime.stopping), '1 in a soft stop', 'stopping'],
  ['Jobs', GAUGE, (process) => listeners(process) + process.survey.sessions, 'Listeners and sessions', 'jobs'],
  ['Unstoppable Jobs', GAUGE, none, 'Jobs that a soft stop does not wait for', 'unstoppable_jobs'],
  ['Listeners', GAUGE, listeners, 'Listening sockets', 'listeners'],
  ['ActivePeers', GAUGE, figure('activePeers'), 'Connections with peers, open or opening', 'active_peers'],
  ['ConnectedPeers', GAUGE, figure('connectedPeers'), 'Peers that have completed their greeting', 'connected_peers'],
  ['DroppedLogs', GAUGE, ({ runtime }) => runtime.unit(Sinks).dropped.value, 'Log lines that could not be sent', 'dropped_logs_total'],
  ['BusyPolling', GAUGE, none, '1 if the process never sleeps', 'busy_polling_enabled'],
  ['FailedResolutions', GAUGE, figure('failedResolutions'), 'Failed DNS resolutions', 'failed_resolutions'],
  ['TotalBytesOut', LARGE_GAUGE, total(Count.BytesOut), 'Bytes forwarded either way, by streams that have ended', 'bytes_out_total'],
  ['TotalSplicdedBytesOut', LARGE_GAUGE, none, 'Bytes forwarded by splicing (not counted apart)', 'spliced_bytes_out_total'],
  ['BytesOutRate', 'MRP:u64', rate(Rate.BytesOut), 'Bytes of the streams that ended in the last second', 'bytes_out_rate'],
  ['DebugCommandsIssued', GAUGE, none, 'Debugging commands run'],
  ['CumRecvLogs', SMALL_COUNTER, figure('receivedLogs'), 'Log messages received for forwarding', 'recv_logs_total'],
  ['Build info', PRODUCT, () => REFERENCE.version, 'The version, as a label', 'build_info'],
  ['Memmax_bytes', LIMIT, none, 'Memory limit in bytes', 'max_memory_bytes'],
  ['PoolAlloc_bytes', LARGE_GAUGE, ({ survey }) => allocatedBytes(survey.pools), 'Bytes held by pools', 'pool_allocated_bytes'],
  ['PoolUsed_bytes', LARGE_GAUGE, ({ survey }) => usedBytes(survey.pools), 'Bytes of pools in use', 'pool_used_bytes'],
  ['Start_time_sec', DURATION, ({ runtime }) => clock.date(runtime.startedAt) / 1000, 'The start, in seconds since 1970', 'start_time_seconds'],
  ['Tainted', 'SGP:str', () => '0', 'Marks left by debugging commands'],
  ['Engine', PRODUCT, () => 'haproxyctl', 'The program that really runs'],
  ['Engine_version', PRODUCT, () => ENGINE_VERSION, 'Its version'],
  ['Driver', PRODUCT, ({ runtime }) => runtime.driver.name, 'How it does its I/O'],
];

/** In HAProxy's order, then the engine's own. The two times in seconds have fractions, which only `float` shows. */
export const INFO_FIELDS: readonly Field<Process>[] = ENTRIES.map(([name, tags, read, description, metric]) => ({
  name,
  tags,
  read,
  description,
  metric,
}));
