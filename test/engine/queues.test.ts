import { expect } from 'vitest';
import { stat } from '../stats/support.ts';
import { httpOrigin } from '../support/http.ts';
import { type Proxy, scenario } from '../support/proxy.ts';
import { dial, get, ok, rawOrigin } from '../support/wire.ts';

const column = (proxy: Proxy, row: string, name: string) =>
  expect.poll(async () => Number((await stat(proxy))[row][name]));

scenario('priorities order the queue, and the log says how many went first', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
listen web
  bind @1
  log-format "%HP %bq"
  option http-server-close
  http-request set-priority-class urlp(class) if { urlp(class) -m found }
  http-request set-priority-offset urlp(offset) if { urlp(offset) -m found }
  server s ${origin.address} maxconn 1`);
  const paths = ['/0', '/1?class=5', '/2', '/3?offset=-50000', '/4?class=-1', '/5?offset=50000', '/6'];
  for (const [index, path] of paths.entries()) {
    (await dial(proxy.port)).send(get(path));
    await column(proxy, 'web/BACKEND', 'scur').toBe(index + 1);
  }
  for (const _ of paths) {
    const server = await origin.accept();
    await server.readHead();
    server.send(ok());
  }
  expect(await proxy.logs(7)).toEqual(['/0 0', '/4 1', '/3 2', '/2 3', '/6 4', '/5 5', '/1 6']);
});

scenario('maxqueue turns a client away or moves it, and minconn grows with the load', async (start) => {
  const [busy, loaded, spare] = [await rawOrigin(), await rawOrigin(), await httpOrigin('spare')];
  const servers = `server a ${busy.address} maxconn 1 maxqueue 1 cookie a\n server b ${spare.address} cookie b`;
  const proxy = await start(`
  log-format "%b/%s %ST %ts"
listen strict\n bind @1\n cookie S insert\n ${servers}
listen moving\n bind @2\n cookie S insert\n option redispatch\n ${servers}
listen hashed\n bind @3\n balance uri\n server a ${busy.address} maxconn 1 maxqueue 1
listen growing\n bind @4\n fullconn 10\n server s ${loaded.address} minconn 2 maxconn 6`);
  for (const [index, name] of ['strict', 'moving', 'hashed'].entries()) {
    const send = async () => (await dial(proxy.ports[index + 1])).send(get('/', 'Cookie: S=a\r\n'));
    await send();
    await column(proxy, `${name}/a`, 'scur').toBe(1);
    await send();
    await column(proxy, `${name}/BACKEND`, 'scur').toBe(2);
    await (await send()).readHead();
  }
  expect(await proxy.logs(3)).toEqual(['strict/a 503 SQ', 'moving/b 200 --', 'hashed/a 503 SQ']);

  for (let count = 1; count <= 12; count++) {
    (await dial(proxy.ports[4])).send(get());
    await column(proxy, 'growing/BACKEND', 'scur').toBe(count);
  }
  await column(proxy, 'growing/BACKEND', 'qcur').toBe(10);
  (await loaded.accept()).send(ok());
  await column(proxy, 'growing/s', 'scur').toBe(6);
});
