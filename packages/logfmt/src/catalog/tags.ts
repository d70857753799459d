import type { Availability } from '../syntax/releases.ts';

export type TagType = 'number' | 'text' | 'address' | 'date' | 'captures';

interface Traits extends Availability {
  /** The releases that refuse the tag in a proxy in TCP mode. */
  readonly httpOnly?: Availability;
  /** Has a value only on a TLS connection. */
  readonly tls?: boolean;
  /** `+X` writes it in hexadecimal. */
  readonly hex?: boolean;
  /** May have a `+` before it: under `option logasap`, or after a redispatch. */
  readonly marked?: boolean;
  /** The client or the server chooses its text. */
  readonly untrusted?: boolean;
}

export interface Tag extends Traits {
  /** Today's spelling, without the `%`. */
  readonly name: TagName;
  /** The key of its value in a record. Tags that carry the same value share one. */
  readonly field: TagField;
  readonly type: TagType;
  readonly description: string;
}

const UP_TO_3_0: Availability = { until: '3.0' };
const ONLY_3_0: Availability = { since: '3.0', until: '3.0' };

type Row = readonly [name: string, field: string, type: TagType, description: string, traits?: Traits];

// biome-ignore format: one row a tag
const ROWS = [
  ['B', 'bytes_read', 'number', 'Bytes sent to the client, headers included', { marked: true }],
  ['CC', 'request_cookie', 'text', 'The request cookie taken by `capture cookie`', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['CS', 'response_cookie', 'text', 'The response cookie taken by `capture cookie`', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['H', 'hostname', 'text', 'The name of the machine that runs HAProxy'],
  ['HM', 'method', 'text', 'The HTTP method', { httpOnly: UP_TO_3_0 }],
  ['HP', 'uri_without_query', 'text', 'The request URI without its query string', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['HPO', 'path', 'text', 'The path alone, without host or query string', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['HQ', 'query', 'text', 'The query string, with its question mark', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['HU', 'uri', 'text', 'The request URI', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['HV', 'http_version', 'text', 'The HTTP version of the request', { httpOnly: UP_TO_3_0 }],
  ['ID', 'unique_id', 'text', 'The ID built by `unique-id-format`'],
  ['OG', 'log_origin', 'text', 'The step that caused this log line', { since: '3.2' }],
  ['ST', 'status', 'number', 'The HTTP status sent to the client', { httpOnly: ONLY_3_0 }],
  ['T', 'accept_date_gmt', 'date', 'When the connection was accepted, in GMT'],
  ['Ta', 'time_active', 'number', 'Milliseconds from the first byte of the request to the last of the response', { httpOnly: UP_TO_3_0, marked: true }],
  ['Tc', 'time_connect', 'number', 'Milliseconds to connect to the server'],
  ['Td', 'time_data', 'number', 'Milliseconds spent transferring the response body'],
  ['Th', 'time_handshake', 'number', 'Milliseconds spent on TLS and PROXY protocol handshakes'],
  ['Ti', 'time_idle', 'number', 'Milliseconds of idleness before the first byte of the request', { httpOnly: UP_TO_3_0 }],
  ['Tl', 'accept_date_local', 'date', 'When the connection was accepted, in local time with its offset'],
  ['Tq', 'time_until_request', 'number', 'Milliseconds from accept to the end of the request headers: Th + Ti + TR', { httpOnly: UP_TO_3_0 }],
  ['TR', 'time_request', 'number', 'Milliseconds from the first byte of the request to the end of its headers', { httpOnly: UP_TO_3_0 }],
  ['Tr', 'time_response', 'number', 'Milliseconds that the server took to send its response headers', { httpOnly: UP_TO_3_0 }],
  ['Ts', 'timestamp', 'number', 'When the connection was accepted, in seconds since 1970', { hex: true }],
  ['Tt', 'time_total', 'number', 'Milliseconds from accept to the end', { marked: true }],
  ['Tu', 'time_user', 'number', 'Milliseconds as the user felt them: the total without idle time', { marked: true }],
  ['Tw', 'time_queue', 'number', 'Milliseconds spent in queues'],
  ['U', 'bytes_uploaded', 'number', 'Bytes received from the client'],
  ['ac', 'process_connections', 'number', 'Connections open in the whole process'],
  ['b', 'backend', 'text', 'The name of the backend'],
  ['bc', 'backend_connections', 'number', 'Connections open on the backend'],
  ['bi', 'backend_source_ip', 'address', 'The address from which HAProxy connected to the server', { hex: true }],
  ['bp', 'backend_source_port', 'number', 'The port from which HAProxy connected to the server', { hex: true }],
  ['bq', 'backend_queue', 'number', 'Requests that were ahead in the queue of the backend'],
  ['ci', 'client_ip', 'address', 'The address of the client', { hex: true }],
  ['cp', 'client_port', 'number', 'The port of the client', { hex: true }],
  ['f', 'frontend', 'text', 'The name of the frontend'],
  ['fc', 'frontend_connections', 'number', 'Connections open on the frontend'],
  ['fi', 'frontend_ip', 'address', 'The address to which the client connected', { hex: true }],
  ['fp', 'frontend_port', 'number', 'The port to which the client connected', { hex: true }],
  ['ft', 'frontend', 'text', 'The name of the frontend, with `~` after it on a TLS listener'],
  ['hr', 'request_headers', 'captures', 'The captured request headers, as `{a|b}`', { untrusted: true }],
  ['hrl', 'request_headers', 'captures', 'The captured request headers, with spaces between them', { untrusted: true }],
  ['hs', 'response_headers', 'captures', 'The captured response headers, as `{a|b}`', { untrusted: true }],
  ['hsl', 'response_headers', 'captures', 'The captured response headers, with spaces between them', { untrusted: true }],
  ['lc', 'log_counter', 'number', 'How many lines the frontend has logged before this one', { hex: true }],
  ['ms', 'milliseconds', 'number', 'The milliseconds of the accept date, in three digits', { hex: true }],
  ['pid', 'pid', 'number', 'The process ID', { hex: true }],
  ['r', 'request', 'text', 'The request line: method, URI and version', { httpOnly: UP_TO_3_0, untrusted: true }],
  ['rc', 'retries', 'number', 'Connection retries, with `+` before them after a redispatch', { marked: true }],
  ['rt', 'request_counter', 'number', 'The number of the request or TCP session in the process', { httpOnly: ONLY_3_0, hex: true }],
  ['s', 'server', 'text', 'The name of the server, or `<NOSRV>`'],
  ['sc', 'server_connections', 'number', 'Connections open on the server'],
  ['si', 'server_ip', 'address', 'The address of the server', { hex: true }],
  ['sp', 'server_port', 'number', 'The port of the server', { hex: true }],
  ['sq', 'server_queue', 'number', 'Requests that were ahead in the queue of the server'],
  ['sslc', 'ssl_cipher', 'text', 'The TLS cipher of the client connection', { tls: true }],
  ['sslv', 'ssl_version', 'text', 'The TLS version of the client connection', { tls: true }],
  ['t', 'accept_date', 'date', 'When the connection was accepted, in local time with milliseconds'],
  ['tr', 'request_date', 'date', 'When the request began, in local time with milliseconds', { httpOnly: UP_TO_3_0 }],
  ['trg', 'request_date_gmt', 'date', 'When the request began, in GMT', { httpOnly: UP_TO_3_0 }],
  ['trl', 'request_date_local', 'date', 'When the request began, in local time with its offset', { httpOnly: UP_TO_3_0 }],
  ['ts', 'termination_state', 'text', 'Who ended the stream and in which phase, in two letters'],
  ['tsc', 'termination_state', 'text', 'The termination state, and two more letters about the persistence cookie'],
] as const satisfies readonly Row[];

export type TagName = (typeof ROWS)[number][0];
export type TagField = (typeof ROWS)[number][1];

export const TAGS: readonly Tag[] = ROWS.map(([name, field, type, description, traits]) => ({
  name,
  field,
  type,
  description,
  ...traits,
}));

/** Spellings that 2.4 accepts with a warning and later releases refuse, with their successors. */
export const OLD_TAGS: ReadonlyMap<string, TagName> = new Map([
  ['Bi', 'bi'],
  ['Bp', 'bp'],
  ['Ci', 'ci'],
  ['Cp', 'cp'],
  ['Fi', 'fi'],
  ['Fp', 'fp'],
  ['Si', 'si'],
  ['Sp', 'sp'],
  ['cc', 'CC'],
  ['cs', 'CS'],
  ['st', 'ST'],
]);

const BY_NAME = new Map<string, Tag>(TAGS.map((tag) => [tag.name, tag]));

/** The tag of that name in any release. An old spelling gives its successor. */
export function findTag(name: string): Tag | undefined {
  return BY_NAME.get(OLD_TAGS.get(name) ?? name);
}
