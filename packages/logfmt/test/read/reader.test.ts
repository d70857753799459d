import { describe, expect, test } from 'vitest';
import { explainTermination, LogColumn, LogReader, STANDARD_FORMATS } from '../../src/index.ts';

const HEAD = '10.0.1.2:33317 [06/Feb/2026:12:14:14.655] web app/web1';
const MIDDLE = `${HEAD} 10/0/30/69/109 200 2750 - - ---- 1/1/1/1/0 0/0`;
const HTTP = `${MIDDLE} "GET /index.html?a=1 HTTP/1.1"`;
const now = Date.parse('2026-02-07');
const detect = (line: string | Uint8Array) => new LogReader([], { now }).read(line);
const read = (format: string, line: string) => new LogReader(format).read(line);

describe('standard formats', () => {
  test('httplog', () => {
    expect(detect(HTTP)).toEqual({
      time: '2026-02-06T12:14:14.655',
      client_ip: '10.0.1.2',
      client_port: 33317,
      request_date: '2026-02-06T12:14:14.655',
      frontend: 'web',
      backend: 'app',
      server: 'web1',
      time_request: 10,
      time_queue: 0,
      time_connect: 30,
      time_response: 69,
      time_active: 109,
      status: 200,
      bytes_read: 2750,
      request_cookie: null,
      response_cookie: null,
      termination_state: '----',
      process_connections: 1,
      frontend_connections: 1,
      backend_connections: 1,
      server_connections: 1,
      retries: 0,
      server_queue: 0,
      backend_queue: 0,
      request: 'GET /index.html?a=1 HTTP/1.1',
      method: 'GET',
      uri: '/index.html?a=1',
      path: '/index.html',
      query: '?a=1',
      http_version: 'HTTP/1.1',
    });
  });

  test('one reader takes them in any mix', () => {
    const reader = new LogReader();
    const lines = [
      `${HEAD} 0/0/5007 212 -- 0/0/0/0/3 0/0`,
      `${HTTP.replace('web ', 'web~ ')} 0/0000000000000000/0/0/1 a.test/TLSv1.3/TLS_AES_256_GCM_SHA384`,
      'Connect from 10.0.1.2:33312 to 10.0.3.31:8012 (www/HTTP)',
      `${HTTP} id=7 "more"`,
      HTTP,
    ];
    expect(lines.map((line) => reader.read(line))).toMatchObject([
      { time_total: 5007, termination_state: '--', retries: 3 },
      { frontend: 'web', tls: true, ssl_fc_sni: 'a.test', ssl_version: 'TLSv1.3', fc_err: 0, ssl_fc_is_resumed: true },
      { frontend: 'www', frontend_port: 8012, mode: 'HTTP' },
      { status: 200, extra: 'id=7 "more"' },
      { uri: '/index.html?a=1' },
    ]);
  });

  test('JSON with our own keys', () => {
    const line = '{"request_date": "06/Feb/2026:12:14:14.655", "status": 200, "uri": "/a?b"}';
    expect(detect(line)).toMatchObject({ time: '2026-02-06T12:14:14.655', status: 200, path: '/a' });
    expect(detect('{"colour": "red"}')).toBeUndefined();
  });

  test.each([
    ['2001:db8::7:4431', '2001:db8::7', 4431],
    ['2001:db8:1:2:3:4:5:6:80', '2001:db8:1:2:3:4:5:6', 80],
    ['::ffff:127.0.0.1:80', '::ffff:127.0.0.1', 80],
    ['fe80:::80', 'fe80::', 80],
    ['unix:2', 'unix', 2],
    ['-:4711', null, 4711],
  ])('the client %s', (client, client_ip, client_port) => {
    expect(detect(HTTP.replace('10.0.1.2:33317', client))).toMatchObject({ client_ip, client_port, status: 200 });
  });

  test('a bad request, marks and unfinished timers', () => {
    const line = `${HEAD.replace('web1', '<NOSRV>')} -1/-1/-1/-1/+7 -1 +120 - - CR-- 1/1/0/0/+1 0/0 "<BADREQ>"`;
    expect(detect(line)).toMatchObject({
      ...{ server: '<NOSRV>', request: '<BADREQ>', method: null, uri: null, status: -1, time_response: -1 },
      ...{ time_active: 7, bytes_read: 120, retries: 1, marked: ['time_active', 'bytes_read', 'retries'] },
    });
  });

  test('an absolute URI has its path', () => {
    expect(detect(`${MIDDLE} "GET https://a.test/b?c HTTP/2.0"`)).toMatchObject({
      uri: 'https://a.test/b?c',
      path: '/b',
    });
  });
});

