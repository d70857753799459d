import type { LogRecord } from './record.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH_NUMBERS = new Map(MONTHS.map((name, index) => [name, String(index + 1).padStart(2, '0')]));
/** A log from another time zone may be this far ahead of the clock. */
const LEEWAY = 2 * 86_400_000;

/** `06/Feb/2026:12:14:14.655` or `06/Feb/2026:12:14:14 +0100` as ISO 8601. It has a zone only if the log gave one. */
export function isoOfLogDate(text: string): string | null {
  const month = MONTH_NUMBERS.get(text.slice(3, 6));
  if (!month) return null;
  const tail = text[20] === '.' ? text.slice(20) : `${text.slice(21, 24)}:${text.slice(24)}`;
  return `${text.slice(7, 11)}-${month}-${text.slice(0, 2)}T${text.slice(12, 20)}${tail}`;
}

/** A syslog stamp as ISO 8601. `Feb  6 12:14:14` names no year, so it gets the latest one that puts it before `now`. */
export function isoOfSyslogDate(text: string, now: number): string {
  const month = MONTH_NUMBERS.get(text.slice(0, 3));
  if (!month) return text.replace(/([+-]\d\d)(\d\d)$/, '$1:$2');
  const rest = `-${month}-${text.slice(4, 6).replace(' ', '0')}T${text.slice(7)}`;
  const year = new Date(now + LEEWAY).getFullYear();
  return (Date.parse(year + rest) > now + LEEWAY ? year - 1 : year) + rest;
}

/** Where `time` comes from, best first. */
export const TIME_SOURCES = [
  'request_date',
  'request_date_local',
  'request_date_gmt',
  'accept_date',
  'accept_date_local',
  'accept_date_gmt',
  'timestamp',
];

export function timeOf(record: LogRecord, source: string): string | undefined {
  const value = record[source];
  const milliseconds = typeof record.milliseconds === 'number' ? record.milliseconds : undefined;
  if (typeof value === 'number') {
    const date = new Date(value * 1000 + (milliseconds ?? 0));
    return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
  }
  if (typeof value !== 'string') return undefined;
  // `%ms` belongs to the accept date, which on a kept-alive connection is not the request's.
  if (milliseconds === undefined || value[19] === '.' || !source.startsWith('accept')) return value;
  return `${value.slice(0, 19)}.${String(milliseconds).padStart(3, '0')}${value.slice(19)}`;
}
