import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { driverScenario, scenario, startProxy } from '../support/proxy.ts';
import { certificate } from '../support/tls.ts';
import { dial } from '../support/wire.ts';
import {
  ask,
  connect,
  data,
  dialFrames,
  fields,
  frame,
  frontFor,
  HEADERS,
  headers,
  http2Origin,
  LOG,
  nextFrame,
  outcome,
  PREFACE,
  reply,
  reset,
  SETTINGS,
} from './support.ts';

const GET = 'GET / HTTP/1.1\r\nhost: a.test\r\n\r\n';

driverScenario('speaks HTTP/2 to a server for an HTTP/1 client', async (start) => {
  const origin = await http2Origin((stream) => {
    stream.respond({ ':status': 201, 'x-a': ['1', '2'] }, { sendDate: false });
    stream.pipe(stream);
  });
  const proxy = await start(`listen web
  bind @1
  log-format "%ST %tsc %[fc_http_major] %[bc_http_major]"
  server s ${origin.address} proto h2`);
  const client = await dial(proxy.port);
  client.send(
    'PUT /a?b HTTP/1.1\r\nHost: a.test\r\nConnection: keep-alive\r\nKeep-Alive: 5\r\nContent-Length: 2\r\n\r\nhi',
  );
  expect(await client.readUntil('0\r\n\r\n')).toBe(
    'HTTP/1.1 201 \r\nx-a: 1\r\nx-a: 2\r\ntransfer-encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n',
  );
  expect(origin.requests).toEqual([
    { ':method': 'PUT', ':scheme': 'https', ':path': '/a?b', host: 'a.test', 'content-length': '2' },
  ]);
  const body = randomBytes(700_000);
  const echo = await request(proxy.port, '/', { method: 'POST', body, headers: { 'transfer-encoding': 'chunked' } });
  expect(echo.body === body.toString('latin1')).toBe(true);
  expect(await proxy.logs(2)).toEqual(['201 ---- 1 2', '201 ---- 1 2']);
});

scenario('passes gRPC: messages both ways, trailers, and an error in the head alone', async (start) => {
  const origin = await http2Origin((stream, asked) => {
    if (asked[':path'] === '/Missing') {
      stream.respond({ 'grpc-status': '12' }, { endStream: true, sendDate: false });
      return;
    }
    let sum = '';
    stream.respond({ 'content-type': 'application/grpc' }, { waitForTrailers: true });
    stream.on('trailers', (trailers) => {
      sum = trailers['x-sum'] as string;
    });
    stream.on('wantTrailers', () => stream.sendTrailers({ 'grpc-status': '0', 'x-sum': sum })).pipe(stream);
  });
  const proxy = await start(`listen web\n bind @1 proto h2\n server s ${origin.address} proto h2`);
  const session = connect(proxy.port);
  const call = { ':method': 'POST', ':authority': 'a.test', ':path': '/Echo', te: 'trailers' };
  const stream = session.request(call, { waitForTrailers: true });
  const result = outcome(stream.on('wantTrailers', () => stream.sendTrailers({ 'x-sum': '7' })));
  for (const message of ['one', 'two']) {
    stream.write(message);
    expect(await once(stream, 'data')).toEqual([message]);
  }
  stream.end();
  expect(await result).toMatchObject({ status: 200, trailers: { 'grpc-status': '0', 'x-sum': '7' }, code: 0 });
  expect(origin.requests).toEqual([{ ...call, ':scheme': 'http' }]);

  const missing = session.request({ ':authority': 'a.test', ':path': '/Missing' });
  const [answer, flags] = await once(missing, 'response');
  expect([Object.entries(answer), flags & 1]).toEqual([
    [
      [':status', 200],
      ['grpc-status', '12'],
    ],
    1,
  ]);
});

scenario('shares connections as http-reuse says', async (start) => {
  const modes = { never: 2, safe: 2, always: 1 };
  const origins = await Promise.all(Object.keys(modes).map(() => http2Origin()));
  const sections = Object.keys(modes).map(
    (mode, index) =>
      `listen ${mode}\n bind @${index + 1}\n http-reuse ${mode}\n server s ${origins[index].address} proto h2`,
  );
  const proxy = await start(sections.join('\n'));
  for (const [index, [mode, connections]] of Object.entries(modes).entries()) {
    const { server, streams, sessions } = origins[index];
    const asked = [];
    const askTogether = async (count: number) => {
      const session = connect(proxy.ports[index + 1]);
      for (let sent = 0; sent < count; sent++) {
        asked.push(ask(session));
        await once(server, 'stream');
      }
    };
    await askTogether(5);
    await askTogether(5);
    expect([mode, sessions.length]).toEqual([mode, connections]);
    for (const stream of streams) reply(stream);
    expect((await Promise.all(asked)).map(({ body }) => body).join('')).toBe('ok'.repeat(10));
    await askTogether(1);
    expect([mode, sessions.length]).toEqual([mode, mode === 'never' ? 3 : connections]);
  }
});

