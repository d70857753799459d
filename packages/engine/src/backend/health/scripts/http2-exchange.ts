import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http2';
import { clock } from '../../../io/clock.ts';
import { toBuffer } from '../../../sample/bytes.ts';
import { CheckStatus } from '../../../state/check-state.ts';
import type { Probe } from '../probe.ts';
import type { CheckRequest } from './http-exchange.ts';

function fieldsOf({ method, uri, headers }: CheckRequest, { reach, server }: Probe): OutgoingHttpHeaders {
  const [, scheme, authority, path] = /^(?:(\w+):\/\/([^/]*))?(.*)/s.exec(uri) ?? [];
  const { host, connection: _, ...fields } = Object.fromEntries(headers);
  return {
    ...fields,
    ':method': method,
    ':scheme': scheme ?? (reach === CheckStatus.L6OK ? 'https' : 'http'),
    ':authority': host ?? authority ?? `${server.address}`,
    ':path': path || '/',
  };
}

function asHttp1({ ':status': status, ...fields }: IncomingHttpHeaders): Buffer {
  const lines = Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}: ${value}\r\n`),
  );
  return toBuffer(`HTTP/2.0 ${status}\r\n${lines.join('')}\r\n`);
}

/** The response reaches the probe as HTTP/1 text, so that one reader serves both protocols. */
export async function sendHttp2(probe: Probe, request: CheckRequest): Promise<void> {
  const { connect } = await import('node:http2');
  const socket = probe.takeTransport()?.surrender();
  if (!socket) return;
  let isWanted = true;
  const hear = (bytes?: Buffer): void => {
    if (!isWanted) return;
    clock.tick();
    if (bytes) probe.onData(bytes, 0, bytes.length);
    else probe.onEnd();
  };
  const end = (): void => hear();
  // The URL is never dialled, since the connection stands.
  const session = connect('http://server', { createConnection: () => socket }).on('error', end);
  probe.cleanUps.push(() => {
    isWanted = false;
    session.destroy();
    socket.destroy();
  });
  socket.resume();
  const stream = session.request(fieldsOf(request, probe), { endStream: request.body === '' });
  stream.on('response', (fields) => hear(asHttp1(fields))).on('data', hear);
  stream.on('error', end).on('close', end);
  if (request.body) stream.end(toBuffer(request.body));
}
