import { connect } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario, startProxy } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

const get = (target: string, more = '') => `GET ${target} HTTP/1.1\r\nhost: h\r\n${more}\r\n`;

scenario('rules answer with the bytes and the termination codes of HAProxy', async (start) => {
  const origin = await httpOrigin();
  const proxy = await start(
    `http-errors pages
      errorfile 410 gone.http
    frontend web
      bind @1
      timeout tarpit 20
      log-format "%HP %ST %ts"
      errorloc303 404 /lost
      errorfiles pages
      http-error status 429 content-type text/plain lf-string "slow %[src]"
      monitor-uri /health
      monitor fail if { hdr(sick) -m found }
      http-request set-var(txn.path) path
      http-request return status 201 content-type text/plain string hi hdr x-path %[path] hdr empty %[hdr(no)] if { path /return }
      http-request deny deny_status 404 if { path /lost }
      http-request deny deny_status 410 if { path /gone }
      http-request deny deny_status 429 if { path /slow }
      http-request tarpit status 418 if { path /tarpit }
      http-request redirect prefix http://p code 301 drop-query append-slash set-cookie A=1 if { path /prefix }
      http-request redirect scheme https clear-cookie A= if { path /scheme }
      http-request redirect location %[hdr(no)] ignore-empty
      http-response deny status 503 if { var(txn.path) -m str /refused }
      http-after-response set-header after 1
      redirect location /%[path] code 303 if { path /plain }
      default_backend app
    backend app
      server origin ${origin.address}`,
    { files: { 'gone.http': 'HTTP/1.1 410 Away\r\nContent-Length: 3\r\n\r\nbye' } },
  );
  const exchanges = [
    ['/return', '201 Created\r\nx-path: /return\r\ncontent-length: 2\r\ncontent-type: text/plain', 'hi'],
    ['/lost', '303 See Other\r\ncache-control: no-cache\r\ncontent-length: 0\r\nlocation: /lost', ''],
    ['/gone', '410 Away\r\ncontent-length: 3', 'bye'],
    ['/slow', '429 Too Many Requests\r\ncontent-length: 14\r\ncontent-type: text/plain', 'slow 127.0.0.1'],
    ['/tarpit', "418 I'm a teapot\r\ncontent-length: 0", ''],
    [
      '/prefix?q',
      '301 Moved Permanently\r\ncontent-length: 0\r\nlocation: http://p/prefix/\r\nset-cookie: A=1; path=/;',
      '',
    ],
    [
      '/scheme?q',
      '302 Found\r\ncontent-length: 0\r\nlocation: https://h/scheme?q\r\ncache-control: no-cache\r\nset-cookie: A=; path=/; Max-Age=0;',
      '',
    ],
    ['/plain', '303 See Other\r\ncontent-length: 0\r\nlocation: /%[path]\r\ncache-control: no-cache', ''],
    ['/refused', '503 Service Unavailable\r\ncontent-length: 0', ''],
  ];
  expect((await request(proxy.port, '/health')).status).toBe(200);
  expect((await request(proxy.port, '/health', { headers: { sick: '1' } })).status).toBe(503);
  for (const [target, head, body] of exchanges) {
    const client = (await dial(proxy.port)).send(get(target));
    expect(await client.readHead()).toBe(`HTTP/1.1 ${head}\r\nafter: 1\r\n\r\n`);
    expect(await client.read(body.length)).toBe(body);
  }
  expect(await proxy.logs(9)).toEqual([
    '/return 201 LR',
    '/lost 404 PR',
    '/gone 410 PR',
    '/slow 429 PR',
    '/tarpit 418 PT',
    '/prefix 301 LR',
    '/scheme 302 LR',
    '/plain 303 LR',
    '/refused 503 PH',
  ]);
});

