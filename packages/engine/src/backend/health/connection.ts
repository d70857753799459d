import type { Place } from '../../config/model.ts';
import { SocketAddress } from '../../io/address.ts';
import type { IpAddress } from '../../io/ip.ts';
import { ConfigError } from '../../load/arguments.ts';
import type { Site } from '../../load/loader.ts';
import type { Reader } from '../../sample/context.ts';
import type { Server } from '../../state/server.ts';
import type { Handshake } from '../connecting.ts';

/** One `connect` of a check, stated or implied. */
export interface CheckConnection {
  readonly place: Place;
  /** The server line's own options apply, such as `check-ssl`, where those below do not say otherwise. */
  readonly usesServerOptions: boolean;
  readonly ip?: IpAddress;
  readonly port?: Reader<number>;
  readonly sendProxy?: boolean;
  readonly viaSocks4?: boolean;
  readonly ssl?: boolean;
  readonly sni?: string;
  readonly alpn?: string;
  readonly proto?: string;
  /** It is closed in good order, and not with a reset. */
  readonly linger?: boolean;
}

/** The handshakes of one server's check, for each of its connections. */
export type Handshakes = ReadonlyMap<CheckConnection, readonly Handshake[]>;

export function gatherHandshakes(server: Server, connection: CheckConnection, site: Site): Handshake[] {
  const handshakes = site.loader.features.flatMap(
    (feature) => feature.checkHandshakes?.(server, connection, site) ?? [],
  );
  const { ssl, sendProxy, viaSocks4, place } = connection;
  const wanted = Object.entries({ ssl, 'send-proxy': sendProxy, 'via-socks4': viaSocks4 }).filter(([, on]) => on);
  if (handshakes.length < wanted.length) {
    throw new ConfigError(`the engine does not support '${wanted.map(([name]) => name).join(' ')}' in a check`, place);
  }
  return handshakes;
}

/** A check that goes to another address or port cannot count on the protocols of the server's traffic. */
export function checksLikeTraffic({ line }: Server): boolean {
  return !line.settings.some(({ keyword }) => keyword === 'addr' || keyword === 'port');
}

/** Where a check goes instead of to the server itself. The stats socket can change it, in the main thread. */
export class Detour {
  ip: IpAddress | undefined = undefined;
  port = 0;

  addressOf({ address }: Server, ip = this.ip, port = this.port): SocketAddress | undefined {
    const host = ip ?? address?.ip;
    return host ? new SocketAddress(host, port || (address?.port ?? 0)) : address;
  }
}

/** A server's `addr`, `port`, `agent-addr`, `agent-port` and `agent-send`. */
export class CheckTargets {
  readonly check = new Detour();
  readonly agent = new Detour();
  agentGreeting = '';
}
