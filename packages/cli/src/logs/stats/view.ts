import { explainTermination, TAGS } from '@haproxyctl/logfmt';
import type { Paint } from '../../output/colour.ts';
import { printable } from '../../output/escape.ts';
import type { Row } from '../../output/rows.ts';
import { type Column, formatTable } from '../../output/table.ts';
import { formatBytes, formatDuration, quantity } from '../../output/units.ts';
import { PERCENTILES, type Summary } from './summary.ts';

const BAR_WIDTH = 30;
/** The histogram is drawn for the first of these that the log has. */
const MAIN_TIMERS = ['time_active', 'time_total', 'time_user', 'time_response'];

function timerTitle(name: string): string {
  return `${name} (%${TAGS.find((tag) => tag.field === name)?.name})`;
}

function headline({ requests, lines, bytes_read, truncated, unreadable }: Summary): string {
  const parts = [`${quantity(requests, 'request')} in ${quantity(lines, 'line')}`];
  if (bytes_read > 0) parts.push(`${formatBytes(bytes_read)} sent`);
  if (truncated > 0) parts.push(`${truncated} truncated`);
  if (unreadable > 0) parts.push(`${unreadable} unreadable`);
  return parts.join(', ');
}

function histogramLines({ timers }: Summary, paint: Paint): string[] {
  const name = MAIN_TIMERS.find((candidate) => timers[candidate]) ?? Object.keys(timers)[0];
  if (!name) return [];
  const ranges = timers[name].histogram;
  const most = Math.max(...ranges.map((range) => range.count));
  const rows = ranges.map(({ below, count }) => ({ [name]: `under ${formatDuration(below)}`, count }));
  const [header, ...lines] = formatTable(rows, { paint });
  const bar = (count: number): string => paint.cyan('█'.repeat(Math.ceil((BAR_WIDTH * count) / most)));
  return ['', header, ...lines.map((line, index) => `${line}  ${bar(ranges[index].count)}`.trimEnd())];
}

/** The report for people: one small table a subject, leaving out those that the format does not give. */
export function summaryLines(summary: Summary, paint: Paint, width?: number): string[] {
  const table = (rows: Row[], columns: (Column | string)[]): string[] =>
    rows.length === 0 ? [] : ['', ...formatTable(rows, { columns, paint, width })];
  const counted = (counts: Record<string, number>): Row[] =>
    Object.entries(counts).map(([key, count]) => ({
      key,
      count,
      share: `${((100 * count) / summary.requests).toFixed(1)}%`.padStart(6),
      meaning: explainTermination(key),
    }));
  const ranking = (name: string): (Column | string)[] => [
    name,
    'count',
    { name: 'errors', title: '5xx' },
    { name: 'mean_time_response', title: 'mean %Tr', unit: 'milliseconds' },
  ];
  const timers = Object.entries(summary.timers).map(([name, timer]) => ({ ...timer, name: timerTitle(name) }));
  return [
    paint.bold(headline(summary)),
    ...table(counted(summary.status), [{ name: 'key', title: 'status' }, 'count', 'share']),
    ...table(counted(summary.termination_state), [{ name: 'key', title: 'ending' }, 'count', 'share', 'meaning']),
    ...table(timers, [
      { name: 'name', title: 'milliseconds' },
      'count',
      'mean',
      ...PERCENTILES.map((percent) => `p${percent}`),
      'max',
    ]),
    ...histogramLines(summary, paint),
    ...table(summary.servers, ranking('server')),
    ...table(summary.paths, ranking('path')),
    ...table(summary.clients, ranking('client_ip')),
    ...table(counted(summary.events), [{ name: 'key', title: 'event' }, 'count']),
    ...summary.approximate.flatMap((remark, index) => [
      ...(index === 0 ? [''] : []),
      `Approximate: ${printable(remark)}`,
    ]),
  ];
}
