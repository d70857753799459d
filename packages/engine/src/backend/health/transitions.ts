/** A server's state machine. All of it runs in the main thread; other threads go through ServerActions. */

import { clock } from '../../io/clock.ts';
import { Count } from '../../state/counters.ts';
import { LogLevel } from '../../state/logger.ts';
import { Admin, Health, type Server, type ServerState } from '../../state/server.ts';
import { Cause } from '../../state/termination.ts';
import { announce, reviewBackend, settleQueues, titleOf } from './announcements.ts';
import { ServerStreams } from './server-streams.ts';
import { WarmUp } from './warm-up.ts';

function setHealth(server: Server, health: Health): void {
  const previous = server.state.health;
  if (health === previous) return;
  if (health === Health.Stopped) server.counters.add(Count.DownTransitions);
  server.update({ health, downTime: server.downTime, changedAt: clock.now });
  if (server.slowStart > 0) server.unit(WarmUp).follow();
  const streams = server.proxy.runtime.unit(ServerStreams);
  if (health === Health.Stopped && server.endsStreamsWhenDown) void streams.end(server, Cause.ServerDown);
  if (server.usable && !server.backup && server.endsBackupStreamsWhenUp) {
    for (const other of server.proxy.servers) if (other.backup) void streams.end(other, Cause.ActiveServerUp);
  }
}

const upHealth = (server: Server): Health => (server.slowStart > 0 ? Health.Starting : Health.Running);
const via = ({ tracked }: Server): string => (tracked ? ` via ${tracked.fullName}` : '');
const inParentheses = (cause: string | undefined): string => (cause ? ` (${cause})` : '');
const upOrDown = ({ state }: Server): string => (state.health === Health.Stopped ? 'DOWN' : 'UP');

const MARKS = { up: 'UP', stopping: 'stopping', down: 'DOWN' };
export type Mark = keyof typeof MARKS;

/** Moves a server, and those that track it. `why` follows the new state in the message, with its own punctuation. */
export function mark(server: Server, wanted: Mark, why: string): void {
  const previous = server.state.health;
  const health = { up: upHealth(server), stopping: Health.Stopping, down: Health.Stopped }[wanted];
  if (server.inMaintenance || health === previous || (wanted === 'up' && previous === Health.Running)) return;
  setHealth(server, health);
  // A server that had asked for no more clients was expected to go.
  const level = wanted === 'down' && previous !== Health.Stopping ? LogLevel.Alert : LogLevel.Notice;
  announce(server, `${titleOf(server)} is ${MARKS[wanted]}${why}. ${settleQueues(server)}`, level);
  reviewBackend(server.proxy);
  for (const tracker of server.trackers) mark(tracker, wanted, via(tracker));
}

/** Whether its check, its agent and the server that it tracks all let it be up. */
export function mayBeUp({ check, agent, tracked }: Server): boolean {
  return !check?.objects && !agent?.objects && tracked?.state.health !== Health.Stopped;
}

function enterMaintenance(server: Server, cause: string | undefined): void {
  const previous = server.state.health;
  if (server.check?.enabled) server.check.update({ health: 0 });
  setHealth(server, Health.Stopped);
  const summary = settleQueues(server);
  if (previous === Health.Stopped) {
    announce(server, `${titleOf(server)} was DOWN and now enters maintenance${inParentheses(cause)}.`);
  } else {
    const level = previous === Health.Stopping ? LogLevel.Notice : LogLevel.Alert;
    announce(server, `${titleOf(server)} is going DOWN for maintenance${inParentheses(cause)}. ${summary}`, level);
  }
}

function leaveMaintenance(server: Server, flag: Admin): void {
  const { check, tracked } = server;
  // One failed check is then enough to take it down again.
  if (check?.enabled) check.update({ health: check.rise });
  if (mayBeUp(server))
    setHealth(server, tracked?.state.health === Health.Stopping ? Health.Stopping : upHealth(server));
  settleQueues(server);
  const state = `is ${upOrDown(server)}/${server.draining ? 'DRAIN' : 'READY'}`;
  const forced = flag === Admin.ForcedMaintenance ? 'forced ' : '';
  const news =
    flag === Admin.Unresolved
      ? `('${server.hostname}') ${state} (resolves again)`
      : `${state} (leaving ${forced}maintenance)`;
  announce(server, `${titleOf(server)} ${news}.`);
}

function staysInMaintenance(server: Server, flag: Admin): string {
  if (flag === Admin.ForcedMaintenance) return 'is leaving forced maintenance but remains in maintenance';
  if (flag === Admin.Unresolved) return `('${server.hostname}') resolves again but remains in maintenance`;
  return 'remains in forced maintenance';
}

function leavesDrain(server: Server, flag: Admin): string {
  const forced = flag === Admin.ForcedDrain;
  if (!server.draining) return `is ${upOrDown(server)} (leaving ${forced ? 'forced drain)' : `drain)${via(server)}`}`;
  return forced ? `is leaving forced drain but remains in drain mode${via(server)}` : 'remains in forced drain mode';
}

const isDrain = (flag: Admin): boolean => flag === Admin.ForcedDrain || flag === Admin.InheritedDrain;
const inherited = (flag: Admin): Admin => (isDrain(flag) ? Admin.InheritedDrain : Admin.InheritedMaintenance);

/** Adds one reason for maintenance or drain. */
export function setAdminFlag(server: Server, flag: Admin, cause?: string): void {
  const { admin } = server.state;
  if (admin & flag) return;
  const already = isDrain(flag) ? server.draining : server.inMaintenance;
  server.update({ admin: admin | flag });
  if (already) return;
  if (!isDrain(flag)) {
    enterMaintenance(server, cause);
  } else if (!server.inMaintenance) {
    server.update({ downTime: server.downTime, changedAt: clock.now });
    announce(
      server,
      `${titleOf(server)} enters drain state${inParentheses(cause)}${via(server)}. ${settleQueues(server)}`,
    );
  }
  reviewBackend(server.proxy);
  for (const tracker of server.trackers) setAdminFlag(tracker, inherited(flag), cause);
}

export function clearAdminFlag(server: Server, flag: Admin): void {
  const { admin } = server.state;
  if (!(admin & flag)) return;
  server.update({ admin: admin & ~flag });
  if (!isDrain(flag)) {
    if (server.inMaintenance) announce(server, `${titleOf(server)} ${staysInMaintenance(server, flag)}.`);
    else leaveMaintenance(server, flag);
  } else if (!server.inMaintenance) {
    if (!server.draining) server.update({ downTime: server.downTime, changedAt: clock.now });
    settleQueues(server);
    announce(server, `${titleOf(server)} ${leavesDrain(server, flag)}.`);
  }
  reviewBackend(server.proxy);
  if (isDrain(flag) ? server.draining : server.inMaintenance) return;
  for (const tracker of server.trackers) clearAdminFlag(tracker, inherited(flag));
}

export type AdminState = 'ready' | 'drain' | 'maint';

export function setAdminState(server: Server, state: AdminState): void {
  if (state === 'maint') setAdminFlag(server, Admin.ForcedMaintenance);
  if (state === 'drain') setAdminFlag(server, Admin.ForcedDrain);
  else clearAdminFlag(server, Admin.ForcedDrain);
  if (state !== 'maint') clearAdminFlag(server, Admin.ForcedMaintenance);
}

/** Changes a weight, a limit or an address, and lets the queues follow. */
export function adjust(server: Server, change: Partial<ServerState>): void {
  server.update(change);
  server.proxy.backend.slots.review(server.proxy);
}
