/** What the warnings say about HAProxy, asked of HAProxy. */
import { once } from 'node:events';
import { connect } from 'node:tls';
import { expect, onTestFinished } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

const withHaproxy = testWith('haproxy');

/** A rule that answers with the name of each ACL that matches, and the value of each expression. */
const answer = (format: string) => `http-request return status 200 content-type text/plain lf-string "${format}"`;

withHaproxy('ACLs match as the warnings say', async () => {
  const names = ['and', 'late_flag', 'host', 'stripped', 'any_port', 'hdr', 'fhdr', 'query', 'lower'];
  const { port } = await startProxy(
    'haproxy',
    `frontend web
      bind @1
      acl and method POST AND path_beg /a
      acl late_flag path /B -i
      acl host hdr(host) -i a.test
      acl stripped hdr(host),field(1,:) -i a.test
      acl any_port hdr_dom(host) -i a.test
      acl hdr req.hdr(user-agent) -m sub KHTML,\\ like
      acl fhdr req.fhdr(user-agent) -m sub KHTML,\\ like
      acl query path /b?c
      acl lower path,lower /B
      ${names.map((name) => `http-request set-var(txn.${name}) str(${name}) if ${name}`).join('\n')}
      ${answer(`${names.map((name) => `%[var(txn.${name})]`).join(' ')} <%[req.hdr(user-agent)]>`)}`,
  );
  const headers = { host: 'a.test:8080', 'user-agent': 'A (KHTML, like Gecko) B' };
  const { body } = await request(port, '/b?c', { method: 'POST', headers });
  expect(body.replace(/ +/g, ' ')).toBe('and stripped any_port fhdr <like Gecko) B>');
});

withHaproxy('rules run by kind, and the first route that matches wins', async () => {
  const { port } = await startProxy(
    'haproxy',
    `frontend web
      bind @1
      use_backend app if { path_beg /app }
      use_backend apple if { path_beg /apple }
      http-request deny if { path /app/secret }
    backend app
      ${answer('app')}
    backend apple
      ${answer('apple')}`,
  );
  expect((await request(port, '/apple')).body).toBe('app');
  expect((await request(port, '/app/secret')).status).toBe(403);
});

withHaproxy('what nothing loads, stores or fills stays empty', async () => {
  const proxy = await startProxy(
    'haproxy',
    `frontend web
      bind @1
      stick-table type ip size 10 store http_req_cnt
      http-request track-sc0 src
      http-request set-map(x.map) a b
      ${answer('%[sc0_http_req_cnt]/%[sc0_http_req_rate]/%[sc1_http_req_cnt]/%[var(txn.a)]/%[capture.req.hdr(0)]')}`,
    { files: { 'x.map': '' } },
  );
  expect((await request(proxy.port)).body).toBe('1////');
  expect(await proxy.command('show map x.map')).toContain('Unknown map identifier');
});

withHaproxy('a timeout without a unit counts milliseconds', async () => {
  const silent = await httpOrigin('silent', () => {});
  const { port } = await startProxy('haproxy', `listen web\n bind @1\n timeout server 30\n server a ${silent.address}`);
  expect((await request(port)).status).toBe(504);
});

withHaproxy('in a map, the longest prefix or network wins, and otherwise the first entry that matches', async () => {
  const files = {
    'a.map': '/a first\n/a/b second\n/a third\n',
    'b.map': 'b.test first\na.b.test second\n',
    'c.map': '10.0.0.0/8 first\n10.1.0.0/16 second\n',
  };
  const lookUps = [
    'str(/a),map(a.map)',
    ...['beg', 'sub', 'dir'].map((method) => `str(/a/b),map_${method}(a.map)`),
    ...['end', 'dom'].map((method) => `str(a.b.test),map_${method}(b.map)`),
    'str(10.1.0.1),map_ip(c.map)',
  ];
  const format = lookUps.map((lookUp) => `%[${lookUp}]`).join(' ');
  const { port } = await startProxy('haproxy', `frontend web\n bind @1\n ${answer(format)}`, { files });
  expect((await request(port)).body).toBe('first second first first first first second');
});

withHaproxy('a route by SNI waits for the hello only with both a delay and a rule', async () => {
  const [named, fallback] = await Promise.all([httpOrigin(), httpOrigin()]);
  const delay = 'tcp-request inspect-delay 1h';
  const wait = 'tcp-request content accept if { req.ssl_hello_type 1 }';
  const listeners = [delay, wait, `${delay}\n${wait}`].map(
    (lines, index) => `listen tls${index}
      bind @${index + 1}
      mode tcp
      ${lines}
      use_backend named if { req.ssl_sni a.test }
      server fallback ${fallback.address}`,
  );
  const { ports } = await startProxy(
    'haproxy',
    `${listeners.join('\n')}\nbackend named\n mode tcp\n server a ${named.address}`,
  );
  const reached: string[] = [];
  named.server.on('connection', () => reached.push('named'));
  fallback.server.on('connection', () => reached.push('fallback'));

  for (const port of [ports[1], ports[2]]) await Promise.all([once(fallback.server, 'connection'), dial(port)]);
  const client = connect({ host: '127.0.0.1', port: ports[3], servername: 'a.test' }).on('error', () => {});
  onTestFinished(() => void client.destroy());
  await expect.poll(() => reached).toEqual(['fallback', 'fallback', 'named']);
});
