import type { IpAddress } from '../../io/ip.ts';
import { applyMask, type Network } from '../../sample/pattern/network.ts';
import { Logger, LogLevel } from '../../state/logger.ts';
import { Admin, type Server } from '../../state/server.ts';
import { announce } from '../health/announcements.ts';
import { adjust, setAdminFlag } from '../health/transitions.ts';
import { canonical, type Records } from './nameserver.ts';
import { addressesIn, type Failure, type Resolver } from './resolver.ts';
import { type Watcher, Watches } from './watches.ts';

/** `resolve-prefer`, `resolve-net` and `resolve-opts`. */
export interface Preferences {
  readonly family: 4 | 6;
  readonly networks: readonly Network[];
  readonly allowsDuplicates: boolean;
  readonly ignoresWeight: boolean;
}

const CAUSES: Readonly<Record<Failure, string>> = {
  nx: 'DNS NX status',
  refused: 'DNS refused status',
  timeout: 'DNS timeout status',
  other: 'unspecified DNS error',
};

/** A server with `resolvers`: it follows its name's addresses, and is in maintenance while it has none. */
export class NamedServer implements Watcher {
  /** The SRV name that it takes its own name and port from, if any. */
  service = '';
  #unwatch: (() => void) | undefined;

  constructor(
    readonly server: Server,
    readonly resolver: Resolver,
    readonly preferences: Preferences,
  ) {}

  get watching(): boolean {
    return this.#unwatch !== undefined;
  }

  /** Follows `server.hostname`, in place of any name that it followed before. */
  watch(): void {
    const { proxy, hostname } = this.server;
    const question = { name: canonical(hostname), type: this.preferences.family === 4 ? 'A' : 'AAAA' } as const;
    this.unwatch();
    this.#unwatch = proxy.runtime.unit(Watches).add(this.resolver, question, this);
  }

  unwatch(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
  }

  /** Gives the words that report it. */
  rename(hostname: string, by: string): string {
    const { server } = this;
    const report = `${server.fullName} changed its FQDN from ${server.hostname || '(null)'} to ${hostname} by '${by}'`;
    server.hostname = hostname;
    server.update({ admin: server.state.admin | Admin.Renamed });
    return report;
  }

  onRecords({ answers, from }: Records, isFirst: boolean): void {
    const { server } = this;
    const before = server.state;
    if (!this.choose(addressesIn(answers), isFirst ? `${this.resolver.name}/${from.name}` : 'DNS cache')) return;
    if (isFirst && `${before.ip}` !== `${server.state.ip}`) from.counters.update++;
    if (before.admin & Admin.Unresolved) announce(server, 'administratively READY thanks to valid DNS answer.');
  }

  onLost(failure: Failure): void {
    this.dropAddress(CAUSES[failure]);
  }

  /** Takes the best of these addresses, and says whether there was one. */
  choose(addresses: readonly IpAddress[], by: string): boolean {
    const { server } = this;
    const current = server.state.ip;
    const ip = this.#best(addresses);
    if (!ip) {
      this.dropAddress('No IP for server ');
      return false;
    }
    if (!current?.equals(ip)) {
      server.proxy
        .unit(Logger)
        .announce(LogLevel.Notice, `${server.fullName} changed its IP from ${current ?? '(none)'} to ${ip} by ${by}.`);
      adjust(server, { ip });
    }
    setAdminFlag(server, Admin.Unresolved, false);
    return true;
  }

  dropAddress(cause: string): void {
    const { server } = this;
    setAdminFlag(server, Admin.Unresolved, true, cause);
    if (server.state.ip) server.update({ ip: undefined });
  }

  /** The family counts most, then the network, then that no namesake has it, and last that it is the present one. */
  #best(addresses: readonly IpAddress[]): IpAddress | undefined {
    const { server } = this;
    const { family, networks, allowsDuplicates } = this.preferences;
    // Servers of one service differ by their ports, and may well share a host.
    const namesakes = this.service
      ? []
      : server.proxy.servers.filter((other) => other !== server && other.hostname === server.hostname);
    const taken = new Set(namesakes.map(({ state }) => `${state.ip}`));
    const isIn = (ip: IpAddress, { address, mask }: Network): boolean =>
      ip.family === address.family && applyMask(ip, mask).equals(applyMask(address, mask));
    const score = (ip: IpAddress): number =>
      (ip.family === family ? 8 : 0) +
      (networks.some((network) => isIn(ip, network)) ? 4 : 0) +
      (taken.has(`${ip}`) ? 0 : 2) +
      (server.state.ip?.equals(ip) ? 1 : 0);
    const free = addresses.filter((ip) => allowsDuplicates || !taken.has(`${ip}`));
    return free.reduce<IpAddress | undefined>((best, ip) => (best && score(best) > score(ip) ? best : ip), undefined);
  }
}
