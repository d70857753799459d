import { toHex } from '../../sample/bytes.ts';
import { BackendUptime } from '../../state/backend-uptime.ts';
import type { CheckState } from '../../state/check-state.ts';
import { Count } from '../../state/counters.ts';
import { Logger, LogLevel } from '../../state/logger.ts';
import type { Proxy } from '../../state/proxy.ts';
import { Health, type Server } from '../../state/server.ts';

/** `news` goes on from the server's name. */
export function announce(server: Server, news: string, level = LogLevel.Notice): void {
  server.proxy.unit(Logger).announce(level, `${server.backup ? 'Backup ' : ''}Server ${server.fullName} ${news}`);
}

/** A server's own words must not break a log line, or reach a terminal as an escape sequence. */
const escaped = (text: string): string => text.replace(/[^ -~]|["<>]/g, (character) => `<${toHex(character)}>`);

/** What a check has just found, as it follows a server's name in a message. */
export function describeResult({ description, code, info, duration = -1 }: CheckState): string {
  const parts = [
    `, reason: ${description}`,
    code === undefined ? '' : `, code: ${code}`,
    info && `, info: "${escaped(info)}"`,
    duration < 0 ? '' : `, check duration: ${duration}ms`,
  ];
  return parts.join('');
}

/** Lets the queues follow a change of the server's state, and gives the sentences that sum the backend up. */
export function settleQueues(server: Server): string {
  const { proxy, counters } = server;
  const queue = server.usable ? proxy.backend.queue : server.link.queue;
  const waited = queue.length;
  const streams = counters.current.value;
  proxy.backend.slots.review(proxy);
  const moved = Math.max(0, waited - queue.length);
  const usable = proxy.servers.filter((other) => other.usable);
  const backups = usable.filter(({ backup }) => backup).length;
  const servers = `${usable.length - backups} active and ${backups} backup servers`;
  const onBackup = backups > 0 && backups === usable.length ? ' Running on backup.' : '';
  const waiting = server.link.queue.length;
  return server.state.health === Health.Stopped
    ? `${servers} left.${onBackup} ${streams} sessions active, ${moved} requeued, ${waiting} remaining in queue.`
    : `${servers} online.${onBackup} ${moved} sessions requeued, ${waiting} total in queue.`;
}

/** Keeps the backend's down time, and raises the alarm if it has just lost its last server. */
export function reviewBackend(proxy: Proxy): void {
  if (!proxy.unit(BackendUptime).review()) return;
  proxy.backendCounters.add(Count.DownTransitions);
  const kind = proxy.isFrontend ? 'proxy' : 'backend';
  const logger = proxy.unit(Logger);
  logger.show(`${kind} '${proxy.name}' has no server available!`, 'ALERT');
  logger.log(LogLevel.Emergency, `${kind} ${proxy.name} has no server available!`);
}
