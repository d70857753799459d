import { join } from 'node:path';
import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { driverScenario, scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

driverScenario('TCP mode passes each half-close on, and keeps the other direction open', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`listen tcp\n mode tcp\n bind @1\n server s ${origin.address}`);
  const client = await dial(proxy.port);
  const server = (await origin.accept()).send('greeting');
  expect(await client.read(8)).toBe('greeting');
  client.send('question').shutdown();
  expect(await server.readToEnd()).toBe('question');
  server.send('answer').shutdown();
  expect(await client.readToEnd()).toBe('answer');
});

driverScenario('listens on IPv6, Unix sockets and lists of addresses', async (start) => {
  const origin = await httpOrigin('hello');
  const [v4, v6] = [await freePort(), await freePort()];
  const proxy = await start(`
listen web
  bind 127.0.0.1:${v4},[::1]:${v6}
  bind unix@web.sock mode 600
  server s ${origin.address}`);
  expect((await request(v4)).body).toBe('hello');
  expect((await request(v6, '/', { host: '::1' })).body).toBe('hello');
  expect((await request(0, '/', { socketPath: join(proxy.folder, 'web.sock') })).body).toBe('hello');
});

scenario('a TCP frontend reads HTTP for an HTTP backend', async (start) => {
  const origin = await httpOrigin('hello');
  const proxy = await start(
    `frontend tcp\n mode tcp\n bind @1\n default_backend web\nbackend web\n server s ${origin.address}`,
  );
  const client = (await dial(proxy.port)).send('GET / HTTP/1.1\r\nHOST: a\r\n\r\n');
  expect(await client.readUntil('hello')).toContain('\r\ncontent-length: 5\r\n');
  expect(origin.requests[0].rawHeaders).toEqual(['host', 'a']);
});

driverScenario('at maxconn a listener waits, and resumes when a connection ends', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`listen tcp\n mode tcp\n maxconn 1\n bind @1\n server s ${origin.address}`);
  const first = (await dial(proxy.port)).send('1');
  const firstServer = await origin.accept();
  (await dial(proxy.port)).send('2');
  firstServer.send('ping');
  await first.read(4);
  expect(await proxy.command('show sess')).not.toMatch(/fe=tcp[\s\S]*fe=tcp/);
  first.close();
  firstServer.close();
  expect(await (await origin.accept()).read(1)).toBe('2');
});
