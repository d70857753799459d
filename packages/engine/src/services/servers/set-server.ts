import { type ServerAction, ServerActions } from '../../backend/health/actions.ts';
import { changeWeight } from '../../backend/health/adjustments.ts';
import { CheckTargets } from '../../backend/health/connection.ts';
import { adjust, setAdminFlag } from '../../backend/health/transitions.ts';
import { NamedServer } from '../../backend/resolvers/named-server.ts';
import { isDomainName } from '../../backend/resolvers/nameserver.ts';
import { IpAddress } from '../../io/ip.ts';
import { Admin, type Server } from '../../state/server.ts';
import { type Answer, type Command, Message, Refusal, Severity } from '../cli/command.ts';
import { requireServer } from './lookup.ts';
import { ServerRoster } from './roster.ts';

type Setter = (server: Server, args: readonly string[]) => Answer | Promise<Answer>;

const BY = 'stats socket command';

/** For the complaints that bring their own line break, or none. */
export function complain(text: string | undefined): Message | undefined {
  return text === undefined ? undefined : new Message(text, Severity.Error);
}

function requireValue(value: string | undefined, setting: string, what: string): string {
  if (!value) throw new Refusal(`set server <b>/<s> ${setting} requires ${what}.`);
  return value;
}

async function act(
  server: Server,
  choices: Readonly<Record<string, ServerAction>>,
  word: string,
  expects: string,
): Promise<void> {
  if (!Object.hasOwn(choices, word)) throw new Refusal(expects);
  await server.proxy.runtime.unit(ServerActions).run(server, choices[word]);
}

function changeIp(server: Server, ip: IpAddress): string {
  const previous = server.state.ip;
  if (previous?.equals(ip)) return 'no need to change the addr';
  adjust(server, { ip });
  return `IP changed from '${previous ?? ''}' to '${ip}'`;
}

async function changePort(server: Server, text: string): Promise<string> {
  const port = Number(text);
  if (!/^[+-]?\d+$/.test(text) || Math.abs(port) > 65535) return `problem converting port '${text}' to an int`;
  const mapsPorts = /^[+-]/.test(text);
  const previous = server.state.port;
  if (port === previous && mapsPorts === server.mapsPorts) return 'no need to change the port';
  if (mapsPorts && server.check && !server.unit(CheckTargets).check.port) {
    return "can't change <port> to port map because it is incompatible with current health check port configuration (use 'port' statement from the 'server' directive.";
  }
  const show = (value: number, isOffset: boolean): string => `'${isOffset && value >= 0 ? '+' : ''}${value}'`;
  const report = `port changed from ${show(previous, server.mapsPorts)} to ${show(port, mapsPorts)}`;
  adjust(server, { port });
  await server.proxy.runtime.unit(ServerRoster).amend(server, { mapsPorts });
  return report;
}

const setAddress: Setter = async (server, [address, keyword, port]) => {
  const report = (text: string): Message => new Message(`${text} by '${BY}'\n`, Severity.Warning);
  const ip = IpAddress.parse(requireValue(address, 'addr', 'an address and optionally a port'));
  if (!ip) return report(`Invalid addr '${address}'`);
  if (server.path)
    return report('Update for the current server address family is only supported through configuration file');
  const changes = [changeIp(server, ip)];
  if (keyword === 'port' && port) changes.push(await changePort(server, port));
  setAdminFlag(server, Admin.Unresolved, false);
  return report(changes.join(', '));
};

function redirectCheck(
  server: Server,
  which: 'check' | 'agent',
  address: string | undefined,
  port: string | undefined,
): Answer {
  const warn = (text: string): Message => new Message(text, Severity.Warning);
  if (!server[which]?.enabled)
    return warn(`${which === 'check' ? 'health' : 'agent'} checks are not enabled on this server`);
  const detour = server.unit(CheckTargets)[which];
  const ip = address === undefined ? detour.ip : IpAddress.parse(address);
  if (address !== undefined && !ip) return warn(`invalid addr '${address}'`);
  if (port !== undefined && !/^-?\d+$/.test(port)) return warn('provided port is not an integer');
  const number = Number(port ?? detour.port);
  if (number < 0 || number > 65535) return warn('provided port is invalid');
  if (number === 0 && which === 'check' && server.mapsPorts) return warn("can't unset 'port' since MAPPORTS is in use");
  detour.ip = ip;
  detour.port = number;
  return undefined;
}