describe('prefixes', () => {
  test.each([
    'Feb  6 12:14:14 lb1 haproxy[14389]: ',
    '<134>Feb  6 12:14:14 haproxy[14389]: ',
    'Feb 06 12:14:14.123456 lb1 haproxy[14389]: ',
    'Feb  6 12:14:14 10.0.0.1 edge: ',
    'Feb  6 12:14:14 lb1 local0.info haproxy[1]: ',
    '<134>1 2026-02-06T12:14:14.1+01:00 lb1 haproxy 14389 - - ',
    String.raw`<134>1 2026-02-06T12:14:14Z - haproxy 1 - [a@1 b="c\] \" d"][e@1 f="g"] `,
    '2026-02-06T12:14:14.123456+00:00 lb1 haproxy[14389]: ',
    '2026-02-06T12:14:14+0000 lb1 haproxy[14389]: ',
    '2026-02-06T12:14:14.123456+00:00 ',
    '<6>2026-02-06T12:14:14.123456+00:00 ',
    '<6>',
    'Fri 2026-02-06 12:14:14 UTC lb1 haproxy[14389]: ',
    '[  123.456789] lb1 haproxy[14389]: ',
    '1770380054.123456 lb1 haproxy[14389]: ',
    'haproxy[14389]: ',
    'proxy-1  | ',
    'haproxy  | ',
    '\x1b[36mproxy_1  |\x1b[0m ',
    'proxy_1 | 2026-02-06T12:14:14.123456789Z <134>Feb  6 12:14:14 haproxy[8]: ',
    '2026-02-06T12:14:14.123456789Z stdout F ',
  ])('%s', (prefix) => {
    expect(detect(prefix + HTTP)).toMatchObject({
      client_ip: '10.0.1.2',
      status: 200,
      time: '2026-02-06T12:14:14.655',
    });
    expect(read('%[var(txn.a)] %ST', `${prefix}hello 200`)).toMatchObject({ var_txn_a: 'hello', status: 200 });
  });

  test("Docker's and the journal's JSON", () => {
    const docker = JSON.stringify({ log: 'a 200\n', stream: 'stdout', time: '2026-02-06T12:00:00Z' });
    const journal = JSON.stringify({ _PID: '1', __REALTIME_TIMESTAMP: '1770379200000000', MESSAGE: 'a 200' });
    expect(read('%b %ST', docker)).toEqual({ time: '2026-02-06T12:00:00Z', backend: 'a', status: 200 });
    expect(read('%b %ST', journal)).toEqual({ time: '2026-02-06T12:00:00.000Z', backend: 'a', status: 200 });
  });

  test('a date without a year is not in the future', () => {
    const record = new LogReader('%ST', { now }).read('<131>Dec 31 23:59:59 lb1 haproxy[7]: 200');
    expect(record).toEqual({ time: '2025-12-31T23:59:59', status: 200, level: 'err', hostname: 'lb1', pid: 7 });
  });

  test('a format may begin like a prefix', () => {
    expect(read('%(at)[date,utime(%FT%T)] %ST', '2026-02-06T12:14:14 200')).toMatchObject({
      at: '2026-02-06T12:14:14',
    });
  });
});

