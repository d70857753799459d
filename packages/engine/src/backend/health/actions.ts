import type { CheckState } from '../../state/check-state.ts';
import type { Runtime } from '../../state/runtime.ts';
import { Admin, type Server } from '../../state/server.ts';
import { Cause } from '../../state/termination.ts';
import type { Procedure } from '../../state/threads.ts';
import { ServerStreams } from './server-streams.ts';
import { type Mark, mark, setAdminFlag, setAdminState } from './transitions.ts';

/** It gives `false` if it does not apply to the server. `origin` is for the log, as in `changed from CLI`. */
type Action = (server: Server, origin: string) => unknown;

function force(server: Server, check: CheckState | undefined, wanted: Mark, origin: string): void {
  check?.update({ health: wanted === 'down' ? 0 : check.fullHealth });
  mark(server, wanted, `, ${origin}`);
}

const forceHealth =
  (wanted: Mark): Action =>
  (server, origin) =>
    !server.tracked && force(server, server.check, wanted, origin);
const forceAgent =
  (wanted: Mark): Action =>
  (server, origin) =>
    server.agent?.enabled === true && force(server, server.agent, wanted, origin);
const turn =
  (which: 'check' | 'agent', enabled: boolean): Action =>
  (server) =>
    server[which] ? server[which].update({ enabled }) : false;

const ACTIONS = {
  ready: (server) => setAdminState(server, 'ready'),
  drain: (server) => setAdminState(server, 'drain'),
  maint: (server) => setAdminState(server, 'maint'),
  'enter-maintenance': (server) =>
    !(server.state.admin & Admin.ForcedMaintenance) && setAdminFlag(server, Admin.ForcedMaintenance, true),
  'leave-maintenance': (server) =>
    (server.state.admin & Admin.ForcedMaintenance) !== 0 && setAdminFlag(server, Admin.ForcedMaintenance, false),
  'enable-health': turn('check', true),
  'disable-health': turn('check', false),
  'health-up': forceHealth('up'),
  'health-stopping': forceHealth('stopping'),
  'health-down': forceHealth('down'),
  'enable-agent': turn('agent', true),
  'disable-agent': turn('agent', false),
  'agent-up': forceAgent('up'),
  'agent-down': forceAgent('down'),
  'shutdown-sessions': (server) => server.proxy.runtime.unit(ServerStreams).end(server, Cause.Killed),
} satisfies Record<string, Action>;

export type ServerAction = keyof typeof ACTIONS;

/** What an operator can do to a server, from any thread. */
export class ServerActions {
  readonly #run: Procedure<[backend: string, server: string, action: ServerAction, origin: string], boolean>;

  constructor(runtime: Runtime) {
    this.#run = runtime.threads.define('servers.act', async ([backend, name, action, origin]) => {
      const server = runtime.isMainThread && runtime.findBackend(backend)?.findServer(name);
      return server ? (await ACTIONS[action](server, origin)) !== false : false;
    });
  }

  /** Settles once it is done, and says whether the action applied to the server. */
  async run(server: Server, action: ServerAction, origin = 'changed from CLI'): Promise<boolean> {
    return (await this.#run.everywhere([server.proxy.name, server.name, action, origin])).includes(true);
  }
}
