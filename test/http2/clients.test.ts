import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { driverScenario, scenario } from '../support/proxy.ts';
import { certificate, getOverTls } from '../support/tls.ts';
import { dial } from '../support/wire.ts';
import {
  ask,
  connect,
  dialFrames,
  fields,
  frontFor,
  GOAWAY,
  headers,
  nextFrame,
  OK,
  outcome,
  PREFACE,
} from './support.ts';

scenario('picks HTTP/2 by ALPN, by proto and by the preface', async (start) => {
  const site = certificate('a.test');
  const proxy = await start(
    `frontend web
  bind @1
  bind @2 proto h2
  bind @3 proto h1
  bind @4 ssl crt site.pem alpn h2,http/1.1
  http-request return status 200 content-type text/plain lf-string "%[fc_http_major] %[req.ver] %[url]"
frontend plain
  bind @5
  option disable-h2-upgrade`,
    { files: { 'site.pem': site.pem } },
  );
  const { ports } = proxy;
  expect((await request(ports[1], '/a')).body).toBe('1 1.1 /a');
  expect(await ask(connect(ports[1]), '/a?b')).toMatchObject({
    status: 200,
    headers: { 'content-length': '23', 'content-type': 'text/plain' },
    body: '2 2.0 http://a.test/a?b',
  });
  expect((await ask(connect(ports[2]))).body).toBe('2 2.0 http://a.test/');
  const secure = connect(ports[4], { ca: site.cert, servername: 'a.test' });
  expect((await ask(secure, '/', { ':authority': 'a.test:443' })).body).toBe('2 2.0 https://a.test/');
  expect(JSON.stringify(await getOverTls(ports[4], { ALPNProtocols: ['http/1.1'] }))).toContain('1 1.1 /');
  for (const port of [ports[3], ports[5]]) {
    expect(await (await dial(port)).send(PREFACE).readToEnd()).toMatch(/^HTTP\/1.1 400 /);
  }
});

scenario('gives an HTTP/1 server an ordinary request, through the same rules and logs', async (start) => {
  const { origin, proxy } = await frontFor(
    start,
    `option http-server-close
  http-request set-path /new if { path /old }
  http-request set-uri http://b.test/c if { path /uri }
  http-request deny if { req.cook(bad) -m found }`,
  );
  const crumbs = fields({ ':path': '/old?q' }, ['cookie', 'a=1'], ['x', 'y'], ['cookie', 'b=2'], ['host', 'other']);
  await dialFrames(proxy.port, headers(1, crumbs));
  expect(await (await origin.accept()).send(OK).readHead()).toBe(
    'GET /new?q HTTP/1.1\r\nhost: a.test\r\nx: y\r\ncookie: a=1; b=2\r\nconnection: close\r\n\r\n',
  );

  const session = connect(proxy.port);
  const asked = ask(session, '/uri');
  const server = await origin.accept();
  expect(await server.readHead()).toMatch(/^GET http:\/\/b.test\/c HTTP\/1.1\r\nhost: b.test\r\n/);
  server.send('HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n');
  server.send(
    'HTTP/1.1 200 OK\r\nSet-Cookie: a\r\nSet-Cookie: b\r\nKeep-Alive: 5\r\nTransfer-Encoding: chunked\r\n\r\n',
  );
  server.send('2\r\nok\r\n0\r\nX-Sum: 7\r\n\r\n');
  expect(await asked).toEqual({
    interim: [103],
    status: 200,
    headers: { 'set-cookie': ['a', 'b'] },
    body: 'ok',
    trailers: { 'x-sum': '7' },
    code: 0,
  });
  expect((await ask(session, '/', { cookie: ['a=1', 'bad=1'] })).status).toBe(403);
  const head = ask(session, '/', { ':method': 'HEAD' });
  (await origin.accept()).send(OK.slice(0, -2));
  expect(await head).toMatchObject({ headers: { 'content-length': '2' }, body: '', code: 0 });
  expect(await proxy.logs(4)).toEqual([
    '200 ---- GET http://a.test/old?q HTTP/2.0',
    '200 ---- GET http://a.test/uri HTTP/2.0',
    '403 PR-- GET http://a.test/ HTTP/2.0',
    '200 ---- HEAD http://a.test/ HTTP/2.0',
  ]);
});

driverScenario('carries large bodies at once, with and without a length', async (start) => {
  const origin = await httpOrigin('echo', ({ body }, response) => response.end(Buffer.from(body, 'latin1')));
  const proxy = await start(`listen web\n bind @1\n server s ${origin.address}`);
  const session = connect(proxy.port);
  const body = randomBytes(700_000);
  const lengths = [{ 'content-length': body.length }, {}];
  const replies = await Promise.all(lengths.map((length, index) => ask(session, `/${index}`, length, body)));
  expect(replies.map((reply) => reply.body === body.toString('latin1'))).toEqual([true, true]);
  const framing = origin.requests.map(
    ({ url, headers }) => `${url} ${headers['content-length'] ?? headers['transfer-encoding']}`,
  );
  expect(framing.sort()).toEqual(['/0 700000', '/1 chunked']);
});

