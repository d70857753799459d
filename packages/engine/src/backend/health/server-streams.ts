import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import type { Cause } from '../../state/termination.ts';
import type { Procedure } from '../../state/threads.ts';

/** Ends the streams that a server has, in whichever thread they run. */
export class ServerStreams {
  readonly #end: Procedure<[backend: string, server: string, cause: Cause], void>;

  constructor(runtime: Runtime) {
    this.#end = runtime.threads.define('servers.end-streams', ([backend, name, cause]) => {
      const server = runtime.findBackend(backend)?.findServer(name);
      // Those in its queue are not its own yet, and may still go to another server.
      const waiting = new Set(server?.link.queue.list());
      const own = runtime.streams.list().filter((stream) => stream.server === server);
      for (const stream of own) if (server && stream.dispatch && !waiting.has(stream.dispatch)) stream.kill(cause);
    });
  }

  async end(server: Server, cause: Cause): Promise<void> {
    await this.#end.everywhere([server.proxy.name, server.name, cause]);
  }
}
