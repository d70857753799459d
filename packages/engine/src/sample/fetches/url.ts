import type { Head } from '../../http/head.ts';
import { IpAddress } from '../../io/ip.ts';
import { wordBytes } from '../bytes.ts';
import type { Call } from '../call.ts';
import { addressBytes } from '../casts.ts';
import type { Reader } from '../context.ts';
import { type Fetch, type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { avalanche, sdbm } from '../hashes.ts';
import { leadingInteger } from '../integers.ts';
import type { SampleType, Values } from '../value.ts';
import { requestHead } from './heads.ts';
import { repeating } from './occurrences.ts';

const SCHEME_AND_AUTHORITY = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;
const HOST_AND_PORT = /^http(s?):\/\/(?:\[([^\]]*)\]|([^:/]*))(?::(\d+))?/i;

/** The path with its query. A target such as `*` or `host:443` has none. */
export function pathAndQuery(target: string): string | undefined {
  if (target[0] === '/') return target;
  const start = SCHEME_AND_AUTHORITY.exec(target)?.[0].length ?? target.length;
  return start < target.length ? target.slice(start) : undefined;
}

export function pathOf(target: string): string | undefined {
  const whole = pathAndQuery(target);
  const end = whole?.indexOf('?') ?? -1;
  return end < 0 ? whole : whole?.slice(0, end);
}

function after(text: string, mark: string): string | undefined {
  const position = text.indexOf(mark);
  return position < 0 ? undefined : text.slice(position + 1);
}

/** The values of the parameters called `name`, or of all. They stay encoded. */
export function parameterValues(query: string, name: string, separators: RegExp): string[] {
  return query.split(separators).flatMap((pair) => {
    const equals = pair.indexOf('=');
    return equals >= 0 && (!name || (equals === name.length && pair.startsWith(name))) ? pair.slice(equals + 1) : [];
  });
}

function parameters(call: Call): Reader<string[]> {
  const name = call.text(0, '');
  const [delimiter] = call.text(1, '?');
  const separators = new RegExp(`[&;\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}]`);
  return (context) => {
    const query = after(requestHead(context)?.target ?? '', delimiter);
    return query === undefined ? undefined : parameterValues(query, name, separators);
  };
}

function ofRequest<Type extends SampleType>(type: Type, read: (head: Head) => Values[Type] | undefined): Fetch {
  return plainFetch(type, (context) => {
    const head = requestHead(context);
    return head && read(head);
  });
}

function withHost(head: Head, path: string | undefined): string | undefined {
  const host = head.get('host');
  return host ? host + (path ?? '') : path;
}

function hashedFetches(name: string, pathFrom: (target: string) => string | undefined): FetchTable {
  const hashOf = (head: Head): number => avalanche(sdbm(withHost(head, pathFrom(head.target)) ?? ''));
  return {
    [name]: ofRequest('sint', hashOf),
    [`${name}+src`]: plainFetch('bin', (context) => {
      const [head, { ip }] = [requestHead(context), context.source];
      return head && ip && wordBytes(hashOf(head)) + addressBytes(ip);
    }),
  };
}

function destinationOf({ target }: Head): { ip: IpAddress; port: number } | undefined {
  const [, secure, ipv6, ipv4 = '', port = secure ? 443 : 80] = HOST_AND_PORT.exec(target) ?? [];
  const ip = IpAddress.parse(ipv6 ?? ipv4);
  return ip && { ip, port: Number(port) };
}

const parameter = fetch('str', (call) => repeating(parameters(call), 0));

export const URLS: FetchTable = {
  method: ofRequest('str', (head) => head.method),
  url: ofRequest('str', (head) => head.target),
  path: ofRequest('str', (head) => pathOf(head.target)),
  pathq: ofRequest('str', (head) => pathAndQuery(head.target)),
  query: ofRequest('str', (head) => after(head.target, '?')),
  base: ofRequest('str', (head) => withHost(head, pathOf(head.target))),
  baseq: ofRequest('str', (head) => withHost(head, pathAndQuery(head.target))),
  ...hashedFetches('base32', pathOf),
  ...hashedFetches('url32', pathAndQuery),
  url_ip: ofRequest('addr', (head) => destinationOf(head)?.ip),
  url_port: ofRequest('sint', (head) => destinationOf(head)?.port),
  urlp: parameter,
  url_param: parameter,
  urlp_val: fetch('sint', (call) => {
    const values = parameters(call);
    return repeating((context) => values(context)?.map(leadingInteger), 0);
  }),
};
