import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import { expectFigures, info } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nhost: a\r\n\r\n';
const OK = 'HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nok';

scenario('counts requests, bytes and reused connections, and clears them', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
    frontend web
      bind @1 name door
      option socket-stats
      default_backend app
    backend app
      server one ${origin.address}`);
  const client = (await dial(proxy.port)).send(GET);
  const server = await origin.accept();
  await server.readHead();
  await expectFigures(proxy, {
    'web/FRONTEND': 'scur=1 req_tot=1 h1_open_connections=1 h1_open_streams=1',
    'app/one': 'scur=1 used_conn_cur=1 srv_icur=0',
    'app/BACKEND': 'scur=1 h1_open_connections=1 h1_open_streams=1',
  });
  server.send(OK);
  await client.readUntil('ok');
  await expectFigures(proxy, { 'app/one': 'srv_icur=1 idle_conn_cur=1 safe_conn_cur=0' });
  client.send(GET);
  await server.readHead();
  server.send('HTTP/1.1 404 Not Found\r\ncontent-length: 2\r\n\r\nno');
  await client.readUntil('\r\n\r\nno');
  const both = 'bin=76 bout=109 hrsp_2xx=1 hrsp_4xx=1 req_tot=2';
  await expectFigures(proxy, {
    'web/FRONTEND': `${both} scur=1 smax=1 stot=1 conn_tot=1 h1_total_connections=1 h1_total_streams=2 h1_open_streams=0`,
    'web/door': 'scur=1 smax=1 stot=1 bin=76 bout=109',
    'app/one': `${both} scur=0 smax=1 stot=2 lbtot=2 connect=1 reuse=1 srv_icur=1 safe_conn_cur=1`,
    'app/BACKEND': `${both} scur=0 smax=1 stot=2 lbtot=2 connect=1 reuse=1 h1_total_connections=1 h1_total_streams=2`,
  });
  expect(await info(proxy)).toMatchObject({ CurrConns: '1', Maxconn: '500', Listeners: '2' });

  client.close();
  await expectFigures(proxy, { 'web/FRONTEND': 'scur=0 h1_open_connections=0' });
  expect(await proxy.command('clear counters')).toBe('\n');
  await expectFigures(proxy, { 'web/FRONTEND': 'smax=0 stot=1', 'app/one': 'smax=0 rate_max=0 stot=2' });
  expect(await proxy.command('clear counters all')).toBe('\n');
  await expectFigures(proxy, { 'web/door': 'stot=0 bin=0', 'app/one': 'stot=0 hrsp_2xx=0 lastsess=-1' });
});

scenario('counts denials and answers of its own where they happen', async (start) => {
  const origin = await httpOrigin();
  const proxy = await start(`
    frontend web
      bind @1 name door
      option socket-stats
      monitor-uri /alive
      tcp-request connection reject if { src 127.0.0.2 }
      tcp-request session reject if { src 127.0.0.3 }
      http-request deny if { path /front }
      http-request return status 204 if { path /return }
      http-request redirect location / if { path /redirect }
      default_backend app
    backend app
      http-request deny if { path /back }
      http-request return status 204 if { path /late }
      http-response deny if { status 200 }
      server one ${origin.address}`);
  for (const localAddress of ['127.0.0.2', '127.0.0.3'])
    await expect(request(proxy.port, '/', { localAddress })).rejects.toThrow();
  await expectFigures(proxy, { 'web/FRONTEND': 'dcon=1 dses=1 conn_tot=2 stot=0', 'web/door': 'dcon=1 dses=1 stot=2' });
  for (const path of ['/front', '/back', '/return', '/late', '/redirect', '/alive', '/'])
    await request(proxy.port, path);
  await (await dial(proxy.port)).send('nonsense\r\n\r\n').readToEnd();
  await expectFigures(proxy, {
    'web/FRONTEND': 'req_tot=8 dreq=2 dresp=1 ereq=1 intercepted=3 hrsp_2xx=3 hrsp_3xx=1 hrsp_4xx=3 hrsp_5xx=1',
    'web/door': 'dreq=2 dresp=1 ereq=1',
    'app/BACKEND': 'stot=3 req_tot=3 dreq=1 dresp=1 eresp=0 hrsp_2xx=1 hrsp_4xx=1 hrsp_5xx=1',
    'app/one': 'stot=1 req_tot=1 dresp=1 hrsp_2xx=1 hrsp_5xx=0',
  });
});

scenario('counts failures against the side at fault', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
    option abortonclose
    frontend web
      bind @1
      use_backend %[path,field(2,/)]
    backend refused
      timeout connect 50ms
      retries 2
      server one 127.0.0.1:${await freePort()}
    backend empty
    backend junk
      server one ${origin.address}
    backend closed
      server one ${origin.address}
    backend cut
      server one ${origin.address}
    backend late
      timeout server 50ms
      server one ${origin.address}
    backend left
      server one ${origin.address}`);
  await request(proxy.port, '/refused');
  await request(proxy.port, '/empty');
  const exchange = async (name: string) => {
    const client = (await dial(proxy.port)).send(`GET /${name} HTTP/1.1\r\nhost: a\r\n\r\n`);
    const server = await origin.accept();
    await server.readHead();
    return { client, server };
  };
  (await exchange('junk')).server.send('junk\r\n\r\n');
  (await exchange('closed')).server.close();
  const cut = await exchange('cut');
  cut.server.send(OK.slice(0, -1));
  await cut.client.readHead();
  cut.server.close();
  await exchange('late');
  (await exchange('left')).client.close();
  await expectFigures(proxy, {
    'web/FRONTEND': 'ereq=0 hrsp_2xx=1 hrsp_4xx=1 hrsp_5xx=5',
    'refused/one': 'stot=3 econ=1 wretr=2 connect=3 lbtot=1 hrsp_5xx=0',
    'refused/BACKEND': 'stot=1 econ=1 wretr=2 connect=3 hrsp_5xx=1',
    'empty/BACKEND': 'stot=1 econ=1 hrsp_5xx=1',
    'junk/one': 'eresp=1 srv_abrt=0 req_tot=0',
    'closed/one': 'eresp=1 srv_abrt=0',
    'cut/one': 'eresp=1 srv_abrt=1 hrsp_2xx=1',
    'late/one': 'eresp=1 srv_abrt=0',
    'left/one': 'eresp=0 cli_abrt=1',
    'left/BACKEND': 'cli_abrt=1 hrsp_4xx=1',
  });
});

scenario('counts TCP streams and their queue', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
    listen raw
      mode tcp
      bind @1
      server one ${origin.address} maxconn 1`);
  const first = (await dial(proxy.port)).send('abc');
  const server = await origin.accept();
  await server.read(3);
  (await dial(proxy.port)).send('x');
  await expectFigures(proxy, { 'raw/BACKEND': 'qcur=1 qmax=1 scur=2', 'raw/one': 'qcur=0 scur=1 slim=1' });
  server.send('hello').shutdown();
  await first.readToEnd();
  first.close();
  await origin.accept();
  await expectFigures(proxy, {
    'raw/FRONTEND': 'stot=2 scur=1 bin=3 bout=5 req_tot=0 hrsp_2xx=',
    'raw/BACKEND': 'qcur=0 qmax=1 stot=2 bin=3 bout=5 req_tot=',
    'raw/one': 'stot=2 lbtot=1 bin=3 bout=5 cli_abrt=0 srv_abrt=0',
  });
});
