// How the columns of `show stat` get their figures.
import type { Scope } from '../../config/model.ts';
import { clock } from '../../io/clock.ts';
import { BackendUptime } from '../../state/backend-uptime.ts';
import { type CheckState, CheckStatus } from '../../state/check-state.ts';
import { Count, type Duration, type Open, type Rate } from '../../state/counters.ts';
import { Health, type Server } from '../../state/server.ts';
import { type Figure, seconds } from './field.ts';
import type { Row } from './rows.ts';
import { judgeOf } from './status.ts';
import type { IdleCount } from './survey.ts';

export type Read = (row: Row) => Figure;

export const total =
  (count: Count): Read =>
  ({ counters }) =>
    counters.total(count);
export const open =
  (which: Open): Read =>
  ({ counters }) =>
    counters.open(which);
export const rate =
  (which: Rate): Read =>
  ({ counters }) =>
    counters.rate(which);
export const peakRate =
  (which: Rate): Read =>
  ({ counters }) =>
    counters.peakRate(which);
export const average =
  (duration: Duration): Read =>
  ({ counters }) =>
    counters.average(duration);
export const longest =
  (duration: Duration): Read =>
  ({ counters }) =>
    counters.peakDuration(duration);

export const inHttp =
  (read: Read): Read =>
  (row) =>
    row.proxy.mode === 'http' ? read(row) : undefined;
export const asLegend =
  (read: Read): Read =>
  (row) =>
    row.view.legends ? read(row) : undefined;
export const ifChecked =
  (read: Read): Read =>
  (row) =>
    row.server && !row.server.check ? undefined : read(row);
export const ofServer =
  (read: (server: Server) => Figure): Read =>
  ({ server }) =>
    server && read(server);

/** Only while the check runs: not after `disable health`, and not in maintenance. */
export const ofCheck = (which: 'check' | 'agent', read: (check: CheckState) => Figure): Read =>
  ofServer((server) =>
    server[which]?.enabled && (which === 'agent' || !server.inMaintenance) ? read(server[which]) : undefined,
  );

export const checkStatus = ({ running, status }: CheckState): string => `${running ? '* ' : ''}${CheckStatus[status]}`;

/** A server's own figure, or the sum over the servers that a backend is using. */
const summed =
  (read: (server: Server) => number): Read =>
  ({ server, proxy }) =>
    (server ? [server] : proxy.backend.servers.usable).reduce((sum, one) => sum + read(one), 0);

export const userWeight = summed(({ state }) => state.weight);
export const effectiveWeight = summed(({ state }) => Math.ceil(state.weight * state.warmth));

export const inRole =
  (backup: boolean): Read =>
  ({ server, proxy }) =>
    (server ? [server] : proxy.servers.filter(({ usable }) => usable)).filter((one) => one.backup === backup).length;

export const sessionLimit: Read = ({ kind, proxy, server, listener }) => {
  if (server) return server.state.maxConnections || undefined;
  if (listener) return listener.maxConnections;
  return kind === 'Frontend' ? proxy.maxConnections.value : proxy.backend.fullConnections;
};

export const sinceChange: Read = ({ server, proxy }) =>
  seconds(clock.now - (server?.state ?? proxy.unit(BackendUptime)).changedAt);

export const downTime: Read = ({ server, proxy }) =>
  proxy.servers.length > 0 ? seconds((server ?? proxy.unit(BackendUptime)).downTime) : undefined;

export const failedObservations = ofServer((server) =>
  judgeOf(server).observes ? server.counters.total(Count.FailedObservations) : undefined,
);

export const throttle = ofServer(({ state, inMaintenance }) =>
  state.health === Health.Starting && !inMaintenance ? Math.ceil(100 * state.warmth) : undefined,
);

export const address: Read = ({ server, listener }) => {
  const where = server ? server.address : listener?.socket.address;
  if (typeof where !== 'object') return undefined;
  if (!where.ip) return 'unix';
  return where.ip.family === 6 ? `[${where.ip}]:${where.port}` : `${where.ip}:${where.port}`;
};

function stated({ settings }: Scope, keyword: string): string | undefined {
  return settings.findLast((setting) => setting.keyword === keyword)?.args[0]?.text;
}

export const cookie: Read = ({ server, proxy }) => stated(server?.line ?? proxy.section, 'cookie');

export const idleLimit = ofServer(({ line }) => {
  const limit = Number(stated(line, 'pool-max-conn'));
  return limit >= 0 ? limit : undefined;
});

const idle =
  (which: keyof IdleCount) =>
  ({ server, view }: Row): number =>
    view.survey.idleConnections.get(server?.fullName ?? '')?.[which] ?? 0;

export const idleConnections = idle('size');
export const provenConnections = idle('proven');
