import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

const THREADS = 'global\n nbthread 2\n';

scenario('50,000 requests over two threads count exactly 50,000 in a table', async (start) => {
  const proxy = await start(`${THREADS}
frontend web
  bind @1
  no log
  stick-table type ip size 10 store http_req_cnt
  http-request track-sc0 src
  http-request return status 200 content-type text/plain lf-string "thread %[thread];"`);
  const threads = new Set<string>();
  // Connections are opened in waves, so that both threads get some.
  for (let wave = 0; wave < 10; wave++) {
    const clients = await Promise.all(Array.from({ length: 20 }, () => dial(proxy.port)));
    const requests = `${'GET / HTTP/1.1\r\n\r\n'.repeat(249)}GET / HTTP/1.1\r\nconnection: close\r\n\r\n`;
    for (const text of await Promise.all(clients.map((client) => client.send(requests).readToEnd()))) {
      threads.add(/thread (\d)/.exec(text)?.[1] ?? '');
    }
  }
  expect(await proxy.command('show table web')).toContain('http_req_cnt=50000\n');
  expect([...threads].sort()).toEqual(['0', '1']);
});

scenario("a server's maxconn and its queue hold across threads", async (start) => {
  let busy = 0;
  let mostBusy = 0;
  const origin = await httpOrigin('ok', (_, response) => {
    mostBusy = Math.max(mostBusy, ++busy);
    setImmediate(() => {
      busy--;
      response.end('ok');
    });
  });
  const proxy = await start(`${THREADS}listen web\n bind @1\n no log\n server s ${origin.address} maxconn 2`);
  const replies = await Promise.all(Array.from({ length: 200 }, () => request(proxy.port)));
  expect(replies.filter(({ body }) => body === 'ok')).toHaveLength(200);
  expect(mostBusy).toBeLessThanOrEqual(2);
});

scenario('show sess, shutdown session and map updates reach every thread', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(
    `${THREADS}
listen web
  bind @1
  no log
  server s ${origin.address}
  http-request return status 200 content-type text/plain lf-string "%[thread]=%[str(key),map(a.map)];" unless { path /stay }`,
    { files: { 'a.map': 'key old\n' } },
  );
  const ask = async (client) => /(\d)=(\w+);/.exec(await client.send('GET / HTTP/1.1\r\n\r\n').readUntil(';')) ?? [];
  const byThread = new Map();
  while (byThread.size < 2) {
    for (const client of await Promise.all(Array.from({ length: 10 }, () => dial(proxy.port)))) {
      const [, thread] = await ask(client);
      if (byThread.has(thread)) client.close();
      else byThread.set(thread, client);
    }
  }
  await proxy.command('set map a.map key new');
  for (const client of byThread.values()) {
    expect((await ask(client))[2]).toBe('new');
    client.send('GET /stay HTTP/1.1\r\n\r\n');
    await (await origin.accept()).readHead();
  }
  const handles = async () =>
    [...(await proxy.command('show sess')).matchAll(/^(\w+):.* fe=web /gm)].map(([, id]) => id);
  await expect.poll(handles).toHaveLength(2);
  for (const handle of await handles()) await proxy.command(`shutdown session ${handle}`);
  for (const server of origin.wires) await server.readToEnd();
  await expect.poll(handles).toEqual([]);
});
