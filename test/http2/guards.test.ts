import { expect, test } from 'vitest';
import { httpOrigin } from '../support/http.ts';
import { scenario, startProxy } from '../support/proxy.ts';
import {
  ask,
  block,
  CONTINUATION,
  connect,
  DATA,
  data,
  dialFrames,
  END_HEADERS,
  END_STREAM,
  type Fields,
  fields,
  frame,
  frontFor,
  GOAWAY,
  HEADERS,
  headers,
  nextFrame,
  OK,
  RESET,
  reset,
} from './support.ts';

const engine = (config: string) => startProxy('engine', config);
const POST = { ':method': 'POST' };
const SMUGGLED = 'GET /smuggled HTTP/1.1\r\nhost: a.test\r\n\r\n';
const PROTOCOL_ERROR = 1;

const INVALID: Record<string, Fields> = {
  'line break in a value': fields({}, ['x', 'a\r\nevil: 1']),
  'NUL in a value': fields({}, ['x', 'a\0b']),
  'line break in a name': fields({}, ['x\r\nevil', '1']),
  'colon in a name': fields({}, ['x:y', '1']),
  'space in a name': fields({}, ['x y', '1']),
  'capital in a name': fields({}, ['X', '1']),
  'transfer-encoding': fields(POST, ['transfer-encoding', 'chunked']),
  connection: fields({}, ['connection', 'close']),
  upgrade: fields({}, ['upgrade', 'h2c']),
  te: fields({}, ['te', 'gzip']),
  'lengths that differ': fields(POST, ['content-length', '0'], ['content-length', '1']),
  'signed length': fields(POST, ['content-length', '+0']),
  'space in the path': fields({ ':path': '/ HTTP/1.1' }),
  'line break in the path': fields({ ':path': '/\r\nx: y' }),
  'fragment in the path': fields({ ':path': '/a#b' }),
  'relative path': fields({ ':path': '.evil.test/' }),
  'no path': fields({ ':path': undefined }),
  'two paths': [[':path', '/a'], ...fields()],
  'line break in the authority': fields({ ':authority': 'a.test\r\nx: y' }),
  'late pseudo-field': fields({ ':authority': undefined }, ['x', 'y'], [':authority', 'a.test']),
};

/** HAProxy 2.6 answers these with a 400, mends them, or lets them through. */
const STRICTER: Record<string, Fields> = {
  'request in the method': fields({ ':method': 'GET /admin HTTP/1.1' }),
  'URL in the scheme': fields({ ':scheme': 'http://evil.test/?' }),
  'length with no data': fields(POST, ['content-length', '5']),
  'path in the authority': fields({ ':authority': 'a.test/admin' }),
  'user in the authority': fields({ ':authority': 'good.test@a.test' }),
  'two hosts': fields({ ':authority': undefined }, ['host', 'a.test'], ['host', 'b.test']),
  'raw byte in the path': fields({ ':path': '/caf\xe9' }),
  'the preface as a method': fields({ ':method': 'PRI' }),
  'a tunnel for HTTP/2': [[':protocol', 'h2c'], ...fields({ ':method': 'CONNECT' })],
  'too many fields': fields({}, ...Array.from({ length: 110 }, (_, index): Fields[0] => [`x${index}`, 'a'])),
  'too large a head': fields({}, ['x', 'a'.repeat(15_500)]),
};

async function expectRefusals(start, cases: Record<string, Fields>) {
  const { origin, proxy } = await frontFor(start);
  for (const [name, request] of Object.entries(cases)) {
    const client = await dialFrames(proxy.port, headers(1, request));
    const { type, code } = await nextFrame(client, RESET, GOAWAY, HEADERS);
    expect({ name, answered: type === HEADERS, code }).toEqual({ name, answered: false, code: PROTOCOL_ERROR });
  }
  const count = Object.keys(cases).length;
  expect(await proxy.logs(count)).toEqual(Array(count).fill('0 PR-- <BADREQ>'));
  expect(origin.wires).toEqual([]);
}

scenario('refuses a head that would be invalid in HTTP/1', (start) => expectRefusals(start, INVALID));
test('refuses heads that HAProxy 2.6 would mend or pass on', () => expectRefusals(engine, STRICTER));

scenario('never completes a request whose data disagrees with its length, or is cut off', async (start) => {
  const { origin, proxy } = await frontFor(start);
  const cases: [Fields, string][] = [
    [fields(POST, ['content-length', '4']), data(1, `cd${SMUGGLED}`)],
    [fields(POST, ['content-length', '9']), data(1, 'cd')],
    [fields(POST), reset(1, 0)],
    [fields(POST), headers(1, [[':path', '/smuggled']])],
  ];
  for (const [request, rest] of cases) {
    const client = await dialFrames(proxy.port, headers(1, request, false) + data(1, 'ab', false));
    const server = await origin.accept();
    await server.readUntil('\nab');
    client.send(rest);
    expect(await server.readToEnd()).toMatch(/^(cd|\r\n)?$/);
  }
});

