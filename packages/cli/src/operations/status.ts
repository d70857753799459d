import type { Paint } from '../output/colour.ts';
import { stateColour } from '../output/colour.ts';
import { printable } from '../output/escape.ts';
import { formatTable } from '../output/table.ts';
import { formatCount, formatDuration } from '../output/units.ts';
import type { Info, Stat } from '../runtime/replies/stats.ts';

export type Health = 'OK' | 'WARNING' | 'CRITICAL';

export interface Status {
  health: Health;
  problems: { health: Health; message: string }[];
  version: string;
  pid: number;
  /** In seconds. */
  uptime: number;
  connections: number;
  maxconn: number;
  frontends: { name: string; status: string; sessions: number; rate: number }[];
  backends: {
    name: string;
    status: string;
    sessions: number;
    rate: number;
    queued: number;
    up: number;
    servers: number;
  }[];
}

/** The share of a connection limit from which it is worth a warning. */
const NEARLY_FULL = 0.9;

function serverProblems(servers: Stat[]): Status['problems'] {
  // Maintenance and draining are someone's intent. Maintenance for want of an address is not.
  const failing = servers.filter(({ status }) => status.startsWith('DOWN') || status.includes('resolution'));
  return failing.map(({ pxname, svname, status, check_status: check }) => ({
    health: 'WARNING',
    message: `server ${pxname}/${svname} is ${status}${check ? ` (${check})` : ''}`,
  }));
}

function limitProblems(name: string, used: number, limit: number): Status['problems'] {
  if (!(limit > 0) || used < limit * NEARLY_FULL) return [];
  return [
    { health: used >= limit ? 'CRITICAL' : 'WARNING', message: `${name} holds ${used} of its ${limit} connections` },
  ];
}

export function assessStatus(info: Info, stats: Stat[]): Status {
  const [frontends, backends, servers] = [0, 1, 2].map((type) => stats.filter((row) => row.type === type));
  const load = ({ pxname, status, scur, rate }: Stat): Status['frontends'][number] => ({
    name: pxname,
    status,
    sessions: Number(scur),
    rate: Number(rate),
  });
  const pools = backends.map((backend) => {
    const own = servers.filter(({ pxname }) => pxname === backend.pxname);
    const up = own.filter(({ status }) => /^(?:UP|no check)/.test(status)).length;
    return { ...load(backend), queued: Number(backend.qcur), up, servers: own.length };
  });
  const [connections, maxconn] = [Number(info.CurrConns), Number(info.Maxconn)];
  const problems: Status['problems'] = [
    ...pools
      .filter((pool) => pool.servers > 0 && pool.up === 0)
      .map(({ name }) => ({ health: 'CRITICAL' as const, message: `backend ${name} has no server up` })),
    ...limitProblems('the process', connections, maxconn),
    ...frontends.flatMap(({ pxname, scur, slim }) => limitProblems(`frontend ${pxname}`, Number(scur), Number(slim))),
    ...frontends
      .filter(({ status }) => status === 'PAUSED' || status === 'STOP')
      .map(({ pxname, status }) => ({ health: 'WARNING' as const, message: `frontend ${pxname} is ${status}` })),
    ...serverProblems(servers),
  ];
  const health =
    (['CRITICAL', 'WARNING'] as const).find((level) => problems.some((problem) => problem.health === level)) ?? 'OK';
  return {
    health,
    problems,
    version: info.Version,
    pid: info.Pid,
    uptime: info.Uptime_sec,
    connections,
    maxconn,
    frontends: frontends.map(load),
    backends: pools,
  };
}

export function describeStatus(status: Status, paint: Paint, width?: number): string[] {
  const { health, version, pid, uptime, connections, maxconn, frontends, backends, problems } = status;
  const painted = (level: Health): string => paint[stateColour(level) ?? 'reset'](level);
  const rows = [
    ...frontends.map((frontend) => ({ kind: 'frontend', ...frontend })),
    ...backends.map((backend) => ({ kind: 'backend', ...backend, up: `${backend.up}/${backend.servers}` })),
  ];
  const columns = [
    'kind',
    'name',
    { name: 'status', state: true },
    { name: 'up', title: 'servers up' },
    'sessions',
    { name: 'rate', unit: 'rate' as const },
    'queued',
  ];
  return [
    `${painted(health)}: HAProxy ${printable(version)}, pid ${pid}, up ${formatDuration(uptime * 1000)}, ${formatCount(connections)} of ${formatCount(maxconn)} connections`,
    ...problems.map((problem) => `  ${painted(problem.health)}: ${printable(problem.message)}`),
    '',
    ...formatTable(rows, { columns, paint, width }),
  ];
}
