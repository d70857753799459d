import { constants, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

const TEXT = Array.from({ length: 40_000 }, (_, line) => `line ${line}\n`).join('');
const bytes = (body: string) => Buffer.from(body, 'latin1');

/** Answers with the status and headers that the query names. */
function origin() {
  return httpOrigin('text', ({ url }, response) => {
    const { status = '200', ...headers } = Object.fromEntries(new URL(`http://a${url}`).searchParams);
    response
      .writeHead(Number(status), { 'content-type': 'text/plain', 'content-length': TEXT.length, ...headers })
      .end(TEXT);
  });
}

scenario('compresses what the client accepts and the server allows', async (start) => {
  const server = await origin();
  const proxy = await start(`
  log-format "%[res.comp] %[res.comp_algo] %Ta"
frontend web\n bind @1\n compression algo gzip deflate\n compression type text/ application/json\n default_backend plain
frontend raw\n bind @2\n compression algo gzip\n default_backend own
backend plain\n server s ${server.address}
backend own\n compression algo raw-deflate\n compression offload\n server s ${server.address}`);
  const get = (accept: string, query = '', port = proxy.port) =>
    request(port, `/?${query}`, { headers: { 'accept-encoding': accept } });

  const gzipped = await get('gzip', 'etag="v1"');
  expect(gzipped.headers).toMatchObject({ 'content-encoding': 'gzip', vary: 'Accept-Encoding', etag: 'W/"v1"' });
  expect(gzipped.headers['content-length']).toBeUndefined();
  expect(gzipped.body.length).toBeLessThan(TEXT.length / 2);
  expect(`${gunzipSync(bytes(gzipped.body))}` === TEXT).toBe(true);
  expect(`${inflateSync(bytes((await get('gzip;q=0.5, deflate')).body))}` === TEXT).toBe(true);
  expect(`${inflateRawSync(bytes((await get('gzip, deflate', '', proxy.ports[2])).body))}` === TEXT).toBe(true);
  expect(server.requests.map(({ headers }) => headers['accept-encoding'])).toEqual([
    'gzip',
    'gzip;q=0.5, deflate',
    undefined,
  ]);
  expect((await proxy.logs(3))[0]).toMatch(/^1 gzip /);

  const codings = [];
  for (const [accept, query] of [
    ['deflate, gzip'],
    ['*'],
    ['gzip;q=0, br'],
    ['gzip', 'status=404'],
    ['gzip', 'content-type=image/png'],
    ['gzip', 'cache-control=public,no-transform'],
    ['gzip', 'etag=unquoted'],
    ['gzip', 'content-encoding=br'],
  ]) {
    codings.push((await get(accept, query)).headers['content-encoding'] ?? '-');
  }
  expect(codings.join(' ')).toBe('deflate deflate - - - - - br');
});

scenario('compression holds nothing back from a slow response', async (start) => {
  const slow = await rawOrigin();
  const proxy = await start(`listen web\n bind @1\n compression algo gzip\n server s ${slow.address}`);
  const client = (await dial(proxy.port)).send('GET / HTTP/1.1\r\nHost: a\r\nAccept-Encoding: gzip\r\n\r\n');
  (await slow.accept()).send('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nfirst\r\n');
  await client.readHead();
  const chunk = await client.read(Number.parseInt(await client.readUntil('\r\n'), 16));
  expect(`${gunzipSync(bytes(chunk), { finishFlush: constants.Z_SYNC_FLUSH })}`).toMatch(/^fir(st)?$/);
});

scenario('over maxcomprate, responses pass uncompressed', async (start) => {
  const server = await origin();
  const proxy = await start(
    `global\n maxcomprate 1\nlisten web\n bind @1\n compression algo gzip\n server s ${server.address}`,
  );
  const get = () => request(proxy.port, '/', { headers: { 'accept-encoding': 'gzip' } });
  expect(`${gunzipSync(bytes((await get()).body))}` === TEXT).toBe(true);
  await expect.poll(async () => (await get()).headers['content-encoding']).toBeUndefined();
});
