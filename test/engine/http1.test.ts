import { expect } from 'vitest';
import { driverScenario, scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok';
const FORWARDED_OK = 'HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nok';

async function pair(start, extra = '') {
  const origin = await rawOrigin();
  const proxy = await start(`listen web\n bind @1\n${extra}\n server s ${origin.address}`);
  /** Sends a request on a new connection, and gives both ends. */
  const open = async (request: string) => ({
    client: (await dial(proxy.port)).send(request),
    server: await origin.accept(),
  });
  return { origin, proxy, open };
}

driverScenario('keeps both connections alive, and answers pipelined requests in order', async (start) => {
  const { origin, open } = await pair(start);
  const { client, server } = await open(
    'GET /1 HTTP/1.1\r\nHost:  a \r\nX-Case: Kept\r\n\r\nGET /2 HTTP/1.1\r\nHost: a\r\n\r\n',
  );
  expect(await server.readHead()).toBe('GET /1 HTTP/1.1\r\nhost: a\r\nx-case: Kept\r\n\r\n');
  server.send(OK);
  expect(await server.readHead()).toBe('GET /2 HTTP/1.1\r\nhost: a\r\n\r\n');
  server.send('HTTP/1.1 204 No Content\r\nContent-Length: 5\r\nConnection: close\r\n\r\n');
  expect(await client.readUntil('No Content\r\n\r\n')).toBe(`${FORWARDED_OK}HTTP/1.1 204 No Content\r\n\r\n`);
  client.send(GET);
  (await origin.accept()).send(OK);
  expect(await client.readUntil('ok')).toBe(FORWARDED_OK);
});

driverScenario('notices that a server has closed an idle connection', async (start) => {
  const { origin, open } = await pair(start);
  const { client, server } = await open(GET);
  await server.readHead();
  server.send(OK);
  await client.readUntil('ok');
  expect(await server.shutdown().readToEnd()).toBe('');
  client.send(GET);
  const second = await origin.accept();
  await second.readHead();
  second.send(OK);
  expect(await client.readUntil('ok')).toBe(FORWARDED_OK);
});

scenario('frames chunks anew, with their trailers', async (start) => {
  const { open } = await pair(start);
  const { client, server } = await open(
    'POST / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n00a;x=y\r\n0123456789\r\n0\r\nX-Sum: 1\r\n\r\n',
  );
  expect(await server.readUntil('x-sum: 1\r\n\r\n')).toBe(
    'POST / HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\nA\r\n0123456789\r\n0\r\nx-sum: 1\r\n\r\n',
  );
  server.send('HTTP/1.1 200 OK\r\nContent-Length: 9\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\n\r\n');
  expect(await client.readUntil('0\r\n\r\n')).toBe(
    'HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n2\r\nok\r\n0\r\n\r\n',
  );
});

scenario('passes 1xx on, and gives HEAD and 304 no body', async (start) => {
  const { open } = await pair(start);
  const { client, server } = await open(
    'PUT / HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n',
  );
  await server.readHead();
  server.send('HTTP/1.1 100 Continue\r\n\r\n');
  expect(await client.readHead()).toBe('HTTP/1.1 100 Continue\r\n\r\n');
  client.send('hi');
  expect(await server.read(2)).toBe('hi');
  server.send('HTTP/1.1 304 Not Modified\r\nContent-Length: 7\r\n\r\n');
  expect(await client.readHead()).toBe('HTTP/1.1 304 Not Modified\r\ncontent-length: 7\r\n\r\n');
  client.send('HEAD / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
  await server.readHead();
  server.send('HTTP/1.1 200 OK\r\nContent-Length: 7\r\n\r\n');
  expect(await client.readToEnd()).toBe('HTTP/1.1 200 OK\r\ncontent-length: 7\r\nconnection: close\r\n\r\n');
});

scenario('speaks HTTP/1.0, and ends a body of unknown length by closing', async (start) => {
  const { open } = await pair(start);
  const { client, server } = await open('GET / HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n');
  expect(await server.readHead()).toBe('GET / HTTP/1.0\r\nconnection: keep-alive\r\n\r\n');
  server.send(OK);
  expect(await client.readUntil('ok')).toBe('HTTP/1.1 200 OK\r\ncontent-length: 2\r\nconnection: keep-alive\r\n\r\nok');
  client.send(GET);
  await server.readHead();
  server.send('HTTP/1.1 200 OK\r\n\r\nall of it').close();
  expect(await client.readToEnd()).toBe('HTTP/1.1 200 OK\r\nconnection: close\r\n\r\nall of it');
});

driverScenario('turns an upgrade and a CONNECT into tunnels', async (start) => {
  const { open } = await pair(start);
  const upgraded = await open(
    'GET / HTTP/1.1\r\nHost: a\r\nConnection: keep-alive, Upgrade\r\nUpgrade: x\r\n\r\nearly',
  );
  expect(await upgraded.server.readHead()).toBe(
    'GET / HTTP/1.1\r\nhost: a\r\nconnection: Upgrade\r\nupgrade: x\r\n\r\n',
  );
  upgraded.server.send('HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\nhello');
  expect(await upgraded.client.readUntil('hello')).toBe(
    'HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: x\r\n\r\nhello',
  );
  expect(await upgraded.server.read(5)).toBe('early');

  const { client, server } = await open('CONNECT a:443 HTTP/1.1\r\nHost: a:443\r\n\r\n');
  await server.readHead();
  server.send('HTTP/1.1 200 OK\r\n\r\n');
  expect(await client.readHead()).toBe('HTTP/1.1 200 OK\r\n\r\n');
  client.send('GET is not HTTP here');
  expect(await server.read(20)).toBe('GET is not HTTP here');
  server.send('bye').close();
  expect(await client.readToEnd()).toBe('bye');
});

scenario('refuses requests whose framing is in doubt, before any server sees them', async (start) => {
  const { origin, proxy } = await pair(start);
  const status = async (request: string) => (await (await dial(proxy.port)).send(request).readToEnd()).split('\r\n')[0];
  for (const fields of [
    'Content-Length: 1\r\nContent-Length: 2',
    'Content-Length: +1',
    'Content-Length:',
    'Content-Length : 1',
    'Transfer-Encoding: gzip',
    'Transfer-Encoding: chunked, chunked',
    'X: a\rb',
    'Host: b',
    `X: ${'a'.repeat(16_000)}`,
    Array(101).fill('X: a').join('\r\n'),
  ]) {
    expect(await status(`POST / HTTP/1.1\r\nHost: a\r\n${fields}\r\n\r\n`), fields).toBe('HTTP/1.1 400 Bad request');
  }
  expect(await status('GET http://b/ HTTP/1.1\r\nHost: a\r\n\r\n')).toBe('HTTP/1.1 400 Bad request');
  expect(await status('GET /\r\n\r\n')).toBe('HTTP/1.1 400 Bad request');
  expect(await status('POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n')).toBe('HTTP/1.1 400 Bad request');
  expect(await status('POST / HTTP/1.1\r\nTransfer-Encoding: gzip, chunked\r\n\r\n')).toBe(
    'HTTP/1.1 422 Unprocessable Content',
  );
  expect(await status('GET / HTTP/1.0\r\nContent-Length: 1\r\n\r\nx')).toBe('HTTP/1.1 413 Payload Too Large');
  expect(origin.wires).toEqual([]);
});

scenario('closes as the close modes say', async (start) => {
  const serverClose = await pair(start, ' option http-server-close');
  const first = await serverClose.open(GET);
  expect(await first.server.readHead()).toBe('GET / HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n');
  first.server.send(OK);
  expect(await first.client.readUntil('ok')).toBe(FORWARDED_OK);

  const second = await (await pair(start, ' option httpclose')).open(GET);
  await second.server.readHead();
  second.server.send(OK);
  expect(await second.client.readToEnd()).toBe('HTTP/1.1 200 OK\r\ncontent-length: 2\r\nconnection: close\r\n\r\nok');
});

for (const [reuse, connections] of [
  ['never', 2],
  ['safe', 2],
  ['always', 1],
] as const) {
  scenario(`http-reuse ${reuse} needs ${connections} for two clients' first requests`, async (start) => {
    const { origin, proxy, open } = await pair(start, ` http-reuse ${reuse}`);
    const { client, server } = await open(GET);
    await server.readHead();
    server.send(OK);
    await client.readUntil('ok');
    const other = (await dial(proxy.port)).send(GET);
    const next = connections === 1 ? server : await origin.accept();
    await next.readHead();
    next.send(OK);
    await other.readUntil('ok');
    expect(origin.wires).toHaveLength(connections);
  });
}

for (const option of ['', ' option splice-request\n option splice-response']) {
  driverScenario(`carries large bodies whole both ways${option && ', spliced'}`, async (start) => {
    const { open } = await pair(start, option);
    const body = Array.from({ length: 600_000 }, (_, index) => `${index},`).join('');
    const { client, server } = await open(
      `PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length}\r\n\r\n${body}${GET}`,
    );
    await server.readHead();
    expect((await server.read(body.length)) === body).toBe(true);
    server.send(`HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
    await client.readHead();
    expect((await client.read(body.length)) === body).toBe(true);
    expect(await server.readHead()).toBe('GET / HTTP/1.1\r\nhost: a\r\n\r\n');
  });
}
