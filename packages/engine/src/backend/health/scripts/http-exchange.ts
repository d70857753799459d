import { BodyDecoder } from '../../../http/body-decoder.ts';
import { NO_INBOX } from '../../../http/endpoint.ts';
import { ACCEPTED, judgeResponse } from '../../../http/framing.ts';
import type { Head } from '../../../http/head.ts';
import { INCOMPLETE, parseResponseHead } from '../../../http/head-parser.ts';
import { toBuffer } from '../../../sample/bytes.ts';
import { CheckStatus } from '../../../state/check-state.ts';
import { Note } from '../../../state/notes.ts';
import { CheckFailure, type Probe } from '../probe.ts';
import { sendHttp2 } from './http2-exchange.ts';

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
