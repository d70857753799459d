import { explainTermination, type LogRecord } from '@haproxyctl/logfmt';
import type { Paint } from '../output/colour.ts';
import { printable } from '../output/escape.ts';
import { textOf } from '../output/rows.ts';
import { formatBytes, formatDuration } from '../output/units.ts';

function statusColour(status: number): 'green' | 'cyan' | 'yellow' | 'red' {
  if (status < 100 || status >= 500) return 'red';
  return status < 300 ? 'green' : status < 400 ? 'cyan' : 'yellow';
}

function show(value: unknown): string {
  return printable(textOf(value));
}

/** The time of day as it was logged. */
function clockOf({ time }: LogRecord): string {
  return /T(\d\d:\d\d:\d\d(?:\.\d{3})?)/.exec(show(time))?.[1] ?? '';
}

function eventLine(record: LogRecord, paint: Paint): string {
  const isBad = record.state === 'DOWN' || record.event === 'no_server' || record.event === 'connection_error';
  return paint[isBad ? 'red' : record.state === 'UP' ? 'green' : 'yellow'](show(record.message));
}

function trafficParts(record: LogRecord, paint: Paint): string[] {
  const { status, termination_state: code } = record;
  const amount = (key: string, format: (value: number) => string): string => {
    const value = record[key];
    return typeof value === 'number' && value >= 0 ? (record.marked?.includes(key) ? '+' : '') + format(value) : '';
  };
  const target = record.uri ?? record.uri_without_query ?? record.path ?? record.request;
  const way = [record.frontend, [record.backend, record.server].filter(Boolean).join('/')];
  return [
    show(record.client_ip),
    typeof status === 'number' ? paint[statusColour(status)](status) : '',
    paint.bold(show([record.method, target].filter(Boolean))),
    show(way.filter(Boolean).join(' > ')),
    amount('time_active', formatDuration) || amount('time_total', formatDuration),
    amount('bytes_read', formatBytes),
    show(code).startsWith('--') ? '' : paint[show(code)[0] === 'L' ? 'dim' : 'red'](explained(show(code))),
  ];
}

function explained(code: string): string {
  const words = explainTermination(code);
  return words ? `${code} ${words}` : code;
}

/** Fields that the line shows in its own way, or that are in every standard format and would drown the rest. */
const STANDARD_FIELD =
  /^(time|client_|(frontend|backend|server)($|_connections|_queue)|status$|method$|uri|path$|query$|http_version$|request($|_date)|accept_date|milliseconds$|bytes_read$|termination_state$|process_connections$|marked$|truncated$|hostname$|pid$|level$|tls$|fc_err$|ssl_(fc|c)_)/;

/** One record as a line for people: the essentials, then whatever the format adds as `name=value`. */
export function tailLine(record: LogRecord, paint: Paint): string {
  const clock = paint.dim(clockOf(record));
  if (record.event) return [clock, eventLine(record, paint)].filter(Boolean).join('  ');
  const others = Object.entries(record)
    .filter(
      ([key, value]) => !STANDARD_FIELD.test(key) && show(value).trim() !== '' && !(key === 'retries' && value === 0),
    )
    .map(([key, value]) => `${printable(key)}=${show(value)}`);
  const cut = record.truncated ? paint.yellow('(truncated)') : '';
  return [clock, ...trafficParts(record, paint), paint.dim(others.join(' ')), cut].filter(Boolean).join('  ');
}
