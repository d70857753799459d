import type { Listener } from '../../state/listener.ts';
import { FrontendState, type Proxy } from '../../state/proxy.ts';
import { Admin, Health, type Server } from '../../state/server.ts';
import type { Row, View } from './rows.ts';

export const SERVER_CONDITIONS = ['DOWN', 'UP', 'MAINT', 'DRAIN', 'NOLB'] as const;
export type ServerCondition = (typeof SERVER_CONDITIONS)[number];

const FRONTEND_STATUSES = {
  [FrontendState.Open]: 'OPEN',
  [FrontendState.Paused]: 'PAUSED',
  [FrontendState.Stopped]: 'STOP',
};

export function conditionOf(server: Server): ServerCondition {
  const { health } = server.state;
  if (server.inMaintenance) return 'MAINT';
  if (health === Health.Stopped) return 'DOWN';
  if (health === Health.Stopping) return 'NOLB';
  return server.draining ? 'DRAIN' : 'UP';
}

/** The server whose checks decide for this one. */
export const judgeOf = (server: Server): Server => (server.tracked ? judgeOf(server.tracked) : server);

/** The condition, with how far the checks have come towards the opposite one, as in `UP 2/3`. */
function serverStatus(server: Server): string {
  const condition = conditionOf(server);
  const { check, agent } = judgeOf(server);
  const { admin } = server.state;
  if (condition === 'MAINT') {
    if (admin & Admin.InheritedMaintenance) return `MAINT (via ${server.tracked?.fullName})`;
    return admin & Admin.Unresolved ? 'MAINT (resolution)' : 'MAINT';
  }
  if (condition === 'DOWN') {
    if (agent?.enabled && agent.health === 0) return 'DOWN (agent)';
    return check?.enabled && check.health > 0 ? `DOWN ${check.health}/${check.rise}` : 'DOWN';
  }
  if (condition === 'DRAIN' && agent?.enabled) return 'DRAIN (agent)';
  if (!check?.enabled) return condition === 'UP' ? 'no check' : condition;
  return check.health < check.fullHealth ? `${condition} ${check.health - check.rise + 1}/${check.fall}` : condition;
}

/** Where servers are hidden, it says how many there are. */
function backendStatus({ servers, backend }: Proxy, { hidesDown, hidesMaintenance }: View): string {
  const status = servers.length === 0 || backend.servers.usable.length > 0 ? 'UP' : 'DOWN';
  if (!hidesDown && !hidesMaintenance) return status;
  return `${status} (${servers.filter((server) => server.up).length}/${servers.length})`;
}

function listenerStatus({ counters, maxConnections, proxy }: Listener): string {
  if (maxConnections > 0 && counters.current.value >= maxConnections) return 'FULL';
  const waits = [
    proxy.frontendCounters.current.value >= proxy.maxConnections.value,
    proxy.runtime.counters.current.value >= proxy.runtime.maxConnections.value,
  ];
  return waits.includes(true) ? 'WAITING' : 'OPEN';
}

export function statusOf({ kind, proxy, server, listener, view }: Row): string {
  if (server) return serverStatus(server);
  if (listener) return listenerStatus(listener);
  return kind === 'Backend'
    ? backendStatus(proxy, view)
    : FRONTEND_STATUSES[proxy.frontendState.value as FrontendState];
}