scenario('ends one stream on a reset or a timeout, and keeps the others', async (start) => {
  const { origin, proxy } = await frontFor(
    start,
    'option http-server-close\n http-request set-timeout server 50ms if { path /slow }\n http-request reject if { path /no }',
  );
  const session = connect(proxy.port);
  const patient = ask(session, '/patient');
  const waiting = await origin.accept();

  const abort = new AbortController();
  session.request({ ':authority': 'a.test', ':path': '/cancel' }, { signal: abort.signal }).on('error', () => {});
  const server = await origin.accept();
  await server.readHead();
  abort.abort();
  expect(await server.readToEnd()).toBe('');
  expect((await ask(session, '/slow')).status).toBe(504);
  waiting.send(OK);
  expect((await patient).body).toBe('ok');

  const goaway = once(session, 'goaway');
  await ask(session, '/no');
  expect((await goaway)[0]).toBe(11);
  expect(await proxy.logs(4)).toEqual([
    '-1 CD-- GET http://a.test/cancel HTTP/2.0',
    '504 sH-- GET http://a.test/slow HTTP/2.0',
    '200 ---- GET http://a.test/patient HTTP/2.0',
    '-1 PR-- GET http://a.test/no HTTP/2.0',
  ]);
});

scenario('serves a client that has closed its sending side, and sends an idle one away', async (start) => {
  const { origin, proxy } = await frontFor(start, 'timeout http-keep-alive 100ms\n option http-server-close');
  const halfClosed = (await dialFrames(proxy.port, headers(1, fields()))).shutdown();
  (await origin.accept()).send(OK);
  expect(await halfClosed.readToEnd()).toContain('ok');

  const idle = await dialFrames(proxy.port, headers(1, fields()));
  (await origin.accept()).send(OK);
  expect((await nextFrame(idle, GOAWAY)).code).toBe(0);
  expect(await idle.readToEnd()).toBe('');
});

scenario('says GOAWAY on a soft stop, and finishes what it has begun', async (start) => {
  const { origin, proxy } = await frontFor(start);
  const [busy, idle] = [connect(proxy.port), connect(proxy.port)];
  await once(idle, 'remoteSettings');
  const asked = ask(busy);
  const server = await origin.accept();
  const goaways = Promise.all([busy, idle].map((session) => once(session, 'goaway')));
  proxy.child.kill('SIGUSR1');
  await once(idle, 'close');
  server.send(OK);
  expect(await asked).toMatchObject({ body: 'ok', code: 0 });
  expect((await goaways).map(([code]) => code)).toEqual([0, 0]);
  expect((await proxy.exited)[0]).toBe(0);
});

scenario('announces tune.h2.* in its settings', async (start) => {
  const proxy = await start(`frontend web\n bind @1
global
  tune.bufsize 32768
  tune.h2.max-concurrent-streams 7
  tune.h2.initial-window-size 100000
  tune.h2.header-table-size 8192
  tune.h2.max-frame-size 20000
  h2-workaround-bogus-websocket-clients`);
  expect((await once(connect(proxy.port), 'remoteSettings'))[0]).toMatchObject({
    maxConcurrentStreams: 7,
    initialWindowSize: 100000,
    headerTableSize: 8192,
    maxFrameSize: 20000,
    enableConnectProtocol: false,
  });
});

scenario('turns an extended CONNECT into an upgrade, and a CONNECT into a tunnel', async (start) => {
  const { origin, proxy } = await frontFor(start);
  const session = connect(proxy.port);
  await once(session, 'remoteSettings');
  const cases = [
    {
      asked: { ':authority': 'a.test', ':protocol': 'chat', ':path': '/room' },
      head: /^GET \/room HTTP\/1.1\r\n.*upgrade: chat\r\nconnection: upgrade\r\n/s,
      answer: 'HTTP/1.1 101 Switching\r\nconnection: upgrade\r\nupgrade: chat\r\n\r\n',
    },
    {
      asked: { ':authority': 'a.test:443' },
      head: /^CONNECT a.test:443 HTTP\/1.1\r\n/,
      answer: 'HTTP/1.1 200 OK\r\n\r\n',
    },
  ];
  for (const { asked, head, answer } of cases) {
    const stream = session.request({ ':method': 'CONNECT', ...asked });
    const reply = outcome(stream);
    const server = await origin.accept();
    expect(await server.readHead()).toMatch(head);
    server.send(`${answer}hello`);
    await once(stream, 'data');
    stream.write('hi');
    expect(await server.read(2)).toBe('hi');
    server.shutdown();
    await once(stream, 'end');
    stream.end();
    expect(await reply).toMatchObject({ status: 200, body: 'hello' });
  }
});
