import { resolve } from 'node:path';
import { errorCode, reasonOf, UsageError } from '../support/errors.ts';
import { ConnectionError } from './errors.ts';

/** Where a stats socket listens, in the terms of `net.connect`. An abstract socket's path starts with a zero byte. */
export type Endpoint = { path: string } | { host: string; port: number; family?: 4 | 6 };

/** HAProxy's `abns@` fills the whole of `sun_path`, and the padding is part of the name. */
const SUN_PATH_LENGTH = 108;
const FAMILIES: Record<string, 4 | 6 | undefined> = { ipv4: 4, tcp4: 4, ipv6: 6, tcp6: 6, tcp: undefined };
const FORMS = 'Give a path, host:port, or an address that starts with unix@, ipv4@, ipv6@ or abns@.';

export function parseEndpoint(address: string): Endpoint {
  const [, prefix, rest] = /^(?:([a-z\d]+)@)?(.*)$/s.exec(address) as string[];
  const invalid = (reason: string): UsageError => new UsageError(`socket '${address}' ${reason}`, { hint: FORMS });
  if (rest === '') throw invalid('names nothing');
  if (prefix === 'abns')
    return { path: `\0${rest}`.padEnd(SUN_PATH_LENGTH - Buffer.byteLength(rest) + rest.length, '\0') };
  if (prefix === 'abnsz') return { path: `\0${rest}` };
  if (prefix === 'unix' || prefix === 'uxst') return { path: rest };
  if (!Object.hasOwn(FAMILIES, prefix)) {
    if (address.includes('/') || (!prefix && !rest.includes(':'))) return { path: address };
    if (prefix) throw invalid(`has a prefix, ${prefix}@, that cannot be connected to`);
  }
  const [, name, digits] = /^(.*):(\d+)$/.exec(rest) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65_535)) throw invalid('needs a port from 1 to 65535');
  const family = FAMILIES[prefix];
  const host = name.replace(/^\[(.*)\]$/, '$1');
  // A socket that listens on every address is reached through loopback.
  if (host === '::' || (family === 6 && ['', '*'].includes(host))) return { host: '::1', port };
  return { host: ['', '*', '0.0.0.0'].includes(host) ? '127.0.0.1' : host, port, family };
}

/** The path of a socket in the file system, or undefined for a TCP or abstract one. */
export function socketPath(address: string): string | undefined {
  const endpoint = parseEndpoint(address);
  return 'path' in endpoint && !endpoint.path.startsWith('\0') ? endpoint.path : undefined;
}

/** The address as it reads from anywhere, for one that was written in a file in `folder`. */
export function resolveAddress(address: string, folder: string): string {
  const path = socketPath(address);
  return path === undefined ? address : resolve(folder, path);
}

const REMEDIES: Record<string, string> = {
  ENOENT:
    "Is HAProxy running? Its global section needs a line such as 'stats socket /run/haproxy/admin.sock mode 660 level admin'.",
  EACCES:
    "Use sudo, or join the socket's group. 'user', 'group' and 'mode 660' on the 'stats socket' line decide who may connect.",
  ECONNREFUSED: "Nothing listens there. Start HAProxy, or compare the address with its 'stats socket' line.",
  EAGAIN: "The socket is full. Close other clients, or raise 'stats maxconn'.",
};

export function unreachable(address: string, error: unknown): ConnectionError {
  const cause = error instanceof AggregateError ? error.errors[0] : error;
  const hint = REMEDIES[errorCode(cause) ?? ''];
  return new ConnectionError('unreachable', `cannot connect to ${address}: ${reasonOf(cause)}`, { hint, cause });
}
