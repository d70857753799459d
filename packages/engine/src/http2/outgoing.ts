import type { Fields } from '../http/endpoint.ts';
import { ABSOLUTE_FORM } from '../http/framing.ts';
import type { Head } from '../http/head.ts';
import { isToken } from '../http/head-parser.ts';
import { restoreFraming } from '../http/head-writer.ts';

/** Fields as node:http2 takes them. */
export type FieldMap = Record<string, string | string[]>;

/** RFC 9113, 8.2.2. */
const OF_A_CONNECTION = new Set(
  'connection http2-settings keep-alive proxy-connection transfer-encoding upgrade'.split(' '),
);

/** Node refuses to send one of these twice, so a repeated one goes out as a list. */
const SINGLE = new Set(
  `access-control-allow-credentials access-control-max-age access-control-request-method age authorization
  content-encoding content-language content-length content-location content-md5 content-range content-type date dnt
  etag expires from host if-match if-modified-since if-none-match if-range if-unmodified-since last-modified location
  max-forwards proxy-authorization range referer retry-after tk upgrade-insecure-requests user-agent
  x-content-type-options`.split(/\s+/),
);

/** HTTP/1 lets these through, and so may a rule; a peer would take the whole message for malformed (RFC 9113, 8.2.1). */
const MALFORMED = /[^\t -~\x80-\xff]|^[ \t]|[ \t]$/;

function add(map: FieldMap, name: string, text: string): void {
  if (OF_A_CONNECTION.has(name) || !isToken(name)) return;
  const value = MALFORMED.test(text) ? text.replace(/[^\t -~\x80-\xff]/g, ' ').replace(/^ +| +$|^\t+|\t+$/g, '') : text;
  const earlier = map[name];
  if (name === 'te') {
    if (value === 'trailers') map.te = value;
  } else if (earlier === undefined) map[name] = value;
  else if (!SINGLE.has(name)) map[name] = [earlier, value].flat();
  else if (earlier !== value) map[name] = `${earlier}, ${value}`;
}

function fieldsOf(head: Head, hasBody: boolean): FieldMap {
  const map: FieldMap = Object.create(null);
  const lacksLength = hasBody && head.framingEdited && restoreFraming(head) !== '';
  for (let index = 0; index < head.count; index++) add(map, head.name(index), head.value(index));
  // A message that came with END_STREAM on its head and no length, as gRPC's errors do, goes on that way.
  const wasBare = head.bodyLength === 0 && head.version === '2.0';
  if (lacksLength && head.bodyLength >= 0 && !wasBare) map['content-length'] = String(head.bodyLength);
  return map;
}

export function responseFields(head: Head, status: number, hasBody: boolean): FieldMap {
  const map = fieldsOf(head, hasBody);
  map[':status'] = String(status);
  return map;
}

/** With a `protocol`, the request becomes an extended CONNECT (RFC 8441, 4). */
export function requestFields(head: Head, protocol: string | undefined): FieldMap {
  const { method, target } = head;
  const map = fieldsOf(head, true);
  map[':method'] = protocol === undefined ? method : 'CONNECT';
  if (method === 'CONNECT') {
    map[':authority'] = target;
    delete map.host;
    return map;
  }
  const [origin = '', scheme = 'https', named] = ABSOLUTE_FORM.exec(target) ?? [];
  const path = target.slice(origin.length);
  const authority = protocol === undefined ? named : (named ?? map.host);
  map[':scheme'] = scheme.toLowerCase();
  if (authority) {
    map[':authority'] = authority;
    delete map.host;
  }
  map[':path'] = origin && !path.startsWith('/') ? (path === '' && method === 'OPTIONS' ? '*' : `/${path}`) : path;
  if (protocol !== undefined) map[':protocol'] = protocol;
  return map;
}

export function trailerFields(trailers: Fields): FieldMap {
  const map: FieldMap = Object.create(null);
  for (const [name, value] of trailers) add(map, name, value);
  return map;
}

/** An HTTP/2 message may have trailers whatever its length; an HTTP/1 message only with chunks. */
export function mayHaveTrailers(head: Head): boolean {
  return head.bodyLength < 0 || (head.bodyLength > 0 && head.version === '2.0');
}