const setCheckAddress =
  (which: 'check' | 'agent'): Setter =>
  (server, [address, keyword, port]) =>
    redirectCheck(
      server,
      which,
      requireValue(address, `${which}-addr`, 'an address and optionally a port'),
      keyword === 'port' ? port : undefined,
    );

const setCheckPort =
  (which: 'check' | 'agent'): Setter =>
  (server, [port]) =>
    redirectCheck(server, which, undefined, requireValue(port, `${which}-port`, 'a port'));

function requireAgent({ agent }: Server): void {
  if (!agent?.enabled) throw new Refusal('agent checks are not enabled on this server.');
}

const setName: Setter = (server, [text]) => {
  const hostname = requireValue(text, 'fqdn', 'a FQDN');
  const named = server.findUnit(NamedServer);
  if (!named) throw new Refusal('set server <b>/<s> fqdn failed because no resolution is configured.');
  if (named.service) throw new Refusal('set server <b>/<s> fqdn failed because SRV resolution is configured.');
  if (hostname === server.hostname) return new Message(`no need to change the FDQN by '${BY}'\n`, Severity.Warning);
  if (!isDomainName(hostname)) return new Message(`invalid fqdn '${hostname}' by '${BY}'\n`, Severity.Warning);
  const report = named.rename(hostname, BY);
  named.watch();
  return new Message(`${report}\n`, Severity.Warning);
};

const SETTERS: Readonly<Record<string, Setter>> = {
  addr: setAddress,
  agent(server, [word]) {
    requireAgent(server);
    return act(
      server,
      { up: 'agent-up', down: 'agent-down' },
      word,
      "'set server <srv> agent' expects 'up' or 'down'.",
    );
  },
  'agent-addr': setCheckAddress('agent'),
  'agent-port': setCheckPort('agent'),
  'agent-send'(server, [text = '']) {
    requireAgent(server);
    server.unit(CheckTargets).agentGreeting = text;
  },
  'check-addr': setCheckAddress('check'),
  'check-port': setCheckPort('check'),
  fqdn: setName,
  health(server, [word]) {
    if (server.tracked) throw new Refusal('cannot change health on a tracking server.');
    const choices = { up: 'health-up', stopping: 'health-stopping', down: 'health-down' } as const;
    return act(server, choices, word, "'set server <srv> health' expects 'up', 'stopping', or 'down'.");
  },
  async ssl(server, [word]) {
    if (server.dynamic) throw new Refusal("'set server <srv> ssl' not supported on dynamic servers");
    if (!server.link.tls)
      throw new Refusal("'set server <srv> ssl' cannot be set.  default-server should define ssl settings");
    if (word !== 'on' && word !== 'off') throw new Refusal("'set server <srv> ssl' expects 'on' or 'off'.");
    await server.proxy.runtime.unit(ServerRoster).amend(server, { usesTls: word === 'on' });
    return new Message('server ssl setting updated.\n', Severity.Notice);
  },
  state: (server, [word]) =>
    act(
      server,
      { ready: 'ready', drain: 'drain', maint: 'maint' },
      word,
      "'set server <srv> state' expects 'ready', 'drain' and 'maint'.",
    ),
  weight: (server, [text]) => complain(changeWeight(server, text)),
};

export const setServer: Command = {
  name: 'set server',
  usage: '<bk>/<srv> [opts]',
  help: "change a server's state, weight, address or checks",
  level: 'admin',
  run({ runtime, args: [name, setting, ...values] }) {
    const server = requireServer(runtime, name);
    if (Object.hasOwn(SETTERS, setting)) return SETTERS[setting](server, values);
    throw new Refusal(`usage: set server <backend>/<server> ${Object.keys(SETTERS).join(' | ')}`);
  },
};
