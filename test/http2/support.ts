import { once } from 'node:events';
import http2 from 'node:http2';
import { onTestFinished } from 'vitest';
import { dial, rawOrigin, type Wire } from '../support/wire.ts';

export const LOG = 'log-format "%ST %tsc %r"';
export const OK = 'HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nok';

const ignore = () => {};

/** A proxy in front of an origin whose every byte the test writes. */
export async function frontFor(start, lines = '', serverOptions = '') {
  const origin = await rawOrigin();
  const proxy = await start(`listen web\n bind @1\n ${LOG}\n server s ${origin.address} ${serverOptions}\n ${lines}`);
  return { origin, proxy };
}

/** A client connection in clear text, or over TLS if `options` has a `ca`. */
export function connect(port: number, options: http2.SecureClientSessionOptions = {}) {
  const session = http2.connect(`${options.ca ? 'https' : 'http'}://127.0.0.1:${port}`, options).on('error', ignore);
  onTestFinished(() => session.destroy());
  return session;
}

/** All that comes back on a stream, once it has closed. */
export async function outcome(stream: http2.ClientHttp2Stream) {
  const reply = { status: undefined, headers: {}, interim: [], body: '', trailers: undefined, code: 0 };
  const plain = (fields) => Object.fromEntries(Object.entries(fields).filter(([name]) => name !== ':status'));
  stream.setEncoding('latin1').on('error', ignore);
  stream.on('headers', (fields) => reply.interim.push(fields[':status']));
  stream.on('response', (fields) => Object.assign(reply, { status: fields[':status'], headers: plain(fields) }));
  stream.on('trailers', (fields) => Object.assign(reply, { trailers: plain(fields) }));
  stream.on('data', (text) => Object.assign(reply, { body: reply.body + text }));
  await new Promise((resolve) => stream.on('close', resolve));
  return { ...reply, code: stream.rstCode };
}

export function ask(session: http2.ClientHttp2Session, path = '/', fields = {}, body?: string | Buffer) {
  const method = body === undefined ? 'GET' : 'POST';
  const stream = session.request({ ':method': method, ':authority': 'a.test', ':path': path, ...fields });
  if (body !== undefined) stream.end(body);
  return outcome(stream);
}

type Handler = (stream: http2.ServerHttp2Stream, headers: http2.IncomingHttpHeaders) => void;

export function reply(stream: http2.ServerHttp2Stream, body = 'ok', fields = {}) {
  stream.resume().respond({ ':status': 200, ...fields }, { sendDate: false });
  stream.end(body);
}

/** An HTTP/2 server that keeps its connections and streams. With a `key` it speaks TLS. */
export async function http2Origin(handler: Handler = ignore, options: http2.SecureServerOptions = {}) {
  const sessions: http2.ServerHttp2Session[] = [];
  const streams: http2.ServerHttp2Stream[] = [];
  const requests: Record<string, unknown>[] = [];
  const server = options.key ? http2.createSecureServer(options) : http2.createServer(options);
  server.on('session', (session) => sessions.push(session));
  server.on('stream', (stream, headers) => {
    streams.push(stream.on('error', ignore));
    requests.push(Object.fromEntries(Object.entries(headers)));
    handler(stream, headers);
  });
  onTestFinished(() => {
    server.close();
    for (const session of sessions) session.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: `127.0.0.1:${(server.address() as { port: number }).port}`, server, sessions, streams, requests };
}

export const PREFACE = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n';
export const [DATA, HEADERS, RESET, SETTINGS, GOAWAY, CONTINUATION] = [0, 1, 3, 4, 7, 9];
export const [END_STREAM, END_HEADERS] = [1, 4];

const bytes = (value: number, size: number) =>
  Buffer.from(value.toString(16).padStart(size * 2, '0'), 'hex').toString('latin1');

export const frame = (type: number, flags: number, id: number, payload = '') =>
  bytes(payload.length, 3) + bytes(type, 1) + bytes(flags, 1) + bytes(id, 4) + payload;

function literal(text: string) {
  if (text.length < 127) return bytes(text.length, 1) + text;
  const rest = text.length - 127;
  return `\x7f${bytes((rest % 128) + 128, 1)}${bytes(rest >> 7, 1)}${text}`;
}

export type Fields = [string, string][];

/** HPACK with no table and no check, so that a test can say what no library would. */
export const block = (fields: Fields) => fields.map(([name, value]) => `\0${literal(name)}${literal(value)}`).join('');
export const headers = (id: number, fields: Fields, last = true) =>
  frame(HEADERS, END_HEADERS | Number(last), id, block(fields));
export const data = (id: number, text: string, last = true) => frame(DATA, Number(last), id, text);
export const reset = (id: number, code = 8) => frame(RESET, 0, id, bytes(code, 4));

/** A request's fields. One that is given as `undefined` is left out. */
export function fields(changes: Record<string, string | undefined> = {}, ...more: Fields): Fields {
  const all = { ':method': 'GET', ':scheme': 'http', ':authority': 'a.test', ':path': '/', ...changes };
  return [...(Object.entries(all).filter(([, value]) => value !== undefined) as Fields), ...more];
}

/** A connection on which the test writes every frame. */
export async function dialFrames(port: number, frames = '') {
  return (await dial(port)).send(PREFACE + frame(SETTINGS, 0, 0) + frames);
}

/** The next frame of one of these types. `code` is that of a reset or a GOAWAY. */
export async function nextFrame(wire: Wire, ...types: number[]) {
  for (;;) {
    const head = Buffer.from(await wire.read(9), 'latin1');
    const payload = await wire.read(head.readUIntBE(0, 3));
    const type = head[3];
    if (!types.includes(type)) continue;
    const code = type === RESET || type === GOAWAY ? payload.charCodeAt(type === RESET ? 3 : 7) : undefined;
    return { type, flags: head[4], id: head.readUInt32BE(5), payload, code };
  }
}
