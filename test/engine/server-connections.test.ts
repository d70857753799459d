import { expect } from 'vitest';
import { stat } from '../stats/support.ts';
import { httpOrigin } from '../support/http.ts';
import { driverScenario, scenario } from '../support/proxy.ts';
import { dial, get, ok, rawOrigin, type Wire } from '../support/wire.ts';

/** Servers a, b and c, which name themselves in a header. `/held` never ends, and `/login` begins one of NTLM's. */
async function threeServers() {
  const lines = [...'abc'].map(async (name) => {
    const origin = await httpOrigin(name, ({ url }, response) => {
      const login = url === '/login' ? { 'www-authenticate': 'NTLM' } : undefined;
      response.writeHead(login ? 401 : 200, { by: name, 'content-length': Number(url === '/held'), ...login });
      if (url === '/held') response.flushHeaders();
      else response.end();
    });
    return ` server ${name} ${origin.address}`;
  });
  return (await Promise.all(lines)).join('\n');
}

async function answerers(client: Wire, ...paths: string[]) {
  let names = '';
  for (const path of paths) names += /by: (.)/.exec(await client.send(get(path)).readHead())?.[1];
  return names;
}

driverScenario('one-time clients fill no pool, and a spent connection leaves no port waiting', async (start) => {
  const origin = await rawOrigin();
  const { ports } = await start(`
listen pooled\n bind @1\n server s ${origin.address} pool-purge-delay 1h
listen closing\n bind @2\n option http-server-close\n server s ${origin.address}`);
  const exchange = async (port: number) => {
    const client = (await dial(port)).send(get());
    const server = await origin.accept();
    await server.readHead();
    server.send(ok());
    await client.readUntil('ok');
    client.close();
    return server;
  };
  for (let count = 0; count < 10; count++) await exchange(ports[1]);
  await expect.poll(() => origin.wires.filter(({ ended }) => !ended).length).toBe(1);
  const spent = await exchange(ports[2]);
  await spent.readToEnd();
  expect(spent.error?.code).toBe('ECONNRESET');
});

scenario('a client stays with its server for a login, by preference, or within the balance factor', async (start) => {
  const servers = await threeServers();
  const counted = await httpOrigin('counted');
  const { ports } = await start(`
listen plain\n bind @1\n${servers}
listen loyal\n bind @2\n option prefer-last-server\n http-reuse never\n${servers}
listen bounded\n bind @3\n balance uri\n hash-type consistent\n hash-balance-factor 150\n${servers}
listen eager\n bind @4\n http-reuse aggressive\n server s ${counted.address}`);
  expect(await answerers(await dial(ports[1]), '/', '/login', '/', '/')).toBe('abbb');
  expect(await answerers(await dial(ports[2]), '/', '/', '/')).toBe('aaa');
  expect(await answerers(await dial(ports[2]), '/', '/')).toBe('bb');

  let names = '';
  for (let count = 0; count < 12; count++) names += await answerers(await dial(ports[3]), '/held');
  expect([...names].sort().join('')).toBe('aaaaaacccccc');

  // A first request takes only a connection that has been used twice.
  let connections = 0;
  counted.server.on('connection', () => connections++);
  const totals: number[] = [];
  for (const requests of [1, 1, 2, 1, 1]) {
    const client = await dial(ports[4]);
    for (let count = 0; count < requests; count++) await client.send(get()).readUntil('counted');
    totals.push(connections);
  }
  expect(totals).toEqual([1, 2, 3, 3, 3]);
});

scenario('odd peers are humoured on request, and a half-closed server is not waited for', async (start, target) => {
  const origin = await rawOrigin();
  const proxy = await start(`
  option http-server-close
  log-format "%b %ts"
global
  h1-case-adjust content-length Content-Length
  h1-case-adjust x-token X-TOKEN
listen lenient\n bind @1\n option accept-invalid-http-request\n option accept-invalid-http-response
  server s ${origin.address}
listen spelled\n bind @2\n option h1-case-adjust-bogus-client\n option h1-case-adjust-bogus-server
  server s ${origin.address}
listen fin\n bind @3\n mode tcp\n timeout server-fin 50ms\n server s ${origin.address}
listen delayed\n bind @4\n tcp-response inspect-delay 50ms\n tcp-response content accept if WAIT_END
  server s ${origin.address}`);
  const exchange = async (port: number, request: string, response: string) => {
    const client = (await dial(port)).send(request);
    const server = await origin.accept();
    const forwarded = await server.readHead();
    server.send(response);
    return [forwarded.replace('connection: close\r\n', ''), await client.readHead()];
  };
  expect(await exchange(proxy.ports[1], get('/\xe9#x', 'X(y): 1\r\n'), ok('', 'Content Type: a\r\n'))).toEqual([
    'GET /\xe9#x HTTP/1.1\r\nhost: a\r\nx(y): 1\r\n\r\n',
    'HTTP/1.1 200 OK\r\ncontent-length: 0\r\ncontent type: a\r\n\r\n',
  ]);
  expect(await exchange(proxy.ports[2], get('/', 'x-token: 1\r\nX-Other: 2\r\n'), ok(''))).toEqual([
    'GET / HTTP/1.1\r\nhost: a\r\nX-TOKEN: 1\r\nx-other: 2\r\n\r\n',
    'HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n',
  ]);
  const halfClosed = (await dial(proxy.ports[3])).send('x');
  await origin.accept();
  await halfClosed.shutdown().readToEnd();
  expect((await proxy.logs(3))[2]).toBe('fin sD');

  // What follows a 101 at once must outlast a rule that holds the response back.
  const upgrade = 'Connection: upgrade\r\nUpgrade: chat\r\n';
  const chatter = (await dial(proxy.ports[4])).send(get('/', upgrade));
  const server = await origin.accept();
  await server.readHead();
  server.send(`HTTP/1.1 101 Switching Protocols\r\n${upgrade}\r\nhello`);
  await chatter.readHead();
  expect(await chatter.read(5)).toBe('hello');

  // HAProxy passes these on, though the next hop might take them for a length.
  for (const field of target === 'haproxy' ? [] : ['Content-Length : 1', 'Content-Length x: 1', 'A  : 1']) {
    expect(await (await dial(proxy.port)).send(get('/', `${field}\r\n`)).readHead()).toContain(' 400 ');
  }
});

scenario('option contstats counts the bytes of a stream that is still running', async (start, target) => {
  const origin = await rawOrigin();
  const proxy = await start(`listen raw\n bind @1\n mode tcp\n option contstats\n server s ${origin.address}`);
  const client = (await dial(proxy.port)).send('early');
  const server = await origin.accept();
  await server.read(5);
  const counted = () => expect.poll(async () => (await stat(proxy))['raw/s']);
  // HAProxy looks only every five seconds.
  if (target !== 'haproxy') await counted().toMatchObject({ bin: '5', scur: '1' });
  client.shutdown();
  server.send('late').shutdown();
  await counted().toMatchObject({ bin: '5', bout: '4', scur: '0' });
});
