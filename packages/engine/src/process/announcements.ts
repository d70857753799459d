// What HAProxy says when it is signalled. Operators' scripts look for these words.
import { Count } from '../state/counters.ts';
import { Logger, LogLevel } from '../state/logger.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';

const warn = (proxy: Proxy, message: string): void => proxy.unit(Logger).announce(LogLevel.Warning, message);
const running = ({ proxies }: Runtime): Proxy[] => proxies.filter(({ disabled }) => !disabled);
const sessionsOf = ({ frontendCounters, backendCounters }: Proxy): [number, number] => [
  frontendCounters.total(Count.Connections),
  backendCounters.total(Count.Sessions),
];

export function announceSoftStop(runtime: Runtime): void {
  const frontendsFirst = running(runtime).sort((one, other) => Number(other.isFrontend) - Number(one.isFrontend));
  for (const proxy of frontendsFirst) {
    const [front, back] = sessionsOf(proxy);
    warn(proxy, `Proxy ${proxy.name} stopped (cumulated conns: FE: ${front}, BE: ${back}).`);
  }
}

export function announceHardStop(runtime: Runtime): void {
  warn(runtime.global, 'soft-stop running for too long, performing a hard-stop.');
  for (const proxy of running(runtime)) {
    const left = proxy.frontendCounters.current.value;
    if (left > 0) warn(proxy, `Proxy ${proxy.name} hard-stopped (${left} remaining conns will be closed).`);
  }
}

export function announcePause(proxy: Proxy, verb: 'Paused' | 'Resumed'): void {
  warn(proxy, `${verb} ${proxy.isBackend ? 'proxy' : 'frontend'} ${proxy.name}.`);
}

export function announceServerStates(runtime: Runtime): void {
  warn(runtime.global, 'SIGHUP received, dumping servers states.');
  for (const proxy of running(runtime)) {
    for (const { fullName, up, counters } of proxy.servers) {
      const load = `${counters.current.value} act, ${counters.queued.value} pend, ${counters.total(Count.Sessions)} tot`;
      warn(proxy, `SIGHUP: Server ${fullName} is ${up ? 'UP' : 'DOWN'}. Conn: ${load}.`);
    }
    warn(proxy, `SIGHUP: Proxy ${proxy.name} has ${describeServers(proxy)} Conn: ${describeLoad(proxy)}.`);
  }
}

function describeServers({ servers }: Proxy): string {
  const usable = servers.filter((server) => server.usable);
  const backups = usable.filter(({ backup }) => backup).length;
  if (servers.length === 0) return 'no servers.';
  if (usable.length === 0) return 'no server available !';
  return `${usable.length - backups} active servers and ${backups} backup servers available.`;
}

function describeLoad(proxy: Proxy): string {
  const { frontendCounters, backendCounters, servers } = proxy;
  const unassigned = backendCounters.queued.value;
  const pending = servers.reduce((sum, { counters }) => sum + counters.queued.value, unassigned);
  const active = `${frontendCounters.current.value}+${backendCounters.current.value}`;
  return `act(FE+BE): ${active}, ${pending} pend (${unassigned} unass), tot(FE+BE): ${sessionsOf(proxy).join('+')}`;
}
