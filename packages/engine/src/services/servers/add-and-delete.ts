import { Findings } from '../../config/diagnostics.ts';
import type { ServerLine } from '../../config/model.ts';
import { readOptions } from '../../config/settings.ts';
import { Logger } from '../../state/logger.ts';
import type { Proxy } from '../../state/proxy.ts';
import { type Command, Message, Refusal, Severity } from '../cli/command.ts';
import { requireBackendOf, requireServer } from './lookup.ts';
import { ServerRoster } from './roster.ts';

/** Options that would tie a server to something that is only set up while the config loads. */
const STATIC_OPTIONS =
  `cookie init-addr log-proto max-reuse namespace no-agent-check no-backup no-check no-check-send-proxy
  no-check-ssl no-send-proxy no-send-proxy-v2 no-send-proxy-v2-ssl no-send-proxy-v2-ssl-cn no-ssl no-tfo non-stick redir
  resolve-net resolve-opts resolve-prefer resolvers socks4 stick tcp-ut`.split(/\s+/);

function readServerLine(name: string, texts: readonly string[]): ServerLine {
  const place = { file: 'CLI', line: 0, column: 1 };
  const [address, ...options] = texts.map((text) => ({ text, place }));
  if (!address) throw new Refusal("'server' expects <name> and <addr>[:<port>] as arguments.");
  const [odd] = /[^\w.:-]/.exec(name) ?? [];
  if (odd) throw new Refusal(`character '${odd}' is not permitted in server name '${name}'.`);
  const findings = new Findings();
  const { settings } = readOptions('server', options, findings);
  const [fault] = findings.list;
  if (fault)
    throw new Refusal(
      `${fault.message.replace('unknown server option', 'unknown keyword')}${fault.hint ? `; ${fault.hint}` : '.'}`,
    );
  const fixed = settings.find(({ keyword }) => STATIC_OPTIONS.includes(keyword));
  if (fixed) throw new Refusal(`'${fixed.keyword}' option is not accepted for dynamic server`);
  return { name, address, settings, place, fromTemplate: false };
}

/** These two commands end their own replies without a line break, and so without the blank line that others have. */
function unterminated<T>(work: () => T): T | Message {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return new Message(error.message, Severity.Error);
    throw error;
  }
}

export const addServer: Command = {
  name: 'add server',
  usage: '<bk>/<srv> <addr> [opts]',
  help: 'add a server, in maintenance and with its checks disabled',
  level: 'admin',
  async run({ runtime, args: [path, ...words] }) {
    const found = unterminated((): [Proxy, string] => {
      const [backend, name] = requireBackendOf(runtime, path);
      if (backend.backend.isStatic)
        throw new Refusal('Backend must use a dynamic load balancing to support dynamic servers.');
      return [backend, name];
    });
    if (found instanceof Message) return found;
    const [backend, name] = found;
    await runtime.unit(ServerRoster).add(backend, readServerLine(name, words));
    backend.unit(Logger).show(`CLI : 'server ${backend.name}/${name}' : New server registered.`, 'NOTICE');
    return new Message('New server registered.\n');
  },
};

export const deleteServer: Command = {
  name: 'del server',
  usage: '<bk>/<srv>',
  help: 'remove a server that is in maintenance and has no streams',
  level: 'admin',
  async run({ runtime, args: [path] }) {
    const server = unterminated(() => {
      const found = requireServer(runtime, path);
      const { current, queued } = found.counters;
      if (found.pinned || found.trackers.length > 0) {
        throw new Refusal(
          'This server cannot be removed at runtime due to other configuration elements pointing to it.',
        );
      }
      if (!found.inMaintenance) throw new Refusal('Only servers in maintenance mode can be deleted.');
      if (current.value + queued.value > 0)
        throw new Refusal('Server still has connections attached to it, cannot remove it.');
      return found;
    });
    if (server instanceof Message) return server;
    await runtime.unit(ServerRoster).remove(server);
    server.proxy.unit(Logger).show('CLI : Server deleted.', 'NOTICE');
    return new Message('Server deleted.');
  },
};
