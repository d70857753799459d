import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Word } from '../../config/model.ts';
import { quoted } from '../../config/text.ts';
import { clock } from '../../io/clock.ts';
import { IpAddress } from '../../io/ip.ts';
import { describeSystemError } from '../../load/arguments.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { CHECK_STATUSES, type CheckStatus } from '../../state/check-state.ts';
import { Admin, Health, type Server } from '../../state/server.ts';
import { LastAddress } from '../resolvers/first-address.ts';
import { NamedServer } from '../resolvers/named-server.ts';
import { isDomainName } from '../resolvers/nameserver.ts';
import { CheckTargets, type Detour } from './connection.ts';
import { CheckBit, parseStates, type SavedState } from './state-format.ts';
import { WarmUp } from './warm-up.ts';

const globalSettings = keywordTable('global', {
  folder: last('server-state-base', (args) => args.text('a directory'), ''),
  file: last('server-state-file', (args) => args.word('a file')),
});

const proxySettings = keywordTable('proxy', {
  source: last('load-server-state-from-file', (args) => ({
    kind: args.oneOf(['global', 'local', 'none']),
    place: args.place,
  })),
  file: last('server-state-file-name', (args) =>
    args.more && !args.accept('use-backend-name') ? args.word('a file') : undefined,
  ),
});

/** Reads each file once. One that is missing is normal before the first reload, and so only draws a warning. */
class StateFiles {
  readonly #read = new Map<string, Map<string, SavedState>>();

  constructor(readonly settings: ReturnType<typeof globalSettings.read>) {}

  read({ text, place }: Word, { runtime, loader }: Site): Map<string, SavedState> {
    const name = isAbsolute(text) ? text : join(this.settings.folder, text);
    let states = this.#read.get(name);
    if (states) return states;
    try {
      const content = readFileSync(runtime.pathOf({ text: name, place }), 'latin1');
      states = parseStates(content, (line, fault) =>
        loader.warn(place, `line ${line} of the state file ${quoted(name)}: ${fault}`),
      );
    } catch (error) {
      loader.warn(place, `cannot read the state file ${quoted(name)}: ${describeSystemError(error)}`);
      states = new Map();
    }
    this.#read.set(name, states);
    return states;
  }
}

function restoreDetour(detour: Detour, address = '', port = '0'): void {
  detour.ip = IpAddress.parse(address) ?? detour.ip;
  detour.port = Number(port) || detour.port;
}

function restoreAddress(server: Server, saved: SavedState): void {
  const { srv_fqdn: hostname = '', srv_port: port, srvrecord: service = '' } = saved;
  const named = server.findUnit(NamedServer);
  const ip = IpAddress.parse(saved.srv_addr ?? '');
  if (service !== (named?.service ?? '')) return;
  if (port !== undefined && !server.path) server.update({ port: Number(port) });
  server.unit(LastAddress).ip = ip;
  if (!named || !isDomainName(hostname)) return;
  if (service && ip) {
    server.hostname = hostname;
    server.update({ ip, admin: server.state.admin & ~Admin.Unresolved });
  } else if (!service && Number(saved.srv_admin_state) & Admin.Renamed) {
    named.rename(hostname, 'state file');
    named.watch();
  }
}

/** Where the config has changed since the state was saved, the config wins. */
function restoreAdmin(server: Server, saved: SavedState): void {
  const bits = Number(saved.srv_admin_state);
  const { admin } = server.state;
  const isSameConfig = (bits & Admin.ConfiguredMaintenance) === (admin & Admin.ConfiguredMaintenance);
  const restored = Admin.ForcedDrain | (isSameConfig ? Admin.ForcedMaintenance : 0);
  server.update({ admin: (admin & ~restored) | (bits & restored) });
  if (Number(saved.srv_iweight) === server.initialWeight) server.update({ weight: Number(saved.srv_uweight) });
}

function restoreHealth(server: Server, saved: SavedState): void {
  const { check, agent } = server;
  // A server that was down only for maintenance has no reason to stay down without it.
  const wasHeld =
    Number(saved.srv_admin_state) & (Admin.ForcedMaintenance | Admin.InheritedMaintenance | Admin.Unresolved);
  const health: Health = server.inMaintenance ? Health.Stopped : wasHeld ? Health.Running : Number(saved.srv_op_state);
  server.update({ health, changedAt: clock.now - 1000 * Math.max(0, Number(saved.srv_time_since_last_change)) });
  if (health === Health.Starting) server.proxy.runtime.onStart(() => server.unit(WarmUp).follow());
  const status: CheckStatus = Number(saved.srv_check_status);
  const isDown = health === Health.Stopped;
  check?.update({ status, verdict: CHECK_STATUSES[status][1], health: isDown ? 0 : check.fullHealth });
  for (const [state, bits] of [
    [check, saved.srv_check_state],
    [agent, saved.srv_agent_state],
  ] as const) {
    if ((Number(bits) & (CheckBit.Configured | CheckBit.Enabled)) === CheckBit.Configured)
      state?.update({ enabled: false });
  }
}

function restore(server: Server, saved: SavedState): void {
  const { check, agent } = server.unit(CheckTargets);
  restoreDetour(check, saved.srv_check_addr, saved.srv_check_port);
  restoreDetour(agent, saved.srv_agent_addr, saved.srv_agent_port);
  restoreAddress(server, saved);
  restoreAdmin(server, saved);
  restoreHealth(server, saved);
}

/** `load-server-state-from-file`: servers start as `show servers state` left them. */
export const stateFiles: Feature = {
  keywords: [globalSettings, proxySettings],
  configure(site) {
    site.runtime.attach(new StateFiles(globalSettings.read(site.runtime.config.global, site)));
  },
  configureProxy(site) {
    const { proxy, runtime, loader } = site;
    const { source, file } = proxySettings.read(proxy.section, site);
    const files = runtime.findUnit(StateFiles);
    if (!files || !source || source.kind === 'none' || !proxy.isBackend || proxy.disabled || !runtime.isMainThread)
      return;
    const word = source.kind === 'global' ? files.settings.file : (file ?? { text: proxy.name, place: source.place });
    if (!word)
      return loader.warn(
        source.place,
        'no state is loaded, since no file is named',
        "add 'server-state-file FILE' to 'global'",
      );
    const states = files.read(word, site);
    for (const server of proxy.servers) {
      const saved = states.get(server.fullName);
      if (saved) restore(server, saved);
    }
  },
};
