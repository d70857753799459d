import { networkInterfaces } from 'node:os';
import type { SocketAddress } from '../../io/address.ts';
import { IpAddress } from '../../io/ip.ts';
import { Field, receivedHeader } from '../../state/proxy-header.ts';
import type { Reader } from '../context.ts';
import { type FetchTable, plainFetch } from '../definitions.ts';

const LOOPBACK_NETWORK = 127;

function isLocal(ip: IpAddress): boolean {
  if (ip.holdsV4 && ip.word3 >>> 24 === LOOPBACK_NETWORK) return true;
  return Object.values(networkInterfaces()).some((own) =>
    own?.some(({ address }) => IpAddress.parse(address)?.equals(ip)),
  );
}

/** The address and the port of one end. A Unix socket has neither. */
function socketEnd(name: string, read: Reader<SocketAddress>): FetchTable {
  return {
    [name]: plainFetch('addr', (context) => read(context)?.ip),
    [`${name}_port`]: plainFetch('sint', (context) => {
      const address = read(context);
      return address?.ip && address.port;
    }),
  };
}

function clientEnd(name: string, read: Reader<SocketAddress>): FetchTable {
  const local = plainFetch('bool', (context) => {
    const ip = read(context)?.ip;
    return !ip || isLocal(ip);
  });
  return { ...socketEnd(name, read), [`${name}_is_local`]: local };
}

/** A message's position is its code in `fc_err`. */
const CONNECTION_ERRORS = [
  'Success',
  'Reached configured maxconn value',
  'Too many sockets on the process',
  'Too many sockets on the system',
  'Out of system buffers',
  'Protocol or address family not supported',
  'General socket error',
  'Source port range exhausted',
  "Can't bind to source address",
  'Out of local source ports on the system',
  'Local source address already in use',
  'Connection closed while waiting for PROXY protocol header',
  'Connection error while waiting for PROXY protocol header',
  'Timeout while waiting for PROXY protocol header',
  'Truncated PROXY protocol header received',
  'Received something which does not look like a PROXY protocol header',
  'Received an invalid PROXY protocol header',
  'Received an unhandled protocol in the PROXY protocol header',
  'Connection closed while waiting for NetScaler Client IP header',
  'Connection error while waiting for NetScaler Client IP header',
  'Timeout while waiting for a NetScaler Client IP header',
  'Truncated NetScaler Client IP header received',
  'Received an invalid NetScaler Client IP magic number',
  'Received an unhandled protocol in the NetScaler Client IP header',
  'Connection closed during SSL handshake',
  'Connection error during SSL handshake',
  'Timeout during SSL handshake',
  'Too many SSL connections',
  'Out of memory when initializing an SSL connection',
  'Rejected a client-initiated SSL renegotiation attempt',
  'SSL client CA chain cannot be verified',
  'SSL client certificate not trusted',
  'Server presented an SSL certificate different from the configured one',
  'Server presented an SSL certificate different from the expected one',
  'SSL handshake failure',
];
const ERRNO_CODES: Record<string, number | undefined> = {
  EMFILE: 2,
  ENFILE: 3,
  ENOBUFS: 4,
  EAFNOSUPPORT: 5,
  EADDRNOTAVAIL: 9,
  EADDRINUSE: 10,
};

/** `read` gives a message from the list, an errno's name, or nothing if there is no connection. */
function errorFetches(name: string, read: Reader<string>): FetchTable {
  const code: Reader<number> = (context) => {
    const error = read(context);
    return error === undefined ? undefined : (ERRNO_CODES[error] ?? Math.max(0, CONNECTION_ERRORS.indexOf(error)));
  };
  return {
    [name]: plainFetch('sint', code),
    [`${name}_str`]: plainFetch('str', (context) => CONNECTION_ERRORS[code(context) ?? -1]),
  };
}

export const CONNECTION: FetchTable = {
  ...clientEnd('src', ({ source }) => source),
  ...clientEnd('dst', ({ destination }) => destination),
  ...clientEnd('fc_src', ({ session }) => session.peer),
  ...clientEnd('fc_dst', ({ session }) => session.transport.localAddress()),
  ...socketEnd('bc_src', ({ stream }) => stream?.dispatch?.transport?.localAddress()),
  ...socketEnd('bc_dst', ({ stream }) => stream?.dispatch?.address),
  ...errorFetches('fc_err', ({ session }) => session.error),
  ...errorFetches('bc_err', ({ stream }) => stream?.dispatch?.error),
  fc_http_major: plainFetch('sint', ({ stream }) => stream?.client.httpMajor ?? 1),
  bc_http_major: plainFetch('sint', ({ stream }) => stream?.dispatch?.httpMajor),
  fc_rcvd_proxy: plainFetch('bool', ({ session }) => receivedHeader.get(session) !== undefined),
  fc_pp_authority: plainFetch('str', ({ session }) => receivedHeader.get(session)?.fields.get(Field.Authority)),
  fc_pp_unique_id: plainFetch('str', ({ session }) => receivedHeader.get(session)?.fields.get(Field.UniqueId)),
  dst_conn: plainFetch('sint', ({ session }) => session.listener.counters.current.value),
  so_id: plainFetch('sint', ({ session }) => session.listener.id),
  so_name: plainFetch('str', ({ session }) => session.listener.name || undefined),
};
