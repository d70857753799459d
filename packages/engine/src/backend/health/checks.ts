import type { Word } from '../../config/model.ts';
import { withAddress } from '../../io/config-addresses.ts';
import { IpAddress } from '../../io/ip.ts';
import { type Arguments, ConfigError } from '../../load/arguments.ts';
import { flag, keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { CheckState } from '../../state/check-state.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import type { Handshake } from '../connecting.ts';
import { Checker, type CheckerSettings } from './checker.ts';
import { type CheckConnection, CheckTargets, type Detour, gatherHandshakes } from './connection.ts';
import { ErrorStreak } from './observing.ts';
import { agentScript } from './scripts/agent.ts';
import { readScript, scriptSettings } from './scripts/index.ts';

const interval = (args: Arguments): number =>
  args.time() || args.fail(`'${args.setting.keyword}' must be longer than 0`);
const port = (args: Arguments): number => args.integer(0, 65535);

const globalSettings = keywordTable('global', {
  spread: last('spread-checks', (args) => args.integer(0, 50), 0),
  longestDelay: last('max-spread-checks', (args) => args.time(), 0),
  // The config reader refuses `option external-check` without it.
  allowsPrograms: flag('external-check'),
});

const proxySettings = keywordTable('proxy', {
  readTimeout: last('timeout check', (args) => args.time()),
  logsResults: flag('option log-health-checks'),
});

const serverSettings = keywordTable('server', {
  check: flag('check', 'no-check'),
  rise: last('rise', (args) => args.integer(1), 2),
  fall: last('fall', (args) => args.integer(1), 3),
  interval: last('inter', interval, 2000),
  fastInterval: last('fastinter', interval),
  downInterval: last('downinter', interval),
  address: last('addr', (args) => args.word('an address')),
  port: last('port', port, 0),
  proto: last('check-proto', (args) => args.oneOf(['h1', 'h2', 'none'])),
  agent: flag('agent-check', 'no-agent-check'),
  agentInterval: last('agent-inter', interval, 2000),
  agentAddress: last('agent-addr', (args) => args.word('an address')),
  agentPort: last('agent-port', port, 0),
  agentGreeting: last('agent-send', (args) => args.text('a text'), ''),
});

/** A check that runs more often than this does not shorten the period over which the others start. */
const SHORTEST_PERIOD = 1000;

/** Starts the checks one after the other, so that they do not all strike at once. */
class Schedule {
  spread = 0;
  longestDelay = 0;
  readonly #checkers = new Set<Checker>();
  #started = false;

  constructor(runtime: Runtime) {
    runtime.onStart(() => this.#startAll());
    runtime.onSoftStop(() => {
      for (const checker of this.#checkers) checker.stop();
    });
  }

  add(server: Server, checker: Checker): void {
    if (!server.proxy.runtime.isMainThread || server.proxy.disabled) return;
    this.#checkers.add(checker);
    if (this.#started) checker.start(0);
    server.onRemoval.push(() => {
      this.#checkers.delete(checker);
      checker.stop();
    });
  }

  #startAll(): void {
    const checkers = [...this.#checkers];
    this.#started = true;
    const intervals = checkers.map(({ settings }) => settings.interval);
    const period = intervals.reduce(
      (least, next) => (next >= SHORTEST_PERIOD && (least === 0 || next < least) ? next : least),
      0,
    );
    for (const [index, checker] of checkers.entries()) {
      const span = Math.min(period, intervals[index], this.longestDelay || period);
      checker.start(Math.floor((span * index) / checkers.length));
    }
  }
}

/** What a backend says about the checks of all its servers. */
class BackendChecks {
  constructor(readonly settings: Pick<CheckerSettings, 'script' | 'readTimeout' | 'logsResults' | 'spread'>) {}
}

function setDetour(detour: Detour, word: Word | undefined, port: number, site: Site): void {
  detour.port = port;
  detour.ip = word && IpAddress.parse(word.text);
  if (word && !detour.ip)
    withAddress(word, site, (address) => Object.assign(detour, { ip: address.ip, port: port || address.port }), 0);
}

type Values = ReturnType<typeof serverSettings.read>;

function addHealthCheck(server: Server, values: Values, { settings }: BackendChecks, site: Site): void {
  const { check: detour } = server.unit(CheckTargets);
  const { connections } = settings.script;
  const lacksPort = server.mapsPorts && !server.hostname.startsWith('_') && !detour.port;
  if (lacksPort && connections.some(({ port }) => !port)) {
    throw new ConfigError(
      `server '${server.name}' has neither service port nor check port`,
      server.line.place,
      "add 'port N'",
    );
  }
  // A check that goes elsewhere cannot count on the protocol of the server's traffic.
  const trafficProto =
    values.address || values.port ? undefined : server.line.settings.findLast(({ keyword }) => keyword === 'proto');
  const handshakes = new Map<CheckConnection, readonly Handshake[]>();
  site.loader.defer(() => {
    for (const connection of connections) handshakes.set(connection, gatherHandshakes(server, connection, site));
  });
  server.check = new CheckState(server.sharing, values.rise, values.fall);
  if (server.inMaintenance && site.runtime.isMainThread) server.check.update({ health: 0 });
  const checker = new Checker(server, server.check, {
    ...settings,
    interval: values.interval,
    fastInterval: values.fastInterval,
    downInterval: values.downInterval,
    proto: values.proto ?? trafficProto?.args[0].text,
    detour,
    handshakes,
    onPassed: () => server.findUnit(ErrorStreak)?.reset(),
  });
  site.runtime.unit(Schedule).add(server, server.attach(checker));
}

function addAgentCheck(server: Server, interval: number, { settings }: BackendChecks, site: Site): void {
  const { agent: detour } = server.unit(CheckTargets);
  if (!detour.port)
    throw new ConfigError(`server ${server.name} does not have agent port`, server.line.place, "add 'agent-port N'");
  server.agent = new CheckState(server.sharing, 1, 1);
  const checker = new Checker(server, server.agent, {
    ...settings,
    script: agentScript(server),
    interval,
    detour,
    handshakes: new Map(),
  });
  site.runtime.unit(Schedule).add(server, checker);
}

export const checks: Feature = {
  keywords: [globalSettings, proxySettings, scriptSettings, serverSettings],
  configure(site) {
    const { spread, longestDelay } = globalSettings.read(site.runtime.config.global, site);
    Object.assign(site.runtime.unit(Schedule), { spread: spread / 100, longestDelay });
  },
  configureProxy(site) {
    const { proxy, runtime } = site;
    const { spread } = runtime.unit(Schedule);
    proxy.attach(new BackendChecks({ ...proxySettings.read(proxy.section, site), script: readScript(site), spread }));
  },
  configureServer(server, site) {
    const values = serverSettings.read(server.line, site);
    const targets = server.unit(CheckTargets);
    setDetour(targets.check, values.address, values.port, site);
    setDetour(targets.agent, values.agentAddress ?? values.address, values.agentPort || values.port, site);
    targets.agentGreeting = values.agentGreeting;
    const backend = site.proxy.findUnit(BackendChecks);
    if (backend && values.check) addHealthCheck(server, values, backend, site);
    if (backend && values.agent) addAgentCheck(server, values.agentInterval, backend, site);
  },
};