scenario('opens another connection at a server’s limit, and after its GOAWAY', async (start) => {
  const origin = await http2Origin(undefined, { settings: { maxConcurrentStreams: 2 } });
  const proxy = await start(`listen web\n bind @1\n http-reuse always\n server s ${origin.address} proto h2`);
  const session = connect(proxy.port);
  const asked = [];
  const askOnce = async () => {
    asked.push(ask(session));
    await expect.poll(() => origin.streams.length).toBe(asked.length);
    return origin.sessions.indexOf(origin.streams.at(-1).session);
  };
  expect([await askOnce(), await askOnce(), await askOnce()]).toEqual([0, 0, 1]);
  origin.sessions[1].goaway();
  await new Promise((resolve) => origin.sessions[1].ping(resolve));
  expect(await askOnce()).toBe(2);
  for (const stream of origin.streams) reply(stream);
  expect((await Promise.all(asked)).map(({ status }) => status)).toEqual([200, 200, 200, 200]);
});

test('lets requests that come at once wait for one connection, and fails each if it cannot be made', async () => {
  const origin = await http2Origin((stream) => reply(stream), { settings: { maxConcurrentStreams: 2 } });
  const proxy = await startProxy(
    'engine',
    `listen web
  bind @1
  retries 0
  use-server dead if { path /dead }
  server s ${origin.address} proto h2
  server dead 127.0.0.1:${await freePort()} proto h2 weight 0`,
  );
  const ids = [1, 3, 5, 7, 9];
  const burst = (path: string) =>
    dialFrames(proxy.port, ids.map((id) => headers(id, fields({ ':path': path }))).join(''));
  for (const [path, text] of [
    ['/', 'ok'],
    ['/dead', '503 Service Unavailable'],
  ]) {
    const client = await burst(path);
    for (const _ of ids) await client.readUntil(text);
  }
  expect([origin.sessions.length, origin.requests.length]).toEqual([1, 5]);
});

test('lets a client repeat a request only if the server has refused it', async () => {
  const origin = await http2Origin((stream, { code }) => (code ? stream.close(Number(code)) : reply(stream)));
  const proxy = await startProxy('engine', `listen web\n bind @1\n server s ${origin.address} proto h2`);
  const session = connect(proxy.port);
  expect((await ask(session)).body).toBe('ok');
  expect(await ask(session, '/', { code: 7 })).toMatchObject({ status: undefined, code: 7 });
  expect(await ask(session, '/', { code: 2 })).toMatchObject({ status: 502, code: 0 });
});

scenario('never takes a server’s broken response for a whole one', async (start) => {
  const { origin, proxy } = await frontFor(start, 'http-reuse never\n log-format "%ST %tsc %B"', 'proto h2');
  const open = async () => {
    const client = (await dial(proxy.port)).send(GET);
    const server = await origin.accept();
    await server.readUntil(PREFACE);
    await nextFrame(server.send(frame(SETTINGS, 0, 0)), HEADERS);
    return { client, server };
  };
  for (const answer of [
    headers(1, [
      [':status', '200'],
      ['Upper', 'case'],
    ]),
    reset(1, 2),
  ]) {
    const { client, server } = await open();
    server.send(answer);
    expect(await client.readHead()).toMatch(/^HTTP\/1.1 502 /);
  }
  // A reset with NO_ERROR is what Node reports like the end of a message.
  for (const cut of [(server) => server.send(reset(1, 0)), (server) => server.close()]) {
    const { client, server } = await open();
    server.send(headers(1, [[':status', '200']], false) + data(1, 'x', false));
    await client.readUntil('1\r\nx\r\n');
    cut(server);
    expect(await client.readToEnd()).toBe('');
  }
  const { client, server } = await open();
  server.send(
    headers(
      1,
      [
        [':status', '200'],
        ['content-length', '5'],
      ],
      false,
    ),
  );
  await client.readHead();
  server.send(data(1, 'x'));
  const codes = (await proxy.logs(5)).map((line) => line.slice(0, 6));
  expect(codes).toEqual(['502 PH', '502 SH', '200 SD', '200 SD', '200 SD']);
});

scenario('lets ALPN choose, and relays WebSockets as ws says', async (start) => {
  const site = certificate('a.test');
  const tunnel = (stream, asked) => {
    if (!asked[':protocol']) return reply(stream, 'h2');
    stream.respond();
    stream.pipe(stream);
  };
  const settings = { enableConnectProtocol: true };
  const origin = await http2Origin(tunnel, { key: site.key, cert: site.cert, allowHTTP1: true, settings });
  const protocols: string[] = [];
  origin.server.on('secureConnection', (socket) => protocols.push(socket.alpnProtocol));
  const server = `server s ${origin.address} ssl verify none alpn h2,http/1.1`;
  const proxy = await start(`${LOG}\nlisten auto\n bind @1\n ${server}\nlisten forced\n bind @2\n ${server} ws h2`);
  expect((await request(proxy.port)).body).toBe('h2');

  const upgrade = `GET /chat HTTP/1.1\r\nhost: a.test\r\nconnection: upgrade\r\nupgrade: websocket\r
sec-websocket-key: dGhlIHNhbXBsZSBub25jZQ==\r\n\r\n`;
  (await dial(proxy.port)).send(upgrade);
  await expect.poll(() => protocols).toEqual(['h2', 'http/1.1']);

  const client = (await dial(proxy.ports[2])).send(upgrade);
  expect((await client.readHead()).toLowerCase()).toMatch(
    /^http\/1.1 101 .*accept: s3pplmbitxaq9kygzzhzrbk\+xoo=\r\n/s,
  );
  expect(await client.send('ping').read(4)).toBe('ping');
  expect(origin.requests.at(-1)).toMatchObject({ ':method': 'CONNECT', ':protocol': 'websocket', ':path': '/chat' });
});
