import { NEVER } from '../../io/clock.ts';
import { Rate } from '../../state/counters.ts';
import type { Proxy } from '../../state/proxy.ts';
import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Call } from '../call.ts';
import { type Fetch, type FetchTable, fetch, plainFetch } from '../definitions.ts';
import type { SampleType, Values } from '../value.ts';

/** A limit that is not set makes the room that is left meaningless. */
const UNLIMITED = -1;

/** `backend/server`, or a server of `home`. */
export function findServer(name: string, home: Proxy): Server | undefined {
  const slash = name.indexOf('/');
  return (slash < 0 ? home : home.runtime.findBackend(name.slice(0, slash)))?.findServer(name.slice(slash + 1));
}

function proxyArgument(call: Call, kind: 'frontend' | 'backend'): Proxy {
  const { runtime, proxy } = call.site;
  const name = call.text(0, proxy.name);
  const candidates = runtime.proxies.filter((other) => (kind === 'frontend' ? other.isFrontend : other.isBackend));
  return (
    candidates.find((other) => other.name === name) ??
    call.unknown(
      kind,
      name,
      candidates.map((other) => other.name),
    )
  );
}

function ofProxy(kind: 'frontend' | 'backend', read: (proxy: Proxy) => number): Fetch {
  return fetch('sint', (call) => {
    const proxy = proxyArgument(call, kind);
    return () => read(proxy);
  });
}

function ofServer<Type extends SampleType>(type: Type, read: (server: Server) => Values[Type]): Fetch {
  return fetch(type, (call) => {
    const name = call.text(0);
    let server = findServer(name, call.site.proxy);
    server?.pin();
    if (!server) {
      call.site.loader.defer(() => {
        server = findServer(name, call.site.proxy) ?? call.unknown('server', name, []);
        server.pin();
      });
    }
    return () => server && read(server);
  });
}

function ofStream<Type extends SampleType>(type: Type, read: (stream: Stream) => Values[Type] | undefined): Fetch {
  return plainFetch(type, ({ stream }) => stream && read(stream));
}

function queued({ backendCounters, servers }: Proxy): number {
  return servers.reduce((sum, { counters }) => sum + counters.queued.value, backendCounters.queued.value);
}

function averageQueue(proxy: Proxy): number {
  const servers = proxy.backend.servers.usable.length;
  return servers === 0 ? 2 * queued(proxy) : Math.ceil(queued(proxy) / servers);
}

function freeConnections({ connectionLimit, counters }: Server): number {
  return connectionLimit === 0 ? UNLIMITED : Math.max(0, connectionLimit - counters.current.value);
}

function freeSlots({ state, maxQueue, counters }: Server): number {
  if (state.maxConnections === 0 || maxQueue === 0) return UNLIMITED;
  return state.maxConnections - counters.current.value + maxQueue - counters.queued.value;
}

function sumOfRoom(servers: readonly Server[], roomOf: (server: Server) => number): number {
  const rooms = servers.map(roomOf);
  return rooms.includes(UNLIMITED) ? UNLIMITED : rooms.reduce((sum, room) => sum + room, 0);
}

const timeout = (milliseconds: number): number => (milliseconds === NEVER ? 0 : milliseconds);

export const PROXIES: FetchTable = {
  fe_id: plainFetch('sint', ({ session }) => session.frontend.id),
  fe_name: plainFetch('str', ({ session }) => session.frontend.name),
  fe_defbe: plainFetch('str', ({ session }) => session.frontend.defaultBackend?.name),
  fe_client_timeout: plainFetch('sint', ({ session }) => timeout(session.frontend.timeouts.client)),
  fe_conn: ofProxy('frontend', ({ frontendCounters }) => frontendCounters.current.value),
  fe_req_rate: ofProxy('frontend', ({ frontendCounters }) => frontendCounters.rate(Rate.Requests)),
  fe_sess_rate: ofProxy('frontend', ({ frontendCounters }) => frontendCounters.rate(Rate.Sessions)),

  be_id: ofStream('sint', ({ backend }) => backend.id),
  be_name: ofStream('str', ({ backend }) => backend.name),
  be_server_timeout: ofStream('sint', ({ backend }) => timeout(backend.timeouts.server)),
  be_tunnel_timeout: ofStream('sint', ({ backend }) => timeout(backend.timeouts.tunnel)),
  cur_server_timeout: ofStream('sint', (stream) => timeout(stream.serverTimeout ?? stream.backend.timeouts.server)),
  cur_tunnel_timeout: ofStream('sint', (stream) => timeout(stream.tunnelTimeout ?? stream.backend.timeouts.tunnel)),
  be_conn: ofProxy('backend', ({ backendCounters }) => backendCounters.current.value),
  be_conn_free: ofProxy('backend', ({ backend }) => sumOfRoom(backend.servers.usable, freeConnections)),
  be_sess_rate: ofProxy('backend', ({ backendCounters }) => backendCounters.rate(Rate.Sessions)),
  connslots: ofProxy('backend', ({ servers }) =>
    sumOfRoom(
      servers.filter(({ up }) => up),
      freeSlots,
    ),
  ),
  nbsrv: ofProxy('backend', ({ backend }) => backend.servers.usable.length),
  queue: ofProxy('backend', queued),
  avg_queue: ofProxy('backend', averageQueue),

  srv_id: ofStream('sint', ({ server }) => server?.id),
  srv_name: ofStream('str', ({ server }) => server?.name),
  srv_is_up: ofServer('bool', ({ up }) => up),
  srv_conn: ofServer('sint', ({ counters }) => counters.current.value),
  srv_conn_free: ofServer('sint', freeConnections),
  srv_queue: ofServer('sint', ({ counters }) => counters.queued.value),
  srv_sess_rate: ofServer('sint', ({ counters }) => counters.rate(Rate.Sessions)),
  srv_iweight: ofServer('sint', ({ initialWeight }) => initialWeight),
  srv_uweight: ofServer('sint', ({ state }) => state.weight),
  srv_weight: ofServer('sint', ({ state }) => Math.ceil(state.weight * state.warmth)),
};
