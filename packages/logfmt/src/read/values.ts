import { isoOfLogDate } from './dates.ts';
import type { Field } from './fields.ts';
import type { LogRecord } from './record.ts';
import { BAD_REQUEST, SHAPES } from './shapes.ts';
import { removeBackslashes, removeHashes } from './unescape.ts';

const URI_PARTS = ['path', 'query'];
/** How an IPv4 address begins inside an IPv6 one, in hexadecimal. */
const MAPPED = `${'0'.repeat(20)}FFFF`;

/** The fields that follow from another, so that a record has the same names whichever tag carried the value. */
const DERIVED = new Map([
  ['request', ['method', 'uri', ...URI_PARTS, 'http_version']],
  ['uri', URI_PARTS],
  ['uri_without_query', ['path']],
]);

/** Every key that a field fills. */
export function keysOf({ name }: Field): string[] {
  return [name, ...(DERIVED.get(name) ?? [])];
}

/** The path alone: an absolute URI, as HTTP/2 logs it, loses its scheme and host. */
function pathOf(uri: string): string {
  return uri[0] === '/' ? uri : uri.replace(/^[a-z][a-z0-9+.-]*:\/\/[^/]*(\/|$)/i, '/');
}

export function storeUri(record: LogRecord, uri: string | null): void {
  const mark = uri?.indexOf('?') ?? -1;
  record.uri = uri;
  record.path = uri && pathOf(mark < 0 ? uri : uri.slice(0, mark));
  record.query = uri && mark >= 0 ? uri.slice(mark) : null;
}

export function storeRequest(record: LogRecord, request: string | null): void {
  record.request = request;
  const [method = null, ...rest] = request === null || request === BAD_REQUEST ? [] : request.split(' ');
  const version = rest.length > 1 ? (rest.pop() ?? null) : null;
  record.method = method;
  storeUri(record, rest.join(' ') || null);
  record.http_version = version && /^\w+\/\d\.\d$/.test(version) ? version : null;
  // `tune.http.logurilen` cuts the request line and leaves the rest of the log line whole.
  if (rest[0] && !record.http_version) record.truncated = true;
}

function addressOfHex(text: string): string {
  if (/^[0-9A-F]{8}$/.test(text)) return (text.match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16)).join('.');
  if (!/^[0-9A-F]{32}$/.test(text)) return text;
  if (text.startsWith(MAPPED)) return `::ffff:${addressOfHex(text.slice(MAPPED.length))}`;
  return new URL(`http://[${text.replace(/.{4}(?!$)/g, '$&:')}]`).hostname.slice(1, -1);
}

function storeNumber(record: LogRecord, { name, hex }: Field, text: string): void {
  if (text[0] === '+') record.marked = [...(record.marked ?? []), name];
  const number = hex ? Number.parseInt(text, 16) : Number(text[0] === '+' ? text.slice(1) : text);
  // A sample's number may be wider than JSON readers hold, and then stays text.
  record[name] = Number.isSafeInteger(number) ? number : text === '""' ? null : text;
}

function storeText(record: LogRecord, name: string, text: string | null): void {
  if (name === 'request') storeRequest(record, text);
  else if (text === BAD_REQUEST) {
    record.request = text;
    storeText(record, name, null);
  } else if (name === 'uri') storeUri(record, text);
  else if (name === 'frontend' && text?.endsWith('~')) {
    record.frontend = text.slice(0, -1);
    record.tls = true;
  } else if (name !== 'termination_state' || (text?.length ?? 0) >= (record.termination_state?.length ?? 0)) {
    record[name] = text;
    if (name === 'uri_without_query') record.path ??= text && pathOf(text);
  }
}

/** A JSON string without its quotes. The closing one is missing where the line was cut. */
function unquote(text: string): string {
  return /^"((?:[^"\\]|\\.)*)/s.exec(text)?.[1] ?? text;
}

/** Decodes a field's text as it stands in the line. */
export function storeValue(record: LogRecord, field: Field, raw: string): void {
  const isJson = field.shape === SHAPES.json;
  const bare = isJson ? unquote(raw) : raw;
  const missing = bare === '' || (isJson ? raw === 'null' : bare === '-' && !field.quoted);
  const { name, type } = field;
  if (type === 'text') {
    const text = removeBackslashes(bare, field);
    // JSON has escapes of its own, so a `#` in its text is just that.
    storeText(record, name, missing ? null : isJson ? text : removeHashes(text, field));
  } else if (missing || bare === '-') record[name] = null;
  else if (type === 'number') storeNumber(record, field, bare);
  else if (type === 'boolean') record[name] = bare !== '0' && bare !== 'false';
  else if (type === 'date') record[name] = isoOfLogDate(bare);
  else record[name] = field.hex ? addressOfHex(bare) : bare;
}

/** The values in a block or a list of captured headers. */
export function capturedValues(field: Field, raw: string): (string | null)[] {
  if (raw === '' || (field.shape === SHAPES.json && raw === 'null')) return [];
  const isList = field.shape === SHAPES.json ? raw[0] === '[' : field.shape === SHAPES.list;
  let values: string[];
  if (!isList) values = raw.replace(/^"?\{|\}"?$/g, '').split('|');
  else if (field.quoted || raw[0] === '[')
    values = (raw.match(/"[^"]*"?|null/g) ?? []).map((item) => /"([^"]*)/.exec(item)?.[1] ?? '');
  else values = raw.split(' ').map((value) => (value === '-' ? '' : value));
  return values.map((value) => removeHashes(removeBackslashes(value, field), field) || null);
}
