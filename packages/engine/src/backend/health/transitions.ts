/** A server's state machine. All of it runs in the main thread; other threads go through ServerActions. */

import { clock } from '../../io/clock.ts';
import { reportFault } from '../../io/faults.ts';
import { Count } from '../../state/counters.ts';
import { LogLevel } from '../../state/logger.ts';
import { Admin, Health, MAINTENANCE, type Server, type ServerState } from '../../state/server.ts';
import { Cause } from '../../state/termination.ts';
import { announce, reviewBackend, settleQueues } from './announcements.ts';
import { ServerStreams } from './server-streams.ts';
import { WarmUp } from './warm-up.ts';

/** They end after the change has been announced, with the count of those that it found. */
function endStreams(server: Server, cause: Cause): void {
  queueMicrotask(() => server.proxy.runtime.unit(ServerStreams).end(server, cause).catch(reportFault));
}

function setHealth(server: Server, health: Health): void {
  const previous = server.state.health;
  if (health === previous) return;
  if (health === Health.Stopped) server.counters.add(Count.DownTransitions);
  server.update({ health, downTime: server.downTime, changedAt: clock.now });
  if (server.slowStart > 0) server.unit(WarmUp).follow();
  if (health === Health.Stopped && server.endsStreamsWhenDown) endStreams(server, Cause.ServerDown);
  if (server.usable && !server.backup && server.endsBackupStreamsWhenUp) {
    for (const other of server.proxy.servers) if (other.backup) endStreams(other, Cause.ActiveServerUp);
  }
}

const upHealth = (server: Server): Health => (server.slowStart > 0 ? Health.Starting : Health.Running);
const via = ({ tracked }: Server): string => (tracked ? ` via ${tracked.fullName}` : '');
const upOrDown = ({ state }: Server): string => (state.health === Health.Stopped ? 'DOWN' : 'UP');

/** A server that was taking no new clients was expected to go. */
function gravityOfLoss(server: Server, previous: Health): LogLevel {
  return previous === Health.Stopping || server.draining ? LogLevel.Notice : LogLevel.Alert;
}

const MARKS = { up: 'UP', stopping: 'stopping', down: 'DOWN' };
export type Mark = keyof typeof MARKS;

/** Moves a server, and those that track it. `why` follows the new state in the message, with its own punctuation. */
export function mark(server: Server, wanted: Mark, why: string): void {
  const previous = server.state.health;
  const health = { up: upHealth(server), stopping: Health.Stopping, down: Health.Stopped }[wanted];
  if (server.inMaintenance || health === previous || (wanted === 'up' && previous === Health.Running)) return;
  setHealth(server, health);
  const level = wanted === 'down' ? gravityOfLoss(server, previous) : LogLevel.Notice;
  announce(server, `is ${MARKS[wanted]}${why}. ${settleQueues(server)}`, level);
  reportDrain(server, server.draining);
  reviewBackend(server.proxy);
  for (const tracker of server.trackers) mark(tracker, wanted, via(tracker));
}

/** Whether its check, its agent and the server that it tracks all let it be up. */
export function mayBeUp({ check, agent, tracked }: Server): boolean {
  return !check?.objects && !agent?.objects && tracked?.state.health !== Health.Stopped;
}

function enterMaintenance(server: Server, flag: Admin, cause: string | undefined): void {
  const { health } = server.state;
  const why = `${cause ? ` (${cause})` : ''}${flag === Admin.ForcedMaintenance ? '' : via(server)}`;
  if (server.check?.enabled) server.check.update({ health: 0 });
  setHealth(server, Health.Stopped);
  const summary = settleQueues(server);
  if (health === Health.Stopped) announce(server, `was DOWN and now enters maintenance${why}.`);
  else announce(server, `is going DOWN for maintenance${why}. ${summary}`, gravityOfLoss(server, health));
}

function leaveMaintenance(server: Server, flag: Admin): void {
  const { check, tracked } = server;
  // One failed check is then enough to take it down again.
  if (check?.enabled) check.update({ health: check.rise });
  if (mayBeUp(server))
    setHealth(server, tracked?.state.health === Health.Stopping ? Health.Stopping : upHealth(server));
  settleQueues(server);
  const state = `is ${upOrDown(server)}/${server.draining ? 'DRAIN' : 'READY'}`;
  if (flag === Admin.Unresolved) announce(server, `('${server.hostname}') ${state} (resolves again).`);
  else announce(server, `${state} (leaving ${flag === Admin.ForcedMaintenance ? 'forced ' : ''}maintenance).`);
}

function staysInMaintenance(server: Server, flag: Admin): string {
  if (flag === Admin.ForcedMaintenance)
    return `is leaving forced maintenance but remains in maintenance${via(server)}.`;
  if (flag === Admin.Unresolved) return `('${server.hostname}') resolves again but remains in maintenance.`;
  return 'remains in forced maintenance.';
}

/** Follows every change that leaves a server out of maintenance. */
function reportDrain(server: Server, wasDraining: boolean): void {
  const forced = (server.state.admin & Admin.ForcedDrain) !== 0;
  if (server.draining !== wasDraining) {
    server.update({ downTime: server.downTime, changedAt: clock.now });
    const summary = settleQueues(server);
    if (wasDraining) announce(server, `is ${upOrDown(server)} (leaving forced drain).`);
    else announce(server, `enters drain state${forced ? '' : via(server)}. ${summary}`);
  } else if (wasDraining) {
    announce(
      server,
      forced ? 'remains in forced drain mode.' : `is leaving forced drain but remains in drain mode${via(server)}.`,
    );
  }
}

/** Sets or clears one reason for maintenance or drain. Those that track the server follow its overall state. */
export function setAdminFlag(server: Server, flag: Admin, on: boolean, cause?: string): void {
  const { inMaintenance, draining, state } = server;
  if (((state.admin & flag) !== 0) === on) return;
  server.update({ admin: state.admin ^ flag });
  if (!inMaintenance && server.inMaintenance) enterMaintenance(server, flag, cause);
  else if (inMaintenance && !server.inMaintenance) leaveMaintenance(server, flag);
  else if (!on && flag & MAINTENANCE) announce(server, staysInMaintenance(server, flag));
  if (!server.inMaintenance) reportDrain(server, draining);
  reviewBackend(server.proxy);
  for (const tracker of server.trackers) {
    setAdminFlag(tracker, Admin.InheritedMaintenance, server.inMaintenance, cause);
    setAdminFlag(tracker, Admin.InheritedDrain, server.draining);
  }
}

export type AdminState = 'ready' | 'drain' | 'maint';

export function setAdminState(server: Server, state: AdminState): void {
  if (state === 'maint') setAdminFlag(server, Admin.ForcedMaintenance, true);
  setAdminFlag(server, Admin.ForcedDrain, state === 'drain');
  setAdminFlag(server, Admin.ForcedMaintenance, state === 'maint');
}

/** Changes a weight, a limit or an address, and lets the queues follow. */
export function adjust(server: Server, change: Partial<ServerState>): void {
  server.update(change);
  server.proxy.backend.slots.review(server.proxy);
  reviewBackend(server.proxy);
}