test('keeps framing fields out of trailers, and early bytes out of a refused upgrade', async () => {
  const { origin, proxy } = await frontFor(engine);
  const trailers: Fields = [
    ['host', 'evil.test'],
    ['x-bad', 'a\r\n\r\nb'],
    ['x-sum', '7'],
  ];
  await dialFrames(proxy.port, headers(1, fields(POST), false) + headers(1, trailers));
  const first = await origin.accept();
  await first.readHead();
  expect(await first.readHead()).toBe('0\r\nx-sum: 7\r\n\r\n');

  const upgrade: Fields = [[':protocol', 'websocket'], ...fields({ ':method': 'CONNECT' })];
  await dialFrames(proxy.port, headers(1, upgrade, false) + data(1, SMUGGLED, false));
  const second = await origin.accept();
  expect(await second.readHead()).toMatch(/sec-websocket-key: .{24}\r\n/);
  expect(await second.send('HTTP/1.1 403 No\r\nconnection: close\r\ncontent-length: 0\r\n\r\n').readToEnd()).toBe('');
});

test('reads frames that are padded, continued and cut at every byte', async () => {
  const origin = await httpOrigin();
  const proxy = await engine(`listen web\n bind @1 proto h2\n server s ${origin.address}`);
  const [padded, priority] = [8, 32];
  const head = block(fields(POST, ['x', 'y']));
  const frames =
    frame(HEADERS, padded | priority, 1, `\x02\0\0\0\0\x0f${head.slice(0, 20)}\0\0`) +
    frame(CONTINUATION, END_HEADERS, 1, head.slice(20)) +
    frame(DATA, padded, 1, '\x03abc\0\0\0') +
    frame(DATA, padded | END_STREAM, 1, '\x01\0');
  const client = await dialFrames(proxy.port);
  for (const byte of frames)
    await new Promise((resolve) => client.socket.write(byte, 'latin1', () => setImmediate(resolve)));
  expect((await nextFrame(client, DATA, RESET, GOAWAY)).payload).toBe('origin');
  expect(origin.requests).toMatchObject([{ headers: { x: 'y' }, body: 'abc' }]);
});

scenario('refuses streams beyond tune.h2.max-concurrent-streams', async (start) => {
  const { origin, proxy } = await frontFor(start, 'global\n tune.h2.max-concurrent-streams 2');
  const client = await dialFrames(proxy.port, headers(1, fields()) + headers(3, fields()));
  await Promise.all([origin.accept(), origin.accept()]);
  client.send(headers(5, fields()));
  expect([1, 7]).toContain((await nextFrame(client, RESET, GOAWAY)).code);
  expect(origin.wires).toHaveLength(2);
});

test('sends away a client that resets too many streams, or has too many reset', async () => {
  const proxy = await engine('frontend web\n bind @1\n no log\n http-request return status 204');
  const ids = Array.from({ length: 3000 }, (_, index) => 2 * index + 1);
  const floods = [(id) => headers(id, fields()) + reset(id), (id) => headers(id, fields({}, ['x', '\n']))];
  for (const flood of floods) {
    const client = await dialFrames(proxy.port);
    for (let at = 0; at < ids.length && !client.ended; at += 50) {
      client.send(
        ids
          .slice(at, at + 50)
          .map(flood)
          .join('') + frame(6, 0, 0, '12345678'),
      );
      const { type, code } = await nextFrame(client, 6, GOAWAY);
      if (type !== GOAWAY) continue;
      expect({ code, early: at < 950 }).toEqual({ code: 11, early: false });
      await client.readToEnd();
    }
    expect(client.ended).toBe(true);
  }
  expect((await ask(connect(proxy.port))).status).toBe(204);
});

test('makes HTTP/1 responses fit for HTTP/2, and resets one that is cut off', async () => {
  const { origin, proxy } = await frontFor(engine, 'option http-server-close');
  const session = connect(proxy.port);
  const answer = async (response: string) => {
    const asked = ask(session);
    const server = await origin.accept();
    await server.readHead();
    server.send(response).shutdown();
    return asked;
  };
  const odd = 'HTTP/1.0 200 OK\r\nEtag: a\r\nEtag: b\r\nX: a\0b\r\nUpgrade: h2\r\n__proto__: 1\r\n\r\nto the close';
  const { headers: got, body } = await answer(odd);
  expect([got.etag, got.x, got.upgrade, body]).toEqual(['a, b', 'a b', undefined, 'to the close']);
  expect((await answer(OK.replace('200', '999'))).status).toBe(502);
  expect(await answer('HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n1\r\nx\r\n')).toMatchObject({
    body: 'x',
    code: 8,
  });
  expect(proxy.output.stderr).toBe('');
});
