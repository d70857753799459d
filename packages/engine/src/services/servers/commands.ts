import { type ServerAction, ServerActions } from '../../backend/health/actions.ts';
import { changeMaxConnections, changeWeight } from '../../backend/health/adjustments.ts';
import type { DynamicCookies } from '../../backend/persistence/cookie-settings.ts';
import { DynamicCookieChanges } from '../../backend/persistence/cookies.ts';
import type { Feature } from '../../load/loader.ts';
import type { Server } from '../../state/server.ts';
import { type Answer, type Command, Refusal } from '../cli/command.ts';
import { addServer, deleteServer } from './add-and-delete.ts';
import { IdleCounts, LISTINGS } from './listings.ts';
import { requireBackend, requireServer } from './lookup.ts';
import { ServerRoster } from './roster.ts';
import { complain, setServer } from './set-server.ts';

function onServer(
  name: string,
  value: string,
  help: string,
  run: (server: Server, value?: string) => Answer | Promise<Answer>,
): Command {
  const usage = `<bk>/<srv> ${value}`.trimEnd();
  return {
    name,
    usage,
    help,
    level: 'admin',
    run: ({ runtime, args }) => run(requireServer(runtime, args[0]), args[1]),
  };
}

/** Without a `complaint`, an action that does not apply passes in silence. */
function acting(name: string, action: ServerAction, help: string, complaint?: string): Command {
  return onServer(name, '', help, async (server) => {
    const applied = await server.proxy.runtime.unit(ServerActions).run(server, action);
    if (!applied && complaint) throw new Refusal(complaint);
  });
}

function onCookies(
  name: string,
  usage: string,
  help: string,
  change: (value?: string) => Partial<DynamicCookies>,
): Command {
  return {
    name,
    usage,
    help,
    level: 'admin',
    async run({ runtime, args: [backend, value] }) {
      if (!backend) throw new Refusal('A backend name is expected.');
      await runtime.unit(DynamicCookieChanges).apply.everywhere([requireBackend(runtime, backend).name, change(value)]);
    },
  };
}

const commands: readonly Command[] = [
  ...LISTINGS,
  addServer,
  deleteServer,
  setServer,
  acting('enable server', 'leave-maintenance', 'take a server out of maintenance'),
  acting('disable server', 'enter-maintenance', 'put a server into maintenance'),
  acting(
    'enable health',
    'enable-health',
    "resume a server's health checks",
    'Health check was not configured on this server, cannot enable.',
  ),
  acting('disable health', 'disable-health', "suspend a server's health checks"),
  acting(
    'enable agent',
    'enable-agent',
    "resume a server's agent checks",
    'Agent was not configured on this server, cannot enable.',
  ),
  acting('disable agent', 'disable-agent', "suspend a server's agent checks"),
  acting('shutdown sessions server', 'shutdown-sessions', "end all of a server's streams"),
  onServer('set weight', '<weight>[%]', "change a server's weight", (server, text) =>
    complain(changeWeight(server, text)),
  ),
  onServer('set maxconn server', '<value>', "change a server's connection limit", (server, text) =>
    complain(changeMaxConnections(server, text)),
  ),
  {
    ...onServer(
      'get weight',
      '',
      "show a server's weight",
      ({ state, initialWeight }) => `${state.weight} (initial ${initialWeight})\n`,
    ),
    level: 'user',
  },
  onCookies('enable dynamic-cookie backend', '<bk>', "derive cookies from a backend's addresses", () => ({
    enabled: true,
  })),
  onCookies('disable dynamic-cookie backend', '<bk>', "stop deriving a backend's cookies", () => ({ enabled: false })),
  onCookies('set dynamic-cookie-key backend', '<bk> <key>', "change the secret of a backend's cookies", (key) => {
    if (!key) throw new Refusal('String value expected.');
    return { key };
  }),
];

/** The stats socket's commands for servers. */
export const serverCommands: Feature = {
  keywords: [],
  commands,
  configure({ runtime, loader }) {
    runtime.unit(ServerRoster).features = loader.features;
    runtime.unit(IdleCounts);
  },
};
