import { CHUNKED, type Head, UNTIL_CLOSE } from './head.ts';

/** The status to refuse a head with, or ACCEPTED. */
export const ACCEPTED = 0;
const BAD = 400;
const UNKNOWN_CODING = 422;

const NO_LENGTH = -1;
const BAD_LENGTH = -2;
const MOST_LENGTH_DIGITS = 15;
const SLASH = 47;
/** Options of `connection`. One that named a framing field would have the next hop drop that field. */
const NOT_PASSED_ON = ['', 'close', 'keep-alive', 'content-length', 'transfer-encoding'];
export const ABSOLUTE_FORM = /^([a-z][a-z0-9+.-]*):\/\/(?:[^/?@]*@)?([^/?]*)/i;
const DEFAULT_PORTS = new Map([
  ['http', ':80'],
  ['https', ':443'],
]);

/** The members of a comma-separated list. */
export function listItems(value: string): string[] {
  return value.split(',').map((item) => item.replace(/^[ \t]+|[ \t]+$/g, ''));
}

/** Decides how a parsed request's body is framed (RFC 9112, 6.3), and tidies the fields that belong to one hop. */
export function judgeRequest(head: Head, lenient: boolean): number {
  // This is HTTP/2's preface, which must not reach a server as a request (RFC 9113, 11.2).
  if (head.method === 'PRI') return BAD;
  const verdict = judgeFields(head, 0);
  if (verdict !== ACCEPTED) return verdict;
  const host = head.find('host');
  if (host >= 0 && !mergeHosts(head, host)) return BAD;
  if (head.find('te') >= 0) reduceTe(head);
  if (head.bytes[head.wordStart] === SLASH && head.method !== 'CONNECT') return ACCEPTED;
  return checkAuthority(head) || lenient ? ACCEPTED : BAD;
}

/** `method` is the request's. */
export function judgeResponse(head: Head, method: string): number {
  const { status } = head;
  const verdict = judgeFields(head, UNTIL_CLOSE);
  head.removeAll('te');
  if (status < 200 || status === 204 || opensTunnel(status, method)) {
    head.removeAll('content-length');
    head.removeAll('transfer-encoding');
  }
  if (!mayHaveBody(status, method)) head.bodyLength = 0;
  if (head.bodyLength === UNTIL_CLOSE) head.keepAlive = false;
  return verdict;
}

/** HTTP/1.0 gives these methods no body, so an old server would read one as the next request. */
export function hasStrayBody(head: Head): boolean {
  return head.bodyLength !== 0 && isLegacy(head) && ['GET', 'HEAD', 'DELETE'].includes(head.method);
}

export function opensTunnel(status: number, method: string): boolean {
  return status === 101 || (method === 'CONNECT' && status >= 200 && status < 300);
}

export function mayHaveBody(status: number, method: string): boolean {
  return status >= 200 && status !== 204 && status !== 304 && method !== 'HEAD' && !opensTunnel(status, method);
}

export const isLegacy = (head: Head): boolean => head.version !== '1.1' && head.version < '1.1';

function judgeFields(head: Head, unstatedLength: number): number {
  const legacy = isLegacy(head);
  head.keepAlive = takeConnectionOptions(head) ?? !legacy;
  const length = takeLength(head);
  if (length === BAD_LENGTH) return BAD;
  if (head.find('transfer-encoding') < 0) {
    head.bodyLength = length === NO_LENGTH ? unstatedLength : length;
    return ACCEPTED;
  }
  const codings = listItems(head.getAll('transfer-encoding').join().toLowerCase());
  if (codings.indexOf('chunked') !== codings.length - 1 || codings.includes('')) return BAD;
  if (codings.length > 1) return UNKNOWN_CODING;
  // The sender may have meant another framing, so nothing that follows on its connection is trusted (RFC 9112, 6.1).
  if (length !== NO_LENGTH || legacy) head.keepAlive = false;
  head.removeAll('content-length');
  head.reframe(CHUNKED);
  return ACCEPTED;
}

/**
 * Removes `close` and `keep-alive` from the `connection` fields, and says whether they ask to keep the connection.
 * It also sets `head.upgrade`.
 */
