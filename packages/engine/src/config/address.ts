import { isIP } from 'node:net';
import { quoted } from './text.ts';

/** `undefined` where the address does not say: then a `log` line means datagrams, and all others a stream. */
export type SocketType = 'stream' | 'dgram' | 'quic' | undefined;

export interface IpEndpoint {
  readonly kind: 'ip';
  readonly socketType: SocketType;
  /** From the prefix or from a literal address; undefined for a name that either family may answer. */
  readonly family: 4 | 6 | undefined;
  /** A literal address without brackets, or a name. `*` and nothing become `0.0.0.0`, or `::` after `ipv6@`. */
  readonly host: string;
  readonly isName: boolean;
  readonly port: number | undefined;
  /** The end of a range such as `8000-8010`; otherwise the same as `port`. */
  readonly lastPort: number | undefined;
  /** `+1000` or `-1000`: added to the port that the client called. */
  readonly portOffset: number | undefined;
}

export type Address =
  | IpEndpoint
  /** For `abns` and `abnsz`, `path` is the name in Linux's abstract namespace. */
  | { readonly kind: 'unix' | 'abns' | 'abnsz'; readonly socketType: SocketType; readonly path: string }
  | { readonly kind: 'fd' | 'sockpair'; readonly socketType: SocketType; readonly fd: number }
  /** Reverse HTTP: `name` is `backend/server`, or empty. */
  | { readonly kind: 'rhttp'; readonly socketType: SocketType; readonly name: string };

export interface BadAddress {
  readonly kind: 'invalid';
  readonly reason: string;
}

interface Prefix {
  readonly kind: Address['kind'];
  readonly family?: 4 | 6;
  readonly socketType?: SocketType;
}

const PREFIXES = new Map<string, Prefix>([
  ['unix', { kind: 'unix' }],
  ['uxst', { kind: 'unix', socketType: 'stream' }],
  ['uxdg', { kind: 'unix', socketType: 'dgram' }],
  ...(['abns', 'abnsz', 'fd', 'sockpair', 'rhttp'] as const).map((kind): [string, Prefix] => [kind, { kind }]),
  ...ipPrefixes('ip', undefined, 'v'),
  ...ipPrefixes('tcp', 'stream'),
  ...ipPrefixes('mptcp', 'stream'),
  ...ipPrefixes('udp', 'dgram'),
  ...ipPrefixes('quic', 'quic').slice(1),
]);

function ipPrefixes(name: string, socketType: SocketType, joint = ''): [string, Prefix][] {
  return [
    [name, { kind: 'ip', socketType }],
    [`${name}${joint}4`, { kind: 'ip', socketType, family: 4 }],
    [`${name}${joint}6`, { kind: 'ip', socketType, family: 6 }],
  ];
}

const invalid = (reason: string): BadAddress => ({ kind: 'invalid', reason });

/** Reads one address in any of HAProxy's forms. Names are not looked up. Split a `bind` list at its commas first. */
export function parseAddress(text: string): Address | BadAddress {
  const [, forcedType, prefixName, rest] = /^(?:(stream|dgram|quic)\+)?(?:([a-z\d]+)@)?(.*)$/s.exec(text) ?? [];
  const prefix = prefixName
    ? PREFIXES.get(prefixName)
    : ({ kind: rest.startsWith('/') ? 'unix' : 'ip' } satisfies Prefix);
  if (!prefix) return invalid(`unknown address prefix '${prefixName}@'`);
  const { kind, family, socketType = forcedType as SocketType }: Prefix = prefix;
  switch (kind) {
    case 'ip':
      return parseEndpoint(rest, family, socketType);
    case 'fd':
    case 'sockpair':
      if (!/^\d+$/.test(rest)) return invalid(`${quoted(rest)} is not a file descriptor's number`);
      return { kind, socketType, fd: Number(rest) };
    case 'rhttp':
      return { kind, socketType, name: rest };
    default:
      return { kind, socketType, path: rest };
  }
}

function parseEndpoint(text: string, wanted: 4 | 6 | undefined, socketType: SocketType): IpEndpoint | BadAddress {
  // The last colon starts the port, even in an IPv6 address without brackets.
  const colon = text.endsWith(']') ? -1 : text.lastIndexOf(':');
  const written = (colon < 0 ? text : text.slice(0, colon)).replace(/^\[(.*)\]$/s, '$1');
  const wildcard = wanted === 6 ? '::' : '0.0.0.0';
  const host = written === '' || written === '*' ? wildcard : written;
  const literal = isIP(host) as 0 | 4 | 6;
  if (literal && wanted && literal !== wanted) return invalid(`${quoted(host)} is not an IPv${wanted} address`);
  if (!literal && !/^[\w.-]+$/.test(host)) return invalid(`${quoted(host)} is neither an IP address nor a host name`);
  const ports = parsePorts(colon < 0 ? '' : text.slice(colon + 1));
  if (typeof ports === 'string') return invalid(ports);
  return { kind: 'ip', socketType, family: literal || wanted, host, isName: !literal, ...ports };
}

function parsePorts(text: string): Pick<IpEndpoint, 'port' | 'lastPort' | 'portOffset'> | string {
  if (text === '') return { port: undefined, lastPort: undefined, portOffset: undefined };
  if (/^[+-]\d+$/.test(text)) return { port: undefined, lastPort: undefined, portOffset: Number(text) };
  const match = /^(\d+)(?:-(\d+))?$/.exec(text);
  if (!match) return `${quoted(text)} is not a port`;
  const [port, lastPort] = [Number(match[1]), Number(match[2] ?? match[1])];
  if (Math.max(port, lastPort) > 65535) return `port ${quoted(text)} is above 65535`;
  if (port > lastPort) return `the port range ${quoted(text)} runs backwards`;
  return { port, lastPort, portOffset: undefined };
}
