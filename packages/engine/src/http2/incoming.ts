import { NOT_TRAILERS } from '../http/body-decoder.ts';
import type { Fields } from '../http/endpoint.ts';
import { ACCEPTED, judgeRequest, judgeResponse, mayHaveBody, withoutDefaultPort } from '../http/framing.ts';
import { CHUNKED, type Head, UNTIL_CLOSE } from '../http/head.ts';
import { exceedsLimits, isToken } from '../http/head-parser.ts';
import type { RawFields } from './library.ts';
import { askForUpgrade } from './upgrades.ts';

// nghttp2 has checked the order of the fields, their names and values, and that none belongs to a connection
// (RFC 9113, 8.2 and 8.3). What is checked here is all that goes into an HTTP/1 request line.

const COLON = 58;
const SCHEME = /^[a-z][a-z0-9+.-]*$/i;
/** RFC 3986, 3.2, without the user's name (RFC 9113, 8.3.1). */
const AUTHORITY = /^[\w.~%!$&'()*+,;=:[\]-]+$/;
const PATH = /^\/[!"$-~]*$/;
const LENIENT_PATH = /^\/[!-~\x80-\xff]*$/;

interface RequestLine {
  method: string;
  scheme: string;
  authority: string | undefined;
  path: string;
  /** RFC 8441. */
  protocol: string | undefined;
}

/** Fills an empty head, and says whether the request is valid. `isLast` says that no frame follows. */
export function readRequest(raw: RawFields, isLast: boolean, head: Head, lenient: boolean): boolean {
  const line: RequestLine = { method: '', scheme: '', authority: undefined, path: '', protocol: undefined };
  let at = 0;
  for (; at < raw.length && raw[at].charCodeAt(0) === COLON; at += 2) {
    const value = raw[at + 1];
    if (raw[at] === ':method') line.method = value;
    else if (raw[at] === ':scheme') line.scheme = value;
    else if (raw[at] === ':authority') line.authority = value;
    else if (raw[at] === ':path') line.path = value;
    else line.protocol = value;
  }
  line.authority &&= withoutDefaultPort(line.authority, line.scheme);
  const { authority, protocol } = line;
  const target = targetOf(line, lenient);
  if (target === undefined || !isToken(line.method)) return false;
  if (!head.startRequest(protocol === undefined ? line.method : 'GET', target, '2.0')) return false;
  if (authority !== undefined && !head.append('host', authority)) return false;
  if (!appendFields(raw, at, head, authority !== undefined)) return false;
  if (protocol !== undefined && !askForUpgrade(head, protocol)) return false;
  if (exceedsLimits(head) || judgeRequest(head, false) !== ACCEPTED) return false;

  head.impliedOrigin = authority !== undefined && (line.scheme === 'https' || line.scheme === 'http');
  if (line.method === 'CONNECT') return head.bodyLength === 0;
  if (isLast) return head.bodyLength === 0;
  if (head.find('content-length') < 0) head.reframe(CHUNKED);
  return true;
}

/** Fills an empty head, and says whether the response is valid. `method` is the request's. */
export function readResponse(raw: RawFields, isLast: boolean, head: Head, method: string): boolean {
  head.version = '2.0';
  head.setStatus(Number(raw[1]), '');
  if (!appendFields(raw, 2, head, false) || exceedsLimits(head) || judgeResponse(head, method) !== ACCEPTED)
    return false;
  if (head.bodyLength === UNTIL_CLOSE) head.reframe(isLast ? 0 : CHUNKED);
  return !isLast || head.bodyLength === 0 || !mayHaveBody(head.status, method);
}

export function readTrailers(raw: RawFields): Fields {
  const fields: [string, string][] = [];
  for (let at = 0; at < raw.length; at += 2) if (!NOT_TRAILERS.has(raw[at])) fields.push([raw[at], raw[at + 1]]);
  return fields;
}

/** The target as HAProxy's rules and logs see it: absolute, wherever the request names an authority. */
function targetOf({ method, scheme, authority, path, protocol }: RequestLine, lenient: boolean): string | undefined {
  if (authority !== undefined && !AUTHORITY.test(authority)) return undefined;
  if (method === 'CONNECT' && protocol === undefined) return authority;
  if (!SCHEME.test(scheme)) return undefined;
  if (path === '*' ? method !== 'OPTIONS' : !(lenient ? LENIENT_PATH : PATH).test(path)) return undefined;
  return authority === undefined ? path : `${scheme}://${authority}${path === '*' ? '' : path}`;
}

/** The crumbs of a cookie become one field again (RFC 9113, 8.2.3), and `:authority` outranks `host` (8.3.1). */
function appendFields(raw: RawFields, from: number, head: Head, hasAuthority: boolean): boolean {
  let cookie: string | undefined;
  for (let at = from; at < raw.length; at += 2) {
    const name = raw[at];
    const value = raw[at + 1];
    if (name === 'cookie') cookie = cookie === undefined ? value : `${cookie}; ${value}`;
    else if (!(hasAuthority && name === 'host') && !head.append(name, value)) return false;
  }
  return cookie === undefined || head.append('cookie', cookie);
}
