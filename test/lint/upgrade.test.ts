import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { haproxyctl, scratchFolder, testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';

testWith('haproxy')('a config for HAProxy 1.4, once fixed, starts without a warning and does what it did', async () => {
  const origin = (name: string) =>
    httpOrigin(name, (_, response) =>
      response.setHeader('Server', 'secret').setHeader('Set-Cookie', `ID=${name}`).end(name),
    );
  const [one, two, port] = await Promise.all([origin('one'), origin('two'), freePort()]);
  const old = String.raw`global
  nbproc 2
  maxconn 100
  stats socket "$SOCKET" level admin process 1
defaults
  mode http
  contimeout 5000
  clitimeout 50000
  srvtimeout 50000
  redispatch
  option forceclose
listen web 127.0.0.1:${port}
  balance roundrobin
  appsession ID len 32 timeout 1h
  reqadd X-Share:\ 100%\ ours
  reqidel ^x-share:.*
  reqirep ^([^\ :]*)\ /OLD/(.*) \1\ /new/\2
  reqirep ^Host:\ www\.(.*) Host:\ \1
  reqideny ^User-Agent:\ .*scanner
  rspadd Server:\ proxy
  rspidel ^Server:
  rspirep ^(Set-Cookie:.*) \1;\ Secure
  http-request set-header X-Seen %[req.hdr(x-share)]
  http-request redirect location /login if { path /private }
  block if { path /private }
  monitor-net 127.0.0.9
  server one ${one.address}
  server two ${two.address}
`;
  const cwd = scratchFolder({ 'old.cfg': old });
  expect(await haproxyctl(['lint', '--fix', 'old.cfg'], { cwd })).toMatchObject({ status: 0, stdout: '' });
  const proxy = await startProxy('haproxy', readFileSync(join(cwd, 'old.cfg'), 'latin1'), { bare: true });

  const reply = await request(port, '/old/a?b=1', { headers: { host: 'WWW.a.test', 'x-share': 'theirs' } });
  expect(reply.headers).toMatchObject({ server: 'proxy', 'set-cookie': ['ID=one; Secure'] });
  expect(one.requests).toMatchObject([
    { url: '/new/a?b=1', headers: { host: 'a.test', 'x-share': '100% ours', 'x-seen': 'theirs' } },
  ]);
  expect((await request(port, '/', { headers: { cookie: 'ID=one' } })).body).toBe('one');
  expect((await request(port, '/a;ID=one')).body).toBe('one');
  expect((await request(port, '/', { headers: { 'user-agent': 'A, Scanner' } })).status).toBe(403);
  expect((await request(port, '/private')).status).toBe(403);
  expect(await request(port, '/private', { localAddress: '127.0.0.9' })).toMatchObject({ status: 200, body: '' });
  expect(proxy.output.stderr).not.toContain('WARNING');
});
