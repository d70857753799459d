import { BodyDecoder } from '../../../http/body-decoder.ts';
import { NO_INBOX } from '../../../http/endpoint.ts';
import { ACCEPTED, judgeResponse } from '../../../http/framing.ts';
import type { Head } from '../../../http/head.ts';
import { INCOMPLETE, parseResponseHead } from '../../../http/head-parser.ts';
import { clock } from '../../../io/clock.ts';
import { toBuffer } from '../../../sample/bytes.ts';
import { CheckStatus } from '../../../state/check-state.ts';
import { Note } from '../../../state/notes.ts';
import { CheckFailure, type Probe } from '../probe.ts';

export interface CheckRequest {
  readonly method: string;
  readonly uri: string;
  readonly version: string;
  /** With names in lower case, and without those that frame the body. */
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly body: string;
}

/** As much of a response as has come. */
export interface CheckResponse {
  readonly head: Head;
  readonly body: string;
  readonly complete: boolean;
}

const BODILESS = ['GET', 'HEAD', 'OPTIONS', 'DELETE'];
const lastMethod = new Note<string>();

function sendHttp1(probe: Probe, { method, uri, version, headers, body }: CheckRequest): void {
  const wish = headers.find(([name]) => name === 'connection')?.[1].toLowerCase() ?? 'close';
  const fields = headers.filter(([name]) => name !== 'connection');
  if (body || !BODILESS.includes(method)) fields.push(['content-length', `${body.length}`]);
  // Each version is only told what it would not assume.
  if (wish !== (version === 'HTTP/1.0' ? 'close' : 'keep-alive')) fields.push(['connection', wish]);
  probe.send(
    `${method} ${uri} ${version}\r\n${fields.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n${body}`,
  );
}

/** The response is handed to the probe as HTTP/1 text, so that one reader serves both protocols. */
async function sendHttp2(probe: Probe, { method, uri, headers, body }: CheckRequest): Promise<void> {
  const { connect } = await import('node:http2');
  const socket = probe.takeTransport()?.surrender();
  if (!socket) return;
  const [, scheme, authority, path] = /^(?:(\w+):\/\/([^/]*))?(.*)/s.exec(uri) ?? [];
  const hear = (text: string | Buffer): void => {
    const bytes = typeof text === 'string' ? toBuffer(text) : text;
    clock.tick();
    probe.onData(bytes, 0, bytes.length);
  };
  const end = (): void => {
    clock.tick();
    probe.onEnd();
  };
  const session = connect('http://localhost', { createConnection: () => socket }).on('error', end);
  probe.cleanUps.push(() =>
    session
      .removeListener('error', end)
      .on('error', () => {})
      .destroy(),
  );
  const host = headers.find(([name]) => name === 'host')?.[1];
  const request = session.request(
    {
      ...Object.fromEntries(headers.filter(([name]) => name !== 'host' && name !== 'connection')),
      ':method': method,
      ':scheme': scheme ?? (probe.reach === CheckStatus.L6OK ? 'https' : 'http'),
      ':authority': host ?? authority ?? `${probe.server.address}`,
      ':path': path || '/',
    },
    { endStream: body === '' },
  );
  request.on('response', ({ ':status': status, ...fields }) => {
    const lines = Object.entries(fields).flatMap(([name, values]) =>
      [values].flat().map((value) => `${name}: ${value}\r\n`),
    );
    hear(`HTTP/2.0 ${status}\r\n${lines.join('')}\r\n`);
  });
  request
    .on('data', hear)
    .on('error', () => {})
    .on('close', end);
  probe.cleanUps.unshift(() => request.off('data', hear).off('close', end));
  if (body) request.end(toBuffer(body));
}

export async function sendRequest(probe: Probe, request: CheckRequest): Promise<void> {
  lastMethod.set(probe.context, request.method);
  if (probe.protocol === 'h2') await sendHttp2(probe, request);
  else sendHttp1(probe, request);
}

/** Reads the probe's input from its start, and lets the rules' samples see it. Undefined until the head is whole. */
export function readResponse({ server, context, input, exhausted }: Probe): CheckResponse | undefined {
  const { runtime, options } = server.proxy;
  const { response } = context;
  const bytes = toBuffer(input);
  response.clear();
  const head = runtime.heads.take();
  response.head = head;
  const after = input ? parseResponseHead(bytes, 0, bytes.length, head, options.acceptInvalidResponses) : INCOMPLETE;
  if (after === INCOMPLETE && !exhausted) return undefined;
  if (after < 0 || judgeResponse(head, lastMethod.get(context) ?? 'GET') !== ACCEPTED)
    throw new CheckFailure({ status: CheckStatus.L7RSP });
  const decoder = new BodyDecoder(runtime.heads);
  decoder.start(head.bodyLength);
  decoder.decode(bytes, after, bytes.length, { ...NO_INBOX, onData: (...piece) => response.held.append(...piece) });
  response.ended = decoder.done || decoder.invalid || exhausted;
  Object.assign(context, { isHttp: true, status: head.status, responseVersion: head.version });
  return { head, body: response.held.view().toString('latin1'), complete: response.ended };
}
