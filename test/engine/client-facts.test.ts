import { expect } from 'vitest';
import { ask, connect } from '../http2/support.ts';
import { httpOrigin, request } from '../support/http.ts';
import { driverScenario, scenario } from '../support/proxy.ts';
import { certificate, getOverTls } from '../support/tls.ts';
import { dial } from '../support/wire.ts';

scenario("set-src and set-dst are a stream's own, while others run on its connection", async (start) => {
  const held = [];
  const origin = await httpOrigin('', ({ url }, response) => (url === '/slow' ? held.push(response) : response.end()));
  const proxy = await start(`listen web
    bind @1 proto h2
    http-request set-src req.hdr(x-src)
    http-request set-dst req.hdr(x-dst)
    http-response set-header seen %[src]>%[dst]
    option forwardfor
    server s ${origin.address}`);
  const session = connect(proxy.port);
  const slow = ask(session, '/slow', { 'x-src': '10.0.0.1', 'x-dst': '10.0.0.2' });
  await expect.poll(() => held.length).toBe(1);
  expect((await ask(session)).headers.seen).toBe('127.0.0.1>127.0.0.1');
  expect((await ask(session, '/', { 'x-src': '10.0.0.3' })).headers.seen).toBe('10.0.0.3>127.0.0.1');
  held[0].end();
  expect((await slow).headers.seen).toBe('10.0.0.1>10.0.0.2');
  expect(origin.requests.map(({ headers }) => headers['x-forwarded-for'])).toEqual([
    '10.0.0.1',
    '127.0.0.1',
    '10.0.0.3',
  ]);
});

driverScenario("the kernel's figures are there for TCP and TLS, and not for a Unix socket", async (start) => {
  const proxy = await start(
    `frontend web
      bind @1
      bind @2 ssl crt site.pem
      bind unix@web.sock
      http-request return content-type text/plain lf-string "%[fc_rtt(us),bool] %[fc_rttvar(us),bool] %[fc_lost] %[fc_sacked] %[fc_fackets] %[fc_retrans] %[fc_reordering,bool]."`,
    { files: { 'site.pem': certificate('a.test').pem } },
  );
  expect((await request(proxy.port)).body).toBe('1 1 0 0 0 0 1.');
  expect(await getOverTls(proxy.ports[2])).toBe('1 1 0 0 0 0 1.');
  expect((await request(0, '/', { socketPath: `${proxy.folder}/web.sock` })).body.trim()).toBe('.');
});

scenario('variables keep to their limits, sc1_clr_gpc clears, and a target must agree with its host', async (start) => {
  const proxy = await start(`global
      tune.vars.txn-max-size 200
    frontend web
      bind @1
      stick-table type ip size 9 store gpc(2)
      http-request track-sc1 src
      http-request return hdr r "%[sc_inc_gpc(1,1)] %[sc_inc_gpc(1,1)] %[sc1_clr_gpc(1)] %[sc_get_gpc(1,1)]" if { path /gpc }
      http-request set-var(txn.a) req.hdr(a)
      http-request set-var(req.b) req.hdr(b)
      http-request return hdr r "%[var(txn.a),length],%[var(req.b),length]"`);
  // HAProxy leaves rubbish in a variable that had no room, so only its being whole is compared.
  const kept = async (...sizes: number[]) => {
    const { headers } = await request(proxy.port, '/', {
      headers: { a: 'x'.repeat(sizes[0]), b: 'x'.repeat(sizes[1]) },
    });
    return `${headers.r}`
      .split(',')
      .filter((length, index) => Number(length) === sizes[index])
      .join();
  };
  expect([await kept(120, 2), await kept(121, 2), await kept(2, 38), await kept(2, 39)]).toEqual([
    '120',
    '2',
    '2,38',
    '2',
  ]);
  expect((await request(proxy.port, '/gpc')).headers.r).toBe('1 2 2 0');

  for (const [target, status] of Object.entries({ '?z': 400, z: 400, 'a?z': 400, 'a:80': 400, 'a/z': 200, '*': 200 })) {
    const head = await (await dial(proxy.port)).send(`GET ${target} HTTP/1.1\r\nhost: a\r\n\r\n`).readHead();
    expect([target, Number(head.slice(9, 12))]).toEqual([target, status]);
  }
});
