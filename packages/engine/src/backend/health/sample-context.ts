import { UNNAMED } from '../../io/address.ts';
import { ByteQueue } from '../../io/byte-queue.ts';
import { clock } from '../../io/clock.ts';
import type { Server } from '../../state/server.ts';
import type { Channel } from '../../stream/channel.ts';
import type { Session } from '../../stream/session.ts';
import type { Stream } from '../../stream/stream.ts';

function standInChannel(): Channel {
  return {
    held: new ByteQueue(),
    size: 0,
    mayGrow: false,
    clear() {
      this.head?.pool.release(this.head);
      this.head = undefined;
      this.held.clear();
    },
  } as Channel;
}

/**
 * Samples are fetched from a stream, and a check has none. This stands in for one: it has no client, and holds what
 * the fetches that a check may use look at, which is the backend, the server, the response and the variables.
 */
export function standInStream(server: Server, deferred: (() => void)[]): Stream {
  const { proxy } = server;
  const times = { acceptedAt: clock.now, readyAt: clock.now };
  const shared = {
    runtime: proxy.runtime,
    frontend: proxy,
    source: UNNAMED,
    destination: UNNAMED,
    defer: (work: () => void): void => void deferred.push(work),
  };
  const session = {
    ...shared,
    ...times,
    peer: UNNAMED,
    listener: { id: 0 },
  } as Session;
  const stream = { ...shared, session, backend: proxy, server, status: -1, responding: true } as Stream;
  return Object.assign(stream, { stream, times, request: standInChannel(), response: standInChannel() });
}