scenario('rules rewrite requests and responses, and capture from both', async (start) => {
  const origin = await httpOrigin('origin', (_, response) =>
    response.setHeader('set-cookie', 'id=new; Path=/').setHeader('x-from', 'o').end(),
  );
  const proxy = await start(`frontend web
      bind @1
      log-format "%ST %CC %CS %hr %hs %ID %ci %[var(req.gone)] %[var(txn.kept)]"
      option forwardfor except 10.0.0.0/8
      option originalto header x-to
      unique-id-format id-%[path]
      unique-id-header x-id
      capture cookie id= len 20
      capture request header list len 4
      capture response header x-from len 9
      http-request capture method len 9
      http-request set-src hdr(real) if { hdr(real) -m found }
      http-request set-var(req.gone) str(a)
      http-request set-var-fmt(txn.kept) %[var(req.gone)]b
      http-request del-header x-drop- -m beg
      http-request replace-value list ^b(.*) c\\1
      http-request replace-header agent (.*)/1 \\1/%[src]
      http-request set-method PUT
      http-request replace-path ^/old/(.*) /new/\\1
      http-request set-query %[query]&z=1
      http-response set-status 202
      http-response add-header x-kept %[var(txn.kept)]
      use_backend %[hdr(pool)]
      default_backend overridden
      default_backend none
    backend none
    backend app
      option forwardfor header x-client
      http-send-name-header x-server
      use-server second if TRUE
      server first 127.0.0.1:1
      server second ${origin.address}`);
  const client = await dial(proxy.port);
  client.send(
    get(
      '/old/a?q',
      'pool: app\r\nreal: 10.1.1.1\r\nlist: a, b1 ,b2\r\ncookie: x=1; id=old\r\nx-drop-me: 1\r\nagent: t/1\r\n',
    ),
  );
  expect(await client.readHead()).toMatch(/^HTTP\/1.1 202 Accepted\r\n.*x-kept: ab\r\n\r\n$/s);
  await client.send(get('/', 'pool: app\r\n')).readHead();
  const [first, second] = origin.requests;
  expect([first.method, first.url]).toEqual(['PUT', '/new/a?q&z=1']);
  expect(first.headers).toEqual({
    host: 'h',
    pool: 'app',
    real: '10.1.1.1',
    list: 'a,c1,c2',
    cookie: 'x=1; id=old',
    agent: 't/10.1.1.1',
    'x-id': 'id-/new/a',
    'x-to': '127.0.0.1',
    'x-server': 'second',
  });
  expect(second.headers['x-client']).toBe('127.0.0.1');
  expect((await proxy.logs(2))[0]).toBe('202 id=old id=new {a, b|GET} {o} id-/new/a 10.1.1.1 - ab');
  expect((await request(proxy.port, '/', { headers: { pool: 'unknown' } })).status).toBe(503);
});

scenario('normalize-uri follows RFC 3986', async (start) => {
  const proxy = await start(`global
      expose-experimental-directives
    frontend web
      bind @1
      http-request normalize-uri percent-to-uppercase strict
      http-request normalize-uri percent-decode-unreserved
      http-request normalize-uri path-merge-slashes
      http-request normalize-uri path-strip-dot
      http-request normalize-uri path-strip-dotdot
      http-request normalize-uri query-sort-by-name
      http-request return content-type text/plain lf-string %[url]`);
  const results = [];
  for (const target of ['//%61/./b/../c%2f?b=1&aa&a=2', '/a/../../b', '/a/b/..', '/.x/.', '/%zz']) {
    const { status, body } = await request(proxy.port, target);
    results.push(status === 200 ? body : status);
  }
  expect(results).toEqual(['/a/c%2F?a=2&aa&b=1', '/../b', '/a/', '/.x/', 400]);
});

scenario('a rule can wait for the body, after hints and an invitation', async (start) => {
  const proxy = await start(`frontend web
      bind @1
      option http-restrict-req-hdr-names reject
      http-request early-hint link </a>
      http-request early-hint link </b>
      http-request wait-for-body time 50 if { path /impatient }
      http-request wait-for-body time 10s
      http-request return content-type text/plain lf-string %[req.body_param(a)] if METH_POST`);
  const post = (path: string, more: string) => `POST ${path} HTTP/1.1\r\nhost: h\r\ncontent-length: 7\r\n${more}\r\n`;
  const client = (await dial(proxy.port)).send(post('/', 'expect: 100-continue\r\n'));
  expect(await client.readHead()).toBe('HTTP/1.1 103 Early Hints\r\nlink: </a>\r\nlink: </b>\r\n\r\n');
  expect(await client.readHead()).toBe('HTTP/1.1 100 Continue\r\n\r\n');
  await client.send('b=1&a=2').readHead();
  expect(await client.read(1)).toBe('2');
  expect(await (await dial(proxy.port)).send(post('/impatient', '')).readToEnd()).toContain('HTTP/1.1 408 ');
  expect((await request(proxy.port, '/', { headers: { a_b: '1' } })).status).toBe(403);
});

