import type { Tally, UnreadableLine } from '../scanner.ts';
import type { Histogram } from './histogram.ts';
import type { TopList } from './top-list.ts';
import { TIMERS, type Totals } from './totals.ts';

export const PERCENTILES = [50, 90, 95, 99] as const;

export interface TimerSummary
  extends Record<`p${(typeof PERCENTILES)[number]}` | 'count' | 'min' | 'mean' | 'max', number> {
  histogram: { from: number; below: number; count: number }[];
}

export type Ranked<Key extends string> = Record<Key, string> & {
  count: number;
  /** Statuses from 500 up. */
  errors: number;
  mean_time_response: number | null;
};

/** The JSON of `log stats`. */
export interface Summary {
  lines: number;
  requests: number;
  truncated: number;
  unreadable: number;
  unreadable_lines: UnreadableLine[];
  bytes_read: number;
  status: Record<string, number>;
  termination_state: Record<string, number>;
  events: Record<string, number>;
  timers: Record<string, TimerSummary>;
  servers: Ranked<'server'>[];
  paths: Ranked<'path'>[];
  clients: Ranked<'client_ip'>[];
  /** A sentence on each figure that is not exact. */
  approximate: string[];
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

function timerSummary(timer: Histogram): TimerSummary {
  const [min, p50, p90, p95, p99] = [0, ...PERCENTILES].map((percent) => timer.percentile(percent));
  const { count, sum, max } = timer;
  return { count, min, mean: rounded(sum / count), p50, p90, p95, p99, max, histogram: timer.ranges() };
}

function ranked<Key extends string>(list: TopList, name: Key, limit: number): Ranked<Key>[] {
  return list.top(limit).map(({ key, count, errors, meanTime }) => ({
    ...({ [name]: key } as Record<Key, string>),
    count,
    errors,
    mean_time_response: meanTime === null ? null : rounded(meanTime),
  }));
}

function approximations({ terminations, servers, paths, clients, provisional, timers }: Totals): string[] {
  const lists = Object.entries({ 'termination codes': terminations, servers, paths, clients });
  const slow = timers.some((timer) => !timer.isExact);
  return [
    ...lists
      .filter(([, list]) => list.shortfall > 0)
      .map(
        ([name, list]) =>
          `There were too many ${name} to keep them all: each count may be too low by up to ${list.shortfall}.`,
      ),
    ...(slow ? ['In percentiles and histograms, times above 65 s may be too low by up to 0.1%.'] : []),
    ...(provisional > 0
      ? [
          `${provisional} of the lines were logged before their end (option logasap): their sizes and total times are too low.`,
        ]
      : []),
  ];
}

export function summarise(totals: Totals, tally: Tally, top: number): Summary {
  const statuses = [...totals.statuses.entries()].filter(([, count]) => count > 0);
  const timers = Object.fromEntries(
    totals.timers.flatMap((timer, index) => (timer.count > 0 ? [[TIMERS[index], timerSummary(timer)]] : [])),
  );
  return {
    lines: tally.lines,
    requests: totals.requests,
    truncated: totals.truncated,
    unreadable: tally.unreadable,
    unreadable_lines: tally.unreadableLines,
    bytes_read: totals.bytes,
    status: Object.fromEntries(statuses.map(([index, count]) => [index - 1, count])),
    termination_state: Object.fromEntries(
      totals.terminations.top(Number.POSITIVE_INFINITY).map(({ key, count }) => [key, count]),
    ),
    events: Object.fromEntries([...totals.events].sort()),
    timers,
    servers: ranked(totals.servers, 'server', top),
    paths: ranked(totals.paths, 'path', top),
    clients: ranked(totals.clients, 'client_ip', top),
    approximate: approximations(totals),
  };
}