export function takeConnectionOptions(head: Head): boolean | undefined {
  let keepAlive: boolean | undefined;
  for (let index = head.find('connection'); index >= 0; index = head.find('connection', index)) {
    if (valueIs(head, index, 'keep-alive')) {
      keepAlive ??= true;
      head.remove(index);
    } else if (valueIs(head, index, 'close')) {
      keepAlive = false;
      head.remove(index);
    } else {
      const written = listItems(head.value(index));
      const options = written.map((option) => option.toLowerCase());
      if (options.includes('close')) keepAlive = false;
      else if (options.includes('keep-alive')) keepAlive ??= true;
      if (options.includes('upgrade')) head.upgrade = head.find('upgrade') >= 0;
      const others = written.filter((_, at) => !NOT_PASSED_ON.includes(options[at]));
      if (others.length === 0) head.remove(index);
      else head.replace(index++, others.join());
    }
  }
  return keepAlive;
}

/** Compares without regard to case. `text` is lower-case letters and dashes. */
function valueIs(head: Head, index: number, text: string): boolean {
  const start = head.valueStart(index);
  if (head.valueEnd(index) - start !== text.length) return false;
  for (let at = 0; at < text.length; at++) {
    const byte = head.bytes[start + at];
    if ((byte >= 65 ? byte | 32 : byte) !== text.charCodeAt(at)) return false;
  }
  return true;
}

/** Lengths that agree become one (RFC 9110, 8.6). */
function takeLength(head: Head): number {
  const index = head.find('content-length');
  if (index < 0) return NO_LENGTH;
  const start = head.valueStart(index);
  const end = head.valueEnd(index);
  let length = 0;
  let at = start;
  for (; at < end && head.bytes[at] >= 48 && head.bytes[at] <= 57; at++) length = length * 10 + head.bytes[at] - 48;
  const plain = at === end && end > start && end - start <= MOST_LENGTH_DIGITS;
  const padded = end - start > 1 && head.bytes[start] === 48;
  if (plain && !padded && head.find('content-length', index + 1) < 0) return length;

  const stated = listItems(head.getAll('content-length').join());
  length = Number(stated[0]);
  if (!Number.isSafeInteger(length) || !stated.every((item) => /^\d+$/.test(item) && Number(item) === length)) {
    return BAD_LENGTH;
  }
  for (let other = head.find('content-length', index + 1); other >= 0; other = head.find('content-length', other)) {
    head.remove(other);
  }
  return head.replace(index, String(length)) ? length : BAD_LENGTH;
}

function mergeHosts(head: Head, first: number): boolean {
  for (let index = head.find('host', first + 1); index >= 0; index = head.find('host', index)) {
    if (head.value(index).toLowerCase() !== head.value(first).toLowerCase()) return false;
    head.remove(index);
  }
  return true;
}

/** Codings other than chunks cannot pass this hop, so the server must not be offered any (RFC 9112, 7.4). */
function reduceTe(head: Head): void {
  for (let index = head.find('te'); index >= 0; index = head.find('te', index)) {
    if (listItems(head.value(index).toLowerCase()).includes('trailers')) head.replace(index++, 'trailers');
    else head.remove(index);
  }
}

export function withoutDefaultPort(authority: string, scheme: string): string {
  const port = DEFAULT_PORTS.get(scheme.toLowerCase());
  return port && authority.endsWith(port) ? authority.slice(0, -port.length) : authority;
}

/** A target that names a host must name the one in `host` (RFC 9112, 3.2). A default port is dropped from both. */
function checkAuthority(head: Head): boolean {
  const { target } = head;
  const host = head.get('host')?.toLowerCase();
  if (head.method === 'CONNECT') {
    const authority = target.toLowerCase();
    return /^[^/]+:\d+$/.test(target) && (!host || host === authority || host === authority.replace(/:(80|443)$/, ''));
  }
  const match = ABSOLUTE_FORM.exec(target);
  // Without a scheme, HAProxy takes all before the first slash for the authority, so `?z` contradicts any Host.
  if (!match) return host === undefined || target[0] === '*' || target.split('/', 1)[0].toLowerCase() === host;
  const [origin, scheme, authority] = match;
  const withoutPort = (text: string): string => withoutDefaultPort(text, scheme);
  const bare = withoutPort(authority);
  if (host !== undefined && withoutPort(host) !== bare.toLowerCase()) return false;
  if (bare === authority) return true;
  if (host !== undefined) head.replace(head.find('host'), bare);
  return head.setTarget(withoutPort(origin) + target.slice(origin.length));
}
