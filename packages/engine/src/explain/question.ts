import { toBytes } from '../config/text.ts';
import { reasonFor } from '../http/statuses.ts';
import { IpAddress } from '../io/ip.ts';

type HeaderLines = readonly (readonly [name: string, value: string])[];

/** One request, and the state of things in which it arrives. */
export interface Question {
  /** `http://` and `https://`, or `tcp://` and `tls://` for a client that sends only `body`. Its path is sent as written. */
  readonly url: string;
  /** GET, or POST if there is a body. */
  readonly method?: string;
  readonly headers?: HeaderLines;
  readonly body?: string;
  /** The client's address, with or without a port. */
  readonly src?: string;
  /** The address that the client connects to, if the URL has a name. */
  readonly dst?: string;
  /** By default, the one that listens on the URL's port. */
  readonly frontend?: string;
  /** TLS whatever the scheme. `sni` and `alpn` imply it. */
  readonly tls?: boolean;
  /** The URL's host by default. Empty for none. */
  readonly sni?: string;
  readonly alpn?: readonly string[];
  /** What stick tables hold: by table, by key, by data type. */
  readonly tables?: Readonly<Record<string, Readonly<Record<string, Readonly<Record<string, number | string>>>>>>;
  /** Servers that are down, as `backend/server`, or all of a `backend`. */
  readonly down?: readonly string[];
  /** What the server answers: an empty 200 by default. */
  readonly response?: { readonly status?: number; readonly headers?: HeaderLines };
}

/** The question makes no sense, or none for this config. */
export class QuestionError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** What a question's client does. Text is Latin-1, as on the wire. */
export interface Client {
  readonly speaksHttp: boolean;
  readonly tls: { readonly serverName: string | undefined; readonly protocols: readonly string[] } | undefined;
  readonly source: { readonly ip: IpAddress; readonly port: number };
  /** Unknown if the URL has a name, since none is looked up. */
  readonly destination: IpAddress | undefined;
  readonly port: number;
  readonly portIsStated: boolean;
  /** What it sends, inside TLS if there is that. */
  readonly payload: string;
}

/** From the range for documentation (RFC 5737), which no list of trusted networks holds. */
const STRANGER = '192.0.2.1';
const CLIENT_PORT = 49152;
const SCHEMES = ['http', 'https', 'tcp', 'tls'];
// Not `new URL`, which would tidy away the dots, slashes and capitals that rules are written to catch.
const URL_PARTS =
  /^(?:([a-z][a-z\d+.-]*):\/\/)?(?:([^/?#]*)@)?(\[[^\]]*\]|[^/?#:\s]*)(?::(\d+))?([/?][^#]*)?(?:#.*)?$/is;

function readIp(text: string, what: string): IpAddress {
  const ip = IpAddress.parse(text.replace(/^\[(.*)\]$/, '$1'));
  if (!ip) throw new QuestionError(`the ${what} '${text}' is not an IP address`);
  return ip;
}

function readPort(text: string): number {
  if (Number(text) < 1 || Number(text) > 65535) throw new QuestionError(`the port ${text} is not from 1 to 65535`);
  return Number(text);
}

function readSource(text: string): Client['source'] {
  const [, host = text, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(text) ?? [];
  return { ip: readIp(host, 'source'), port: port ? readPort(port) : CLIENT_PORT };
}

const percentEncoded = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
const percentDecoded = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

/** `defaults` are sent unless `stated` has a header of their name. */
function writeHead(startLine: string, defaults: HeaderLines, stated: HeaderLines): string {
  const names = new Set(stated.map(([name]) => name.toLowerCase()));
  const fields = [...defaults.filter(([name]) => !names.has(name)), ...stated.map((field) => field.map(toBytes))];
  const lines = [startLine, ...fields.map(([name, value]) => `${name}: ${value}`)];
  const broken = lines.find((line) => /[\r\n]/.test(line));
  if (broken) throw new QuestionError(`${JSON.stringify(broken)} holds a line break`);
  return `${lines.join('\r\n')}\r\n\r\n`;
}

function writeRequest({ method, headers = [], body }: Question, target: string, host: string, user?: string): string {
  const content = toBytes(body ?? '');
  const isChunked = headers.some(([name, value]) => /^transfer-encoding$/i.test(name) && /chunked/i.test(value));
  const defaults: [string, string][] = [['host', host]];
  if (user !== undefined) defaults.push(['authorization', `Basic ${btoa(percentDecoded(user))}`]);
  if (body !== undefined && !isChunked) defaults.push(['content-length', `${content.length}`]);
  const path = (target.startsWith('/') ? target : `/${target}`).replace(/[^!-~]/g, percentEncoded);
  const head = writeHead(
    `${toBytes(method ?? (body === undefined ? 'GET' : 'POST'))} ${path} HTTP/1.1`,
    defaults,
    headers,
  );
  if (!isChunked) return head + content;
  return `${head}${content && `${content.length.toString(16)}\r\n${content}\r\n`}0\r\n\r\n`;
}

export function clientOf(question: Question): Client {
  const parts = URL_PARTS.exec(toBytes(question.url));
  const [, stated = 'http', user, name, portText, target = '/'] = parts ?? [];
  const scheme = stated.toLowerCase();
  if (!parts || question.url === '' || !SCHEMES.includes(scheme)) {
    throw new QuestionError(
      `'${question.url}' is not an ${SCHEMES.join(', ')} URL`,
      'Write it as https://a.test/path.',
    );
  }
  const host = name || 'localhost';
  const literal = IpAddress.parse(host.replace(/^\[(.*)\]$/, '$1'));
  const speaksHttp = scheme.startsWith('http');
  const { sni, alpn, dst } = question;
  const isSecure = scheme === 'https' || scheme === 'tls' || question.tls || sni !== undefined || alpn !== undefined;
  const usualPort = isSecure ? 443 : 80;
  const port = portText ? readPort(portText) : usualPort;
  // RFC 6066, 3: an address is no server name.
  const serverName = toBytes(sni ?? (literal ? '' : host)) || undefined;
  const protocols = alpn?.map(toBytes) ?? (speaksHttp ? ['http/1.1'] : []);
  return {
    speaksHttp,
    tls: isSecure ? { serverName, protocols } : undefined,
    source: readSource(question.src ?? STRANGER),
    destination: dst === undefined ? literal : readIp(dst, 'destination'),
    port,
    portIsStated: portText !== undefined,
    payload: speaksHttp
      ? writeRequest(question, target, port === usualPort ? host : `${host}:${port}`, user)
      : toBytes(question.body ?? ''),
  };
}

export function writeResponse({ status = 200, headers = [] }: Question['response'] = {}): string {
  if (!Number.isInteger(status) || status < 200 || status > 599) {
    throw new QuestionError(`the server's status ${status} is not from 200 to 599`);
  }
  return writeHead(`HTTP/1.1 ${status} ${reasonFor(status)}`, [['content-length', '0']], headers);
}
