import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { httpOrigin } from '../support/http.ts';
import { driverScenario } from '../support/proxy.ts';
import { certificate, dialTls, getOverTls, httpsOrigin } from '../support/tls.ts';
import { rawOrigin } from '../support/wire.ts';

const site = certificate('a.test');
const files = { 'site.pem': site.pem };

driverScenario('carries requests, large bodies and half-closes through TLS', async (start) => {
  const echo = await httpOrigin('echo', ({ body }, response) => response.end(Buffer.from(body, 'latin1')));
  const secure = await httpsOrigin(site);
  const raw = await rawOrigin();
  const proxy = await start(
    `
listen web
  bind @1 ssl crt site.pem alpn http/1.1
  log-format "%ft %sslv %sslc %[ssl_fc_sni] %[ssl_fc_alpn] %ST"
  server s ${echo.address}
listen bridge
  bind @2 ssl crt site.pem
  no log
  server s ${secure.address} ssl verify none sni ssl_fc_sni
listen tcp
  mode tcp
  bind @3 ssl crt site.pem
  no log
  server s ${raw.address}`,
    { files },
  );
  const client = await dialTls(proxy.port, { servername: 'a.test', ALPNProtocols: ['h2', 'http/1.1'] });
  const bodies = ['first', randomBytes(3_000_000).toString('latin1'), 'last'];
  for (const body of bodies) client.send(`POST / HTTP/1.1\r\nhost: a\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
  for (const body of bodies) {
    expect(await client.readHead()).toMatch(/^HTTP\/1.1 200/);
    expect((await client.read(body.length)) === body).toBe(true);
  }
  expect((await proxy.logs())[0]).toBe('web~ TLSv1.3 TLS_AES_256_GCM_SHA384 a.test http/1.1 200');

  expect(await getOverTls(proxy.ports[2], { servername: 'b.test' })).toBe('b.test - - new');

  const caller = await dialTls(proxy.ports[3], { allowHalfOpen: true } as object);
  const server = (await raw.accept()).send('greeting');
  expect(await caller.read(8)).toBe('greeting');
  caller.send(bodies[1]).shutdown();
  expect((await server.readToEnd()) === bodies[1]).toBe(true);
  server.send('answer').shutdown();
  expect(await caller.readToEnd()).toBe('answer');
});
