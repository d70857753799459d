import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { httpOrigin } from '../support/http.ts';
import { run, testWith } from '../support/programs.ts';
import { type Proxy, scenario, startProxy } from '../support/proxy.ts';
import { certificate } from '../support/tls.ts';
import {
  ask,
  connect,
  dialFrames,
  fields,
  frontFor,
  headers,
  http2Origin,
  nextFrame,
  OK,
  RESET,
  reply,
} from './support.ts';

const MEGABYTE = Buffer.alloc(2 ** 20);

async function http2Columns(proxy: Proxy, row: string) {
  const [names, ...rows] = (await proxy.command('show stat')).split('\n').map((line) => line.split(','));
  const values = rows.find((cells) => cells[1] === row);
  return Object.fromEntries(
    names.flatMap((name, at) => (name.startsWith('h2_') ? [[name.slice(3), Number(values[at])]] : [])),
  );
}

/** Writes until the proxy has answered many commands without taking more, and gives the megabytes that it took. */
async function fill(target: Writable, proxy: Proxy) {
  let taken = 0;
  const write = () => target.write(MEGABYTE, (error) => !error && ++taken < 200 && write());
  write();
  for (let quiet = 0, seen = 0; quiet < 25; seen = taken) {
    await proxy.command('show version');
    quiet = taken === seen ? quiet + 1 : 0;
  }
  return taken;
}

test('takes no more of a body than the other side does, and holds up no other stream', async () => {
  const origin = await http2Origin((stream, { ':path': path }) => path === '/' && reply(stream));
  const proxy = await startProxy('engine', `listen web\n bind @1\n server s ${origin.address} proto h2`);
  const session = connect(proxy.port);
  const stalled = session.request({ ':method': 'POST', ':path': '/stall' }).on('error', () => {});
  await once(origin.server, 'stream');
  const [served] = origin.streams;
  served.respond();
  expect([await fill(stalled, proxy), await fill(served, proxy)]).toEqual([0, 0]);
  expect((await ask(session)).body).toBe('ok');
  let received = 0;
  stalled.on('data', ({ length }) => {
    received += length;
  });
  await expect.poll(() => received).toBeGreaterThan(2 * MEGABYTE.length);
});

scenario('counts frames, streams and connections', async (start) => {
  const { origin, proxy } = await frontFor(start);
  const asked = ask(connect(proxy.port), '/', {}, 'body');
  const server = await origin.accept();
  await server.readUntil('0\r\n\r\n');
  await nextFrame(await dialFrames(proxy.port, headers(1, fields({}, ['x', 'a\r\nb']))), RESET);
  expect(await http2Columns(proxy, 'FRONTEND')).toMatchObject({
    headers_rcvd: 2,
    rst_stream_rcvd: 0,
    rst_stream_resp: 1,
    open_connections: 2,
    total_connections: 2,
    backend_open_streams: 1,
    backend_total_streams: 1,
  });
  server.send(OK);
  await asked;
  await expect.poll(() => http2Columns(proxy, 'FRONTEND')).toMatchObject({ backend_open_streams: 0 });
});

testWith('h2load')('h2load finishes with no failure, and leaves nothing open', async () => {
  const [http1, http2] = [await httpOrigin(), await http2Origin((stream) => reply(stream))];
  const proxy = await startProxy(
    'engine',
    `listen web
  bind @1
  bind @2 ssl crt site.pem alpn h2
  no log
  server one ${http1.address}
  server two ${http2.address} proto h2`,
    { files: { 'site.pem': certificate('a.test').pem } },
  );
  for (const url of [`http://127.0.0.1:${proxy.port}/`, `https://127.0.0.1:${proxy.ports[2]}/`]) {
    const { stdout } = await run('h2load', ['-n1500', '-c4', '-m20', url]);
    expect(stdout).toContain('1500 succeeded, 0 failed, 0 errored, 0 timeout');
    expect(stdout).toContain('status codes: 1500 2xx');
  }
  await expect
    .poll(() => http2Columns(proxy, 'FRONTEND'))
    .toMatchObject({ open_connections: 0, backend_open_streams: 0, backend_total_streams: 3000 });
  expect(await http2Columns(proxy, 'BACKEND')).toMatchObject({ backend_open_streams: 0, backend_total_streams: 1500 });
  expect(proxy.output.stderr).toBe('');
});
