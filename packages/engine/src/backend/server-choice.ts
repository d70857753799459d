import { SocketAddress } from '../io/address.ts';
import type { Server } from '../state/server.ts';
import type { Stream } from '../stream/stream.ts';

export function hasFullQueue({ maxQueue, link }: Server): boolean {
  return maxQueue > 0 && link.queue.length >= maxQueue;
}

/** The server with the connection on which this client is logging in, or has. It would have to start over elsewhere. */
export function loginServer({ session, backend: { backend } }: Stream): Server | undefined {
  if (!session.hasServerLogin || backend.balancer.deterministic) return undefined;
  for (const server of backend.servers.usable) if (server.link.pool.holdsOneFor(session)) return server;
  return undefined;
}

/** A server without an address or a port takes the one that the client connected to. */
export function addressFor(server: Server, stream: Stream): SocketAddress | undefined {
  const { address } = server;
  if (!address?.ip || (!server.mapsPorts && !address.ip.isUnspecified)) return address;
  const { ip, port } = stream.destination;
  return new SocketAddress(
    address.ip.isUnspecified && ip ? ip : address.ip,
    server.mapsPorts ? (port + address.port) & 0xffff : address.port,
  );
}