describe('events', () => {
  test.each([
    [
      'Server app/web1 is DOWN, reason: Layer4 timeout.',
      { event: 'server_state', backend: 'app', server: 'web1', state: 'DOWN' },
    ],
    ['Backup Server app/b is UP/READY (leaving forced maintenance).', { event: 'server_state', state: 'UP' }],
    ['Health check for server app/web1 failed, reason: x', { event: 'health_check', result: 'failed' }],
    ["[ALERT]    (9) : backend 'app' has no server available!", { event: 'no_server', backend: 'app', level: 'alert' }],
    ['Proxy web stopped (cumulated conns: FE: 2, BE: 0).', { event: 'proxy_state', proxy: 'web', state: 'stopped' }],
    ['[NOTICE]   (1) : New worker (8) forked', { event: 'process', message: 'New worker (8) forked' }],
    [
      '::1:56059 [03/Dec/2025:17:35:10.380] web/1: SSL handshake failure',
      {
        event: 'connection_error',
        client_ip: '::1',
        client_port: 56059,
        frontend: 'web',
        time: '2025-12-03T17:35:10.380',
      },
    ],
    ['Feb  6 12:14:14 lb1 haproxy[1]: Something new has happened', { event: 'other', time: '2026-02-06T12:14:14' }],
    ['Feb  6 12:14:14 lb1 CRON[1]: (root) CMD (true)', { event: 'other', program: 'CRON' }],
  ])('%s', (line, expected) => {
    expect(detect(line)).toMatchObject(expected);
  });

  test('are not swallowed by a format that fits anything', () => {
    expect(read('%[var(txn.a)] %[var(txn.b)]', 'Server app/web1 is UP.')?.event).toBe('server_state');
  });

  test.each([
    'this is not a log line',
    'Feb  6 12:14:14 lb1 haproxy[1]: 10.0.0.1 200 /a',
    `${HEAD} x`,
    'x'.repeat(300),
  ])('what is neither traffic nor a message is unreadable: %s', (line) => expect(detect(line)).toBeUndefined());
});

describe('captures', () => {
  const named = (request: string[], response: string[], blocks: string) =>
    new LogReader([{ format: STANDARD_FORMATS.http, frontend: 'web', captures: { request, response } }]).read(
      `${MIDDLE} ${blocks} "GET / HTTP/1.1"`,
    );

  test('two blocks need no config, and one is ambiguous without it', () => {
    expect(detect(`${MIDDLE} {a#7Cb|} {c d} "GET / HTTP/1.1"`)).toMatchObject({
      request_headers: ['a|b', null],
      response_headers: ['c d'],
    });
    const lone = detect(`${MIDDLE} {a} "GET / HTTP/1.1"`);
    expect([lone?.captured_headers, lone?.request_headers]).toEqual([['a'], undefined]);
  });

  test('the config says whose a lone block is', () => {
    expect(named(['host'], [], '{a}')?.request_headers).toEqual({ host: 'a' });
    expect(named([], ['server'], '{a}')?.response_headers).toEqual({ server: 'a' });
  });

  test('slots that do not add up get no names', () => {
    expect(named(['host'], [], '{a|b}')?.captured_headers).toEqual(['a', 'b']);
  });
});

describe('cut lines', () => {
  test('keep the start of a URI, but not of a number', () => {
    expect(detect(`${MIDDLE} "GET /aaaa`)).toMatchObject({ truncated: true, status: 200, method: 'GET', uri: '/aaaa' });
    const record = detect(`Feb  6 12:14:14 haproxy[1]: ${HEAD} 10/0/30/69/109 200 27`);
    expect([record?.truncated, record?.status, record?.bytes_read]).toEqual([true, 200, undefined]);
  });

  test('a request line without its version was cut on its own', () => {
    expect(read('%r %ST', 'GET /aaaa 200')).toMatchObject({ truncated: true, uri: '/aaaa', status: 200 });
  });

  test('a line that still fits is known by its length', () => {
    expect(read('%ST %HU', '200 /'.padEnd(1023, 'a'))?.truncated).toBe(true);
    expect(read('%ST %HU', '200 /'.padEnd(1000, 'a'))?.truncated).toBeUndefined();
  });
});

