import { expect } from 'vitest';
import { request } from '../support/http.ts';
import { type Proxy, scenario } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';
import { expectFigures, info, stat, statuses } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nhost: a\r\n\r\n';
const ask = async (port: number) => (await dial(port)).send(GET);

/** Holds one connection, and shows that a second one waits unanswered until `makeRoom` has run. */
async function expectSecondToWait(
  proxy: Proxy,
  name: string,
  port: number,
  makeRoom: (first: { close(): void }) => unknown,
) {
  const first = await ask(port);
  await first.readHead();
  const second = await ask(port);
  // Each of these is a round trip through the proxy's loop, in which it could have accepted.
  for (let round = 0; round < 3; round++) expect((await stat(proxy))[`${name}/FRONTEND`].scur).toBe('1');
  expect(second.unread).toBe('');
  await makeRoom(first);
  expect(await second.readHead()).toMatch(/^HTTP\/1.1 204/);
  first.close();
  second.close();
  await expectFigures(proxy, { [`${name}/FRONTEND`]: 'scur=0' });
}

scenario('maxconn holds clients back at a listener, a frontend and the process', async (start) => {
  const proxy = await start(`
    backlog 16
    frontend door
      bind @1 maxconn 1
      option socket-stats
      http-request return status 204
    frontend house
      bind @2
      maxconn 1
      http-request return status 204
    frontend town
      bind @3
      http-request return status 204`);
  await expectSecondToWait(proxy, 'door', proxy.ports[1], async (first) => {
    expect(await statuses(proxy)).toMatchObject({ 'door/sock-1': 'FULL' });
    first.close();
  });
  await expectSecondToWait(proxy, 'house', proxy.ports[2], (first) => first.close());
  expect(await proxy.command('set maxconn frontend house 2')).toBe('\n');
  const pair = [await ask(proxy.ports[2]), await ask(proxy.ports[2])];
  for (const client of pair) await client.readHead();
  await expectFigures(proxy, { 'house/FRONTEND': 'slim=2 scur=2' });
  for (const client of pair) client.close();
  await expect.poll(() => info(proxy)).toMatchObject({ CurrConns: '0' });
  expect(await proxy.command('set maxconn global 1')).toBe('\n');
  expect(await info(proxy)).toMatchObject({ Maxconn: '1', Hard_maxconn: '500' });
  await expectSecondToWait(proxy, 'town', proxy.ports[3], () => proxy.command('set maxconn global 0'));
  expect(await info(proxy)).toMatchObject({ Maxconn: '500' });
});

scenario('rate limits delay clients, and turn none away', async (start) => {
  const proxy = await start(`
    frontend slow
      bind @1
      rate-limit sessions 10
      http-request return status 204
    frontend free
      bind @2
      http-request return status 204
    global
      maxconnrate 1000`);
  const burst = async (port: number) => {
    const replies = await Promise.all(Array.from({ length: 13 }, () => request(port)));
    expect(replies.map(({ status }) => status)).toEqual(Array(13).fill(204));
  };
  await burst(proxy.ports[1]);
  expect(Number((await stat(proxy))['slow/FRONTEND'].rate_max)).toBeLessThanOrEqual(10);
  expect(await info(proxy)).toMatchObject({ ConnRateLimit: '1000' });
  await proxy.command('set rate-limit connections global 12; clear counters');
  await burst(proxy.ports[2]);
  expect(Number((await info(proxy)).MaxConnRate)).toBeLessThanOrEqual(12);
  await proxy.command(
    'set rate-limit sessions global 7; set rate-limit ssl-sessions global 8; set rate-limit http-compression global 2',
  );
  expect(await info(proxy)).toMatchObject({
    ConnRateLimit: '12',
    SessRateLimit: '7',
    SslRateLimit: '8',
    CompressBpsRateLim: '2048',
  });
});

scenario('a frontend is disabled, enabled and shut down', async (start) => {
  const proxy = await start(`
    frontend web
      bind @1
      http-request return status 204`);
  const says = async (line: string, reply: string) =>
    expect(await proxy.command(line)).toBe(`${reply}${reply && '\n'}\n`);
  await says('enable frontend', 'A frontend name is expected.');
  await says('disable frontend other', 'No such frontend.');
  await says('set maxconn frontend web', 'Integer value expected.');
  await says('set maxconn frontend web -1', 'Value out of range.');
  await says('set maxconn global', 'Expects an integer value.');
  await says('set maxconn global 501', 'Value out of range.');
  await says('set rate-limit sessions global -1', 'Value out of range.');
  expect(await proxy.command('set rate-limit other')).toMatch(
    /^'set rate-limit' only supports :\n {3}- 'connections global'/,
  );

  const held = await ask(proxy.port);
  await held.readHead();
  await says('enable frontend web', 'All sockets are already enabled.');
  await says('disable frontend web', '');
  await says('disable frontend web', 'All sockets are already disabled.');
  expect(await statuses(proxy)).toEqual({ 'web/FRONTEND': 'PAUSED' });
  await expect(dial(proxy.port)).rejects.toThrow('ECONNREFUSED');
  await says('enable frontend #2', '');
  expect((await request(proxy.port)).status).toBe(204);
  await says('shutdown frontend web', '');
  expect(await statuses(proxy)).toEqual({ 'web/FRONTEND': 'STOP' });
  await expect(dial(proxy.port)).rejects.toThrow('ECONNREFUSED');
  expect(await held.send(GET).readHead()).toMatch(/^HTTP\/1.1 204/);
  await says('shutdown frontend web', 'Frontend was already shut down.');
  await says('enable frontend web', 'Frontend was previously shut down, cannot enable.');
});
