import { LogColumn, type LogReader } from '@haproxyctl/logfmt';
import type { Consumer } from '../scanner.ts';
import { FLOAT_ZERO } from './float-zero.ts';
import { Histogram, type HistogramData } from './histogram.ts';
import { TopList, type TopListData } from './top-list.ts';

/** In the order in which a request meets them. */
export const TIMERS = [
  'time_handshake',
  'time_idle',
  'time_request',
  'time_until_request',
  'time_queue',
  'time_connect',
  'time_response',
  'time_data',
  'time_active',
  'time_user',
  'time_total',
] as const;

const LISTS = ['terminations', 'servers', 'paths', 'clients'] as const;
const SUMS = ['requests', 'truncated', 'bytes', 'provisional'] as const;
const STATUS_LIMIT = 1000;
const SLASH = 0x2f;
const MOST_EVENT_KINDS = 100;

interface Timer {
  readonly column: LogColumn;
  readonly histogram: Histogram;
  readonly isResponseTime: boolean;
}

/** What a thread sends back. */
export interface TotalsData extends Record<(typeof SUMS)[number], number>, Record<(typeof LISTS)[number], TopListData> {
  /** Counts by status plus one, since a status may be -1. */
  readonly statuses: Float64Array;
  readonly timers: readonly HistogramData[];
  readonly events: Map<string, number>;
}

/** The figures of `log stats`, in memory that does not grow with the log. */
export class Totals implements TotalsData, Consumer {
  requests = 0;
  truncated = 0;
  bytes = FLOAT_ZERO;
  /** Lines logged before their end, under `option logasap`. */
  provisional = 0;
  readonly statuses = new Float64Array(STATUS_LIMIT + 1);
  readonly timers = TIMERS.map(() => new Histogram());
  readonly events = new Map<string, number>();
  readonly terminations = new TopList(2 ** 12);
  readonly servers = new TopList(2 ** 14);
  readonly paths = new TopList();
  readonly clients = new TopList();
  readonly #columns: Record<'status' | 'bytes' | 'termination' | 'backend' | 'server' | 'path' | 'client', LogColumn>;
  readonly #timers: Timer[];
  /** Those that the format of the last line has. */
  #liveTimers: Timer[];
  #layout: LogReader['layout'];
  readonly #joined = new Uint8Array(1024);

  constructor(reader: LogReader) {
    const column = (key: string): LogColumn => new LogColumn(reader, key);
    this.#columns = {
      status: column('status'),
      bytes: column('bytes_read'),
      termination: column('termination_state'),
      backend: column('backend'),
      server: column('server'),
      path: column('path'),
      client: column('client_ip'),
    };
    this.#timers = TIMERS.map((name, index) => ({
      column: column(name),
      histogram: this.timers[index],
      isResponseTime: name === 'time_response',
    }));
    this.#liveTimers = this.#timers;
  }

  traffic(reader: LogReader): void {
    const columns = this.#columns;
    this.requests++;
    if (reader.cut) this.truncated++;

    if (reader.layout !== this.#layout) {
      this.#layout = reader.layout;
      this.#liveTimers = this.#timers.filter(({ column }) => column.exists());
    }
    let responseTime = Number.NaN;
    let provisional = false;
    for (const { column, histogram, isResponseTime } of this.#liveTimers) {
      const value = column.number();
      // -1 means that the request never got that far.
      if (!(value >= 0)) continue;
      histogram.add(value);
      provisional ||= column.marked;
      if (isResponseTime) responseTime = value;
    }
    const bytes = columns.bytes.number();
    if (bytes >= 0) this.bytes += bytes;
    if (provisional || (bytes >= 0 && columns.bytes.marked)) this.provisional++;

    const status = columns.status.number();
    if (status >= -1 && status < STATUS_LIMIT) this.statuses[status + 1]++;
    const failed = status >= 500;
    count(this.terminations, columns.termination, failed, responseTime);
    count(this.paths, columns.path, failed, responseTime);
    count(this.clients, columns.client, failed, responseTime);
    this.#countServer(failed, responseTime);
  }

  event(reader: LogReader): void {
    this.#addEvents(String(reader.record().event), 1);
  }

  settle(): void {
    for (const name of LISTS) this[name].settle();
  }

  merge(other: TotalsData): void {
    for (const name of SUMS) this[name] += other[name];
    for (const name of LISTS) this[name].merge(other[name]);
    for (const [index, count] of other.statuses.entries()) this.statuses[index] += count;
    for (const [index, timer] of other.timers.entries()) this.timers[index].merge(timer);
    for (const [kind, count] of other.events) this.#addEvents(kind, count);
  }

  /** JSON input may name any kind, so their number is bounded too. */
  #addEvents(kind: string, count: number): void {
    const key = this.events.has(kind) || this.events.size < MOST_EVENT_KINDS ? kind : 'other';
    this.events.set(key, (this.events.get(key) ?? 0) + count);
  }

  /** A server's name means something only together with its backend's. */
  #countServer(failed: boolean, time: number): void {
    const { backend, server } = this.#columns;
    if (!server.locate()) return;
    const { bytes, start, end } = server;
    if (!backend.locate()) this.servers.add(bytes, start, end, failed, time);
    else if (backend.bytes === bytes && backend.end + 1 === start && bytes[backend.end] === SLASH) {
      this.servers.add(bytes, backend.start, end, failed, time);
    } else {
      const joined = this.#joined;
      let length = 0;
      for (let at = backend.start; at < backend.end; at++) joined[length++] = backend.bytes[at];
      joined[length++] = SLASH;
      for (let at = start; at < end; at++) joined[length++] = bytes[at];
      this.servers.add(joined, 0, Math.min(length, joined.length), failed, time);
      this.servers.settle();
    }
  }
}

function count(list: TopList, column: LogColumn, failed: boolean, time: number): void {
  if (column.locate()) list.add(column.bytes, column.start, column.end, failed, time);
}
