import type { SocketAddress } from '../io/address.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Server } from '../state/server.ts';
import type { Stream } from '../stream/stream.ts';
import type { ServerLink } from './link.ts';
import { WaitQueue } from './queue.ts';
import { ServerSet } from './server-set.ts';
import { Slots } from './slots.ts';

/** The failures of `retry-on`, as bits. */
export enum RetryOn {
  ConnectFailure = 1,
  EmptyResponse = 2,
  JunkResponse = 4,
  ResponseTimeout = 8,
  Status = 16,
}

export type Reuse = 'never' | 'safe' | 'aggressive' | 'always';

export interface Balancer {
  /** The same stream always gets the same server, and so waits for that one rather than in the backend's queue. */
  readonly deterministic: boolean;
  /** A usable server, and not `avoid` if there is another. Undefined if all are full, or none is usable. */
  pick(stream: Stream, avoid: Server | undefined): Server | undefined;
}

/** How a proxy finds servers for its streams, in one thread. */
export class Backend {
  readonly servers: ServerSet;
  /** Streams that any server may take. */
  readonly queue: WaitQueue;
  readonly slots: Slots;
  balancer: Balancer = { deterministic: false, pick: () => undefined };
  /** The name after `balance`. */
  algorithm = 'roundrobin';
  /** `static-rr` and map-based hashing: a weight is either the configured one or 0, and no server can be added. */
  isStatic = false;
  retries = 3;
  retryOn: number = RetryOn.ConnectFailure;
  /** Another server is tried on each nth retry, or, if negative, on the nth from the end. 0 is never. */
  redispatch = 0;
  reuse: Reuse = 'safe';
  fullConnections = 0;
  /** `option persist`. */
  persistsWhenDown = false;
  /** Where streams go when there are no servers: to a `dispatch` address, or else where the client was going. */
  fixed: { readonly address: SocketAddress | undefined; readonly link: ServerLink } | undefined = undefined;

  constructor(readonly proxy: Proxy) {
    this.slots = proxy.runtime.unit(Slots);
    this.servers = new ServerSet(proxy);
    this.queue = new WaitQueue(proxy.runtime, proxy.backendCounters);
  }
}
