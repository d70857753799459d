import { reviewBackend } from '../../backend/health/announcements.ts';
import { createServer } from '../../backend/server-settings.ts';
import type { ServerLine } from '../../config/model.ts';
import { type Feature, Loader } from '../../load/loader.ts';
import { SharedMemory } from '../../state/memory.ts';
import type { Proxy } from '../../state/proxy.ts';
import type { Runtime } from '../../state/runtime.ts';
import { Admin, Health, type Server } from '../../state/server.ts';
import type { Procedure } from '../../state/threads.ts';
import { Refusal } from '../cli/command.ts';

/** One page holds all that a server shares between a few threads. */
const ARENA_BYTES = 4096;

interface Amendment {
  readonly mapsPorts?: boolean;
  readonly usesTls?: boolean;
}

/** Changes to the servers that each thread has to make in its own copy of the config. */
export class ServerRoster {
  readonly #add: Procedure<[backend: string, line: ServerLine, id: number, buffers: SharedArrayBuffer[]], void>;
  readonly #remove: Procedure<[backend: string, server: string], void>;
  readonly #amend: Procedure<[backend: string, server: string, amendment: Amendment], void>;
  features: readonly Feature[] = [];
  /** Two additions must not both find a name or an id free. */
  #lastAddition: Promise<unknown> = Promise.resolve();

  constructor(private readonly runtime: Runtime) {
    const { threads } = runtime;
    this.#add = threads.define('servers.add', async ([name, line, id, buffers]) => {
      const backend = runtime.findBackend(name);
      if (backend && !runtime.isMainThread) await this.#build(backend, line, id, buffers);
    });
    this.#remove = threads.define('servers.remove', ([backend, name]) => {
      const server = runtime.findBackend(backend)?.findServer(name);
      if (!server) return;
      server.proxy.servers.splice(server.proxy.servers.indexOf(server), 1);
      server.proxy.backend.servers.invalidate();
      server.retire();
      server.link.pool.closeAll();
    });
    this.#amend = threads.define('servers.amend', ([backend, name, { mapsPorts, usesTls }]) => {
      const server = runtime.findBackend(backend)?.findServer(name);
      if (!server) return;
      server.mapsPorts = mapsPorts ?? server.mapsPorts;
      if (server.link.tls) server.link.tls.enabled = usesTls ?? server.link.tls.enabled;
      server.link.pool.closeAll();
    });
  }

  /** The main thread builds it first, so that no other thread hears of one that is refused. */
  add(backend: Proxy, line: ServerLine): Promise<void> {
    const addition = this.#lastAddition.then(async () => {
      const buffers: SharedArrayBuffer[] = [];
      const server = await this.#build(backend, line, freeId(backend, line), buffers);
      await this.#add.everywhere([backend.name, line, server.id, buffers]);
      // Only now can every thread take the streams that wait.
      backend.backend.slots.review(backend);
      reviewBackend(backend);
    });
    this.#lastAddition = addition.catch(() => {});
    return addition;
  }

  async remove(server: Server): Promise<void> {
    await this.#remove.everywhere([server.proxy.name, server.name]);
  }

  async amend(server: Server, amendment: Amendment): Promise<void> {
    await this.#amend.everywhere([server.proxy.name, server.name, amendment]);
  }

  async #build(proxy: Proxy, line: ServerLine, id: number, buffers: SharedArrayBuffer[]): Promise<Server> {
    const { runtime } = this;
    const loader = new Loader(runtime.config, this.features);
    const site = { loader, runtime, proxy };
    const server = createServer(line, site, {
      threads: runtime.threads,
      memory: new SharedMemory(buffers, ARENA_BYTES),
    });
    server.id = id;
    if (
      line.settings.findLast(({ keyword }) => keyword === 'enabled' || keyword === 'disabled')?.keyword !== 'enabled'
    ) {
      server.initialize({ admin: server.state.admin | Admin.ForcedMaintenance, health: Health.Stopped });
    }
    const earlierHooks = runtime.startHooks.length;
    for (const feature of this.features) loader.attempt(() => feature.configureServer?.(server, site));
    const startHooks = runtime.startHooks.splice(earlierHooks);
    if (runtime.isMainThread) for (const check of [server.check, server.agent]) check?.update({ enabled: false });
    loader.runDeferred();
    loader.refuseUnreadIn(line);
    await loader.runSlowWork();
    for (const hook of startHooks)
      if (!loader.failed)
        await Promise.resolve()
          .then(hook)
          .catch((error) => loader.record(error));
    const fault = loader.diagnostics.find(({ severity }) => severity === 'error');
    if (fault) {
      server.retire();
      throw new Refusal(`${fault.message}.`);
    }
    proxy.servers.push(server);
    proxy.backend.servers.invalidate();
    return server;
  }
}

function freeId({ servers }: Proxy, { name, settings }: ServerLine): number {
  if (servers.some((server) => server.name === name))
    throw new Refusal('Already exists a server with the same name in backend.');
  const taken = new Map(servers.map((server) => [server.id, server]));
  const stated = Number(settings.findLast(({ keyword }) => keyword === 'id')?.args[0].text);
  const holder = taken.get(stated);
  if (holder)
    throw new Refusal(
      `'id' : custom id ${stated} already used at ${holder.line.place.file}:${holder.line.place.line} ('server ${holder.name}').`,
    );
  let id = stated || 1;
  while (taken.has(id)) id++;
  return id;
}
