// Each request goes to a running proxy and to `explain`, and both must say what the table says.
import { connect } from 'node:tls';
import { expect } from 'vitest';
import { readConfig } from '../../packages/engine/dist/config/index.js';
import { Explainer } from '../../packages/engine/dist/index.js';
import { httpOrigin, request } from '../support/http.ts';
import { type Proxy, scenario } from '../support/proxy.ts';
import { certificate, dialTls, getOverTls } from '../support/tls.ts';
import { rawOrigin } from '../support/wire.ts';

const explainerOf = ({ configFile, socket }: Proxy) =>
  new Explainer(readConfig([configFile], { env: { SOCKET: socket } }));

/** One origin stands for all servers, and tells which was meant by the header that the proxy adds. */
const namingOrigin = () =>
  httpOrigin('', ({ headers, method, url }, response) =>
    response.end(`${headers['x-server']} ${method} ${url} ${headers['x-seen'] ?? ''}`.trim()),
  );

type Row = [
  path: string,
  expected: string,
  options?: { method?: string; src?: string; headers?: object; body?: string },
];

async function agree(proxy: Proxy, rows: Row[], state = {}) {
  const explainer = explainerOf(proxy);
  for (const [path, expected, { method = 'GET', src = '127.0.0.1', body, ...options } = {}] of rows) {
    const headers = { host: 'shop.test', ...options.headers };
    const real = await request(proxy.port, path, { method, headers, localAddress: src, body }).then(
      (reply) =>
        /^\w+ [A-Z]+ \//.test(reply.body) ? reply.body : `${reply.status} ${reply.headers.location ?? ''}`.trim(),
      () => 'closed',
    );
    const url = `http://127.0.0.1:${proxy.port}${path}`;
    const told = await explainer.explain({ url, method, src, body, headers: Object.entries(headers), ...state });
    const explained = {
      forwarded: () =>
        `${told.server} ${told.request.method} ${told.request.uri} ${told.request.headers['x-seen'] ?? ''}`,
      answered: () => `${told.status} ${told.location ?? ''}`,
      closed: () => 'closed',
    }
      [told.outcome]()
      .trim();
    expect({ path, real, explained, caveats: told.caveats }).toEqual({
      path,
      real: expected,
      explained: expected,
      caveats: [],
    });
  }
}

scenario('rules, rewrites and own replies come out the same', async (start) => {
  const { address } = await namingOrigin();
  const files = { 'hosts.map': 'api.test api\nghost.test ghost\n' };
  const proxy = await start(
    `http-send-name-header x-server
    timeout tarpit 1ms
    userlist staff
      user ann insecure-password secret
    frontend web
      bind @1
      option http-buffer-request
      monitor-uri /ping
      stats uri /stats
      use_backend api if { path_beg /api }
      redirect prefix https://new.test code 308 if { path_beg /old }
      tcp-request connection reject if { src 127.0.0.66 }
      http-request deny if { path_beg /api/admin } !{ src 127.0.0.8/29 }
      http-request auth if { path /staff } !{ http_auth(staff) }
      http-request tarpit deny_status 429 if { path /trap }
      http-request reject if { path /bye }
      http-request set-path /api%[path] if { url_param(v) 2 }
      http-request set-src req.hdr(x-real-ip)
      http-request set-header x-seen %[src] if { req.hdr(x-real-ip) -m found }
      use_backend api if METH_POST { req.body_param(kind) -m str order }
      use_backend retired if { path /retired }
      use_backend empty if { path /nobody }
      use_backend %[req.hdr(host),lower,map(hosts.map)]
      default_backend app
    backend api
      http-request return status 418 if { path_end /tea }
      http-request replace-path /api(.+) \\1
      http-request set-method PUT if { method PATCH }
      server api1 ${address}
    backend app
      server off ${address} disabled
      server app1 ${address}
    backend retired
      disabled
      http-request return status 200
      server old ${address}
    backend empty`,
    { files },
  );
  await agree(proxy, [
    ['/', 'app1 GET /'],
    ['/api/cart?id=1', 'api1 GET /cart?id=1'],
    ['/x/../api/cart', 'app1 GET /x/../api/cart'],
    ['/cart?v=2', 'api1 GET /cart?v=2'],
    ['/api/a', 'api1 PUT /a', { method: 'PATCH' }],
    ['/api/admin', '403'],
    ['/api/admin', 'api1 GET /admin', { src: '127.0.0.9' }],
    ['/api/tea', '418'],
    ['/old/a?b', '308 https://new.test/old/a?b'],
    ['/ping', '200'],
    ['/stats', '200'],
    ['/staff', '401'],
    ['/staff', 'app1 GET /staff', { headers: { authorization: `Basic ${btoa('ann:secret')}` } }],
    ['/trap', '429'],
    ['/bye', 'closed'],
    ['/', 'closed', { src: '127.0.0.66' }],
    ['/nobody', '503'],
    ['/retired', '503'],
    ['/', 'api1 GET /', { headers: { host: 'API.test' } }],
    ['/', 'app1 GET /', { headers: { host: 'ghost.test' } }],
    ['/', 'app1 GET / 10.1.2.3', { headers: { 'x-real-ip': '10.1.2.3' } }],
    ['/', 'api1 POST /', { method: 'POST', body: 'kind=order' }],
    ['/', 'app1 POST /', { method: 'POST', body: 'kind=other' }],
    ['/', '400', { headers: { 'content-length': 'many' } }],
  ]);
});

