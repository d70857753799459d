import type { Fields } from './endpoint.ts';
import { type Head, UNTIL_CLOSE } from './head.ts';

/** A whole response that the proxy gives itself. A `content-length` is added if the fields lack one. */
export interface Reply {
  readonly status: number;
  readonly reason: string;
  readonly fields: Fields;
  readonly body: Buffer;
  /** `1.1` unless stated. */
  readonly version?: string;
  /** It has no length, and ends with the connection. */
  readonly untilClose?: boolean;
  /** The error that it stands for, if it is an error page with another status. */
  readonly loggedStatus?: number;
}

/** Says whether it fitted. */
export function fillHead(head: Head, reply: Reply): boolean {
  head.version = reply.version ?? '1.1';
  head.reframe(reply.untilClose ? UNTIL_CLOSE : reply.body.length);
  return head.setStatus(reply.status, reply.reason) && reply.fields.every(([name, value]) => head.append(name, value));
}

const NEEDS_LOGIN = 'You need a valid user and password to access this content.';

/** HAProxy's built-in pages, byte for byte, since monitors and tests compare them. */
const PAGES: readonly (readonly [status: number, reason: string, text: string])[] = [
  [200, 'OK', 'Service ready.'],
  [400, 'Bad request', 'Your browser sent an invalid request.'],
  [401, 'Unauthorized', NEEDS_LOGIN],
  [403, 'Forbidden', 'Request forbidden by administrative rules.'],
  [404, 'Not Found', 'The resource could not be found.'],
  [405, 'Method Not Allowed', 'A request was made of a resource using a request method not supported by that resource'],
  [407, 'Unauthorized', NEEDS_LOGIN],
  [408, 'Request Time-out', "Your browser didn't send a complete request in time."],
  [410, 'Gone', 'The resource is no longer available and will not be available again.'],
  [413, 'Payload Too Large', 'The request entity exceeds the maximum allowed.'],
  [421, 'Misdirected Request', 'Request sent to a non-authoritative server.'],
  [422, 'Unprocessable Content', 'The server cannot process the contained instructions.'],
  [425, 'Too Early', 'Your browser sent early data.'],
  [429, 'Too Many Requests', 'You have sent too many requests in a given amount of time.'],
  [500, 'Internal Server Error', 'An internal server error occurred.'],
  [501, 'Not Implemented', '.The server does not support the functionality required to fulfill the request.'],
  [502, 'Bad Gateway', 'The server returned an invalid or incomplete response.'],
  [503, 'Service Unavailable', 'No server is available to handle this request.'],
  [504, 'Gateway Time-out', "The server didn't respond in time."],
];

function page(status: number, reason: string, text: string): Reply {
  const body = Buffer.from(`<html><body><h1>${status} ${reason}</h1>\n${text}\n</body></html>\n`);
  const fields: Fields = [
    ['content-length', String(body.length)],
    ['cache-control', 'no-cache'],
    ['content-type', 'text/html'],
    ...(status === 400 || status === 408 ? [['connection', 'close'] as const] : []),
  ];
  return { status, reason, fields, body };
}

export const DEFAULT_REPLIES: ReadonlyMap<number, Reply> = new Map(PAGES.map((row) => [row[0], page(...row)]));

/** A built-in page as it is sent when no request could be read. */
export function rawReply({ status, reason, body }: Reply): string {
  const close = status === 400 || status === 408 ? 'Connection: close\r\n' : '';
  const fields = `Content-length: ${body.length}\r\nCache-Control: no-cache\r\n${close}Content-Type: text/html\r\n`;
  return `HTTP/1.1 ${status} ${reason}\r\n${fields}\r\n${body}`;
}