scenario('content rules wait for enough of the payload', async (start) => {
  const [tls, rdp, http, other] = await Promise.all([rawOrigin(), rawOrigin(), rawOrigin(), rawOrigin()]);
  const proxy = await start(`mode tcp
    frontend mixed
      bind @1
      tcp-request connection reject if { src 127.0.0.9 }
      tcp-request inspect-delay 10s
      tcp-request content reject if { req.payload(0,3) -m bin 424144 }
      tcp-request content accept if { req.ssl_hello_type 1 } || RDP_COOKIE || HTTP
      use_backend tls if { req.ssl_sni a.test } { req.ssl_alpn h2 } { req.ssl_ver 3.1:3.3 } { req.ssl_ec_ext }
      use_backend rdp if { req.rdp_cookie(mstshash) al }
      use_backend http if { hdr(host) h }
    listen patient
      bind @2
      tcp-request inspect-delay 30
      tcp-request content accept if WAIT_END
      tcp-response inspect-delay 10s
      tcp-response content reject unless { res.payload_lv(0,1) -m bin 6f6b }
      server other ${other.address}
    backend tls
      server tls ${tls.address}
    backend rdp
      server rdp ${rdp.address}
    backend http
      server http ${http.address}`);
  const secure = connect({ host: '127.0.0.1', port: proxy.port, servername: 'a.test', ALPNProtocols: ['x', 'h2'] }).on(
    'error',
    () => {},
  );
  onTestFinished(() => void secure.destroy());
  expect(await (await tls.accept()).read(2)).toBe('\x16\x03');
  (await dial(proxy.port)).send('\x03\0\0\x20\x1b\xe0\0\0\0\0\0Cookie: mstshash=al\r\n');
  expect(await (await rdp.accept()).readUntil('\n')).toContain('mstshash=al');
  const slow = (await dial(proxy.port)).send('GET / HTTP/1.1\r\nHo');
  expect(await (await dial(proxy.port)).send('BAD').readToEnd()).toBe('');
  slow.send('st: h\r\n\r\n');
  expect(await (await http.accept()).readHead()).toBe('GET / HTTP/1.1\r\nHost: h\r\n\r\n');
  await expect(request(proxy.port, '/', { localAddress: '127.0.0.9' })).rejects.toMatchObject({
    code: expect.stringMatching(/ECONNRESET|EPIPE/),
  });

  for (const [greeting, delivered] of [
    ['\x02ok', '\x02ok'],
    ['\x02no', ''],
  ]) {
    const client = await dial(proxy.ports[2]);
    (await other.accept()).send(greeting).shutdown();
    expect(await client.readToEnd()).toBe(delivered);
  }
});

// The manual is the reference here: 2.6.12 lets such a response through, or replaces it by its page for status 200.
test('checkcache blocks a cookie that a cache could keep', async () => {
  const origin = await httpOrigin('origin', ({ url }, response) =>
    response
      .setHeader('set-cookie', 'a=1')
      .setHeader('cache-control', url?.slice(1) ?? '')
      .end(),
  );
  const proxy = await startProxy(
    'engine',
    `listen web
      bind @1
      option checkcache
      server origin ${origin.address}`,
  );
  expect((await request(proxy.port, '/private')).status).toBe(200);
  expect((await request(proxy.port, '/max-age=60')).status).toBe(502);
});

test('the engine runs the old filters that have no successor', async () => {
  const origin = await httpOrigin();
  const proxy = await startProxy(
    'engine',
    `listen web
      bind @1
      reqiallow ^X-Key:\\ open
      reqideny secret
      reqrep ^X-(Old|Older):(.*) X-New:\\2
      reqidel :\\ drop$
      server origin ${origin.address}
    listen probe
      bind @2
      mode health`,
  );
  expect((await request(proxy.port, '/secret')).status).toBe(403);
  await request(proxy.port, '/secret', { headers: { 'x-key': 'open', 'x-old': '1', a: 'drop' } });
  expect(origin.requests[0].headers).toEqual({ host: `127.0.0.1:${proxy.port}`, 'x-key': 'open', 'x-new': '1' });
  expect(await (await dial(proxy.ports[2])).readToEnd()).toBe('OK\n');
});