describe('custom formats', () => {
  test.each([
    ['%Ci:%Cp %st', '10.0.0.1:5 200', { client_ip: '10.0.0.1', client_port: 5, status: 200 }],
    [
      '%{+X}o %ci %cp %Ts %ms',
      '7F000001 A2D2 6B293EB7 32C',
      { client_ip: '127.0.0.1', client_port: 41682, time: '2026-12-21T14:59:03.812Z' },
    ],
    ['%Ts%ms', '1797865143007', { timestamp: 1797865143, milliseconds: 7 }],
    ['%HM %HP%HQ %ST', 'GET /a<b?c 200', { uri: '/a<b?c', path: '/a<b', query: '?c' }],
    ['%r %[var(txn.a)]', 'GET /a HTTP/1.1 b c', { uri: '/a', var_txn_a: 'b c' }],
    ['%[var(txn.a)] %ST %B', 'a 1 b 200 5', { var_txn_a: 'a 1 b', status: 200 }],
    ['%[src] %[capture.req.uri] user=%[var(txn.u)]', '::1 /a?b user=-', { client_ip: '::1', path: '/a', user: null }],
    ['%{+Q,+E}[var(txn.a)] %ST', String.raw`"a\" 1 \] \\" 200`, { var_txn_a: 'a" 1 ] \\' }],
    [
      '{"ua":"%[var(txn.a),json(utf8s)]","code":%ST}',
      String.raw`{"ua":"\"\u00e9\/","code":200}`,
      { ua: '"é/', status: 200 },
    ],
    ['%(a)[var(txn.a),json]', String.raw`\u00c3\u00a9`, { a: 'é' }],
    [
      '%{+json}o %(code)ST %(n:sint)[var(txn.n)] %(h)hrl',
      '{"code": 200, "n": null, "h": ["a", null]}',
      { status: 200, n: null, request_headers: ['a', null] },
    ],
    ['%{+cbor}o %(c)ST %(b)b', 'BF616318C861627F616161626163FFFF', { status: 200, backend: 'abc' }],
  ])('%s', (format, line, expected) => {
    expect(read(format, line)).toMatchObject(expected);
  });

  test('bytes that are not UTF-8 are read as Latin-1', () => {
    expect(read('%HU', '/#E9')?.uri).toBe('/é');
    expect(read('%HU', '/#C3#A9#E9')?.uri).toBe('/éé');
    expect(new LogReader('%ID').read(Uint8Array.of(0x61, 0xe9))?.unique_id).toBe('aé');
  });

  test('an unknown tag is refused', () => {
    expect(() => new LogReader('%ci %nope')).toThrow("there is no tag '%nope'");
  });
});

test('work grows with the length of a line, however ambiguous it is', () => {
  const looks = (format: string, text: string) => {
    let count = 0;
    const bytes = new Proxy(new TextEncoder().encode(text), {
      get(target, key) {
        count++;
        const value = Reflect.get(target, key);
        return typeof value === 'function' ? value.bind(target) : value;
      },
    });
    new LogReader(format).scan(bytes, 0, text.length);
    return count / text.length;
  };
  const free = '%[var(txn.a)] %[var(txn.b)] %[var(txn.c)]';
  for (const [format, unit] of [
    [`${free} %ST!`, 'a '],
    [`${free} %hr!`, '{ '],
    [`${free} %r!`, 'a  '],
    ['%ci:%fi:%si:%ST!', '1:'],
    [`%{+Q}o ${free} %ST`, '" "'],
  ]) {
    expect(looks(format, unit.repeat(800))).toBeLessThan(400);
  }
});

test('a column follows the line that was scanned last', () => {
  const reader = new LogReader();
  const [status, path] = [new LogColumn(reader, 'status'), new LogColumn(reader, 'path')];
  const lines = [HTTP, `${HEAD} 0/0/5007 212 -- 0/0/0/0/3 0/0`, `${MIDDLE} "GET /#C3#A9 HTTP/1.1"`, '{"status":404}'];
  const seen = lines.map((line) => {
    reader.scan(Buffer.from(line), 0, line.length);
    return [status.number(), path.locate() && Buffer.from(path.bytes).toString('utf8', path.start, path.end)];
  });
  expect(seen).toEqual([
    [200, '/index.html'],
    [Number.NaN, false],
    [200, '/é'],
    [404, false],
  ]);
});

test('termination codes in words', () => {
  expect(['sH--', 'CD', '--NI', 'xx', ''].map(explainTermination)).toEqual([
    'the server sent no response headers in time (timeout server)',
    'the client hung up during the data transfer',
    'it ended normally; the client sent no persistence cookie; the proxy inserted a cookie',
    undefined,
    undefined,
  ]);
});

test('JSON that is nested beyond reason is unreadable', () => {
  const nested = (depth: number) =>
    `{"client_ip":"192.0.2.1","status":200,"x":${'['.repeat(depth)}${']'.repeat(depth)}}`;
  expect(new LogReader().read(nested(50))).toMatchObject({ status: 200 });
  expect(new LogReader().read(nested(100_000))).toBeUndefined();
});