scenario('hashes, cookies, tables and servers that are down pick the same server', async (start) => {
  const { address } = await namingOrigin();
  const servers = ['a', 'b', 'c'].map((name) => `server ${name} ${address} cookie ${name}`).join('\n');
  const proxy = await start(`http-send-name-header x-server
    frontend web
      bind @1
      stick-table type ip size 10 store gpc0
      http-request deny deny_status 429 if { src_get_gpc0 gt 2 }
      use_backend %[path,field(2,/)]
    backend uri
      balance uri
      ${servers}
    backend source
      balance source
      ${servers}
    backend kept
      balance first
      cookie ID insert indirect
      stick-table type string size 10
      stick match url_param(user)
      use-server b if { url_param(b) -m found }
      ${servers}
      server spare ${address} backup`);
  await agree(proxy, [
    ['/uri/1', 'a GET /uri/1'],
    ['/uri/2', 'b GET /uri/2'],
    ['/source', 'a GET /source', { src: '127.0.0.2' }],
    ['/source', 'b GET /source', { src: '127.0.0.3' }],
    ['/kept', 'a GET /kept'],
    ['/kept?b=', 'b GET /kept?b='],
    ['/kept', 'c GET /kept', { headers: { cookie: 'x=1; ID=c' } }],
    ['/none', '503'],
  ]);

  await proxy.command('set table web key 127.0.0.4 data.gpc0 3; set table kept key ann data.server_id 3');
  const tables = { web: { '127.0.0.4': { gpc0: 3 } }, kept: { ann: { server_id: 3 } } };
  await agree(
    proxy,
    [
      ['/kept', '429', { src: '127.0.0.4' }],
      ['/kept?user=ann', 'c GET /kept?user=ann'],
    ],
    { tables },
  );

  await proxy.command('disable server kept/a; disable server kept/b; disable server kept/c');
  await agree(proxy, [['/kept', 'spare GET /kept', { headers: { cookie: 'ID=c' } }]], {
    down: ['kept/a', 'kept/b', 'kept/c'],
  });
});

scenario('a server name routes alike, deciphered or passed through', async (start) => {
  const [one, other, passed] = [await httpOrigin('one'), await httpOrigin('other'), await rawOrigin()];
  const proxy = await start(
    `frontend secure
      bind @1 ssl crt site.pem
      use_backend one if { ssl_fc } { ssl_fc_sni one.test }
      default_backend other
    frontend through
      mode tcp
      bind @2
      tcp-request inspect-delay 5s
      tcp-request content reject if { req.ssl_sni -m end .bad.test }
      tcp-request content accept if { req.ssl_hello_type 1 }
      use_backend acme if { req.ssl_alpn acme-tls/1 }
      use_backend mail if { req.ssl_sni -i mail.test }
      log-format %b
    backend one
      server s ${one.address}
    backend other
      server s ${other.address}
    backend mail
      mode tcp
      server s ${passed.address}
    backend acme
      mode tcp
      server s ${passed.address}`,
    { files: { 'site.pem': certificate('one.test').pem } },
  );
  const explainer = explainerOf(proxy);
  const backendFor = async (host: string, port: number, more = {}) =>
    (await explainer.explain({ url: `https://${host}:${port}/`, ...more })).backend;
  for (const [servername, expected] of [
    ['one.test', 'one'],
    ['two.test', 'other'],
  ]) {
    expect([await getOverTls(proxy.port, { servername }), await backendFor(servername, proxy.port)]).toEqual([
      expected,
      expected,
    ]);
  }

  const port = proxy.ports[2];
  await expect(dialTls(port, { servername: 'a.bad.test' })).rejects.toThrow();
  expect(await backendFor('a.bad.test', port)).toBe(null);
  for (const [alpn, expected] of [
    ['h2', 'mail'],
    ['acme-tls/1', 'acme'],
  ]) {
    connect({ host: '127.0.0.1', port, servername: 'MAIL.test', ALPNProtocols: [alpn] }).on('error', () => {});
    (await passed.accept()).close();
    await expect.poll(() => proxy.output.stdout.split('\n')).toContain(expected);
    expect(await backendFor('MAIL.test', port, { alpn: [alpn] })).toBe(expected);
  }
});
