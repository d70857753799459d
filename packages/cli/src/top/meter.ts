import { type Row, textOf } from '../output/rows.ts';

export type Kind = 'frontend' | 'backend' | 'server';

/** A frontend, backend or server as last seen, with rates for each second since the look before. */
export interface Reading {
  /** Unique, since a `listen` section is a frontend and a backend of one name. */
  id: string;
  kind: Kind;
  /** `app`, or `app/web1`. */
  path: string;
  name: string;
  stat: Row;
  requests: number;
  errors: number;
  bytesIn: number;
  bytesOut: number;
  /** `requests` over time, oldest first. */
  trend: number[];
}

const TREND_LENGTH = 120;
/** By the `type` column. The fourth type is a listener, which its frontend already counts. */
const KINDS: (Kind | undefined)[] = ['frontend', 'backend', 'server'];

const count = (stat: Row, column: string): number => (typeof stat[column] === 'number' ? stat[column] : 0);
/** A TCP proxy has no requests, so its sessions stand in. */
const requestsOf = (stat: Row): number => count(stat, 'req_tot') || count(stat, 'stot');
const errorsOf = (stat: Row): number =>
  stat.mode === 'http' ? count(stat, 'hrsp_5xx') : count(stat, 'econ') + count(stat, 'eresp');

function read(stat: Row, kind: Kind, earlier: Map<string, Reading>, seconds: number): Reading {
  const name = textOf(kind === 'server' ? stat.svname : stat.pxname);
  const path = kind === 'server' ? `${stat.pxname}/${name}` : name;
  const id = `${kind} ${path}`;
  const before = earlier.get(id);
  // A counter that went down was reset, by a reload or by `clear counters`, and says nothing of this interval.
  const rate = (total: (row: Row) => number): number | undefined =>
    before && total(stat) >= total(before.stat) ? (total(stat) - total(before.stat)) / seconds : undefined;
  const requests = rate(requestsOf) ?? (count(stat, 'req_rate') || count(stat, 'rate'));
  return {
    id,
    kind,
    path,
    name,
    stat,
    requests,
    errors: rate(errorsOf) ?? 0,
    bytesIn: rate((row) => count(row, 'bin')) ?? 0,
    bytesOut: rate((row) => count(row, 'bout')) ?? 0,
    trend: [...(before?.trend.slice(1 - TREND_LENGTH) ?? []), requests],
  };
}

/** Turns the rows of `show stat` into readings: the frontends, then each backend above its servers. */
export function measure(stats: Row[], previous: Reading[], seconds: number): Reading[] {
  const earlier = new Map(previous.map((reading) => [reading.id, reading]));
  const frontends: Reading[] = [];
  const backends = new Map<unknown, Reading[]>();
  for (const stat of stats) {
    const kind = KINDS[count(stat, 'type')];
    if (!kind) continue;
    const reading = read(stat, kind, earlier, seconds);
    const group = backends.get(stat.pxname) ?? [];
    if (kind === 'frontend') frontends.push(reading);
    else if (kind === 'backend') backends.set(stat.pxname, [reading, ...group]);
    else {
      group.push(reading);
      backends.set(stat.pxname, group);
    }
  }
  return [...frontends, ...[...backends.values()].flat()];
}

/** The readings whose name or state holds every word of the filter. A server keeps its backend above it. */
export function filterReadings(readings: Reading[], filter: string): Reading[] {
  const words = filter.toLowerCase().split(' ');
  const matches = ({ path, stat }: Reading): boolean =>
    words.every((word) => `${path} ${stat.status}`.toLowerCase().includes(word));
  const homes = new Set(readings.filter((one) => one.kind === 'server' && matches(one)).map(({ stat }) => stat.pxname));
  return readings.filter((one) => matches(one) || (one.kind === 'backend' && homes.has(one.name)));
}
