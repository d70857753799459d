import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';

const FRESH = 'cache-control=max-age=100';

/** The origin numbers its answers, and sets the headers that the query names. */
async function cached(start, section = '') {
  let count = 0;
  const origin = await httpOrigin('', ({ url }, response) => {
    const { status = '200', pad = '0', ...headers } = Object.fromEntries(new URL(`http://a${url}`).searchParams);
    response.writeHead(Number(status), headers).end(`${++count}`.padEnd(Number(pad)));
  });
  const proxy = await start(`
cache small\n total-max-size 1\n max-object-size 400000\n ${section}
listen web
  bind @1
  log-format "%s %ST %tsc %[res.cache_hit] %[res.cache_name] %rc"
  http-request cache-use small
  http-response cache-store small
  server s ${origin.address}`);
  const get = (query: string, headers = {}, method = 'GET') => request(proxy.port, `/?${query}`, { headers, method });
  const isKept = async (query: string, first = {}, second = first) =>
    (await get(query, first)).body === (await get(query, second)).body;
  return { proxy, get, isKept };
}

scenario('the cache answers again, conditionally too, until a write', async (start) => {
  const { proxy, get } = await cached(start);
  const query = `${FRESH}&etag="v1"&age=7&last-modified=Mon,+01+Jan+2024+00:00:00+GMT`;
  await get(query);
  const hit = await get(query);
  expect(hit.body).toBe('1');
  expect(Number(hit.headers.age)).toBeGreaterThanOrEqual(7);
  expect((await get(query, { 'if-none-match': '"v0", W/"v1"' })).status).toBe(304);
  expect((await get(query, { 'if-none-match': '"v0"' })).status).toBe(200);
  expect((await get(query, { 'if-modified-since': 'Tue, 02 Jan 2024 00:00:00 GMT' })).status).toBe(304);
  expect(await get(query, {}, 'HEAD')).toMatchObject({ status: 200, body: '' });
  expect((await proxy.logs(2)).slice(0, 2)).toEqual(['s 200 ---- 0 - 0', '<CACHE> 200 LR-- 1 small 0']);
  expect(await proxy.command('show cache')).toMatch(
    /^0x\w+: small \(shctx:0x\w+, available blocks:102[34]\)\n0x\w+ hash:\d+ vary:0x\w+ size:\d+ \(1 blocks\), refcount:0, expire:\d+\n\n$/,
  );
  await get(query, {}, 'POST');
  expect((await get(query)).body).toBe('3');
});

scenario('the cache keeps nothing that is private, stale, too large or of unknown variety', async (start, target) => {
  const { isKept } = await cached(start);
  expect(await isKept(`${FRESH}&pad=300000`)).toBe(true);
  for (const query of [
    'x=undated',
    `${FRESH},private`,
    `${FRESH},no-store`,
    `${FRESH},no-cache`,
    'cache-control=max-age=0',
    `${FRESH}&age=101`,
    `${FRESH}&status=404`,
    `${FRESH}&pad=500000`,
    `${FRESH}&vary=accept-encoding`,
  ]) {
    expect(await isKept(query), query).toBe(false);
  }
  expect(await isKept(`${FRESH}&x=1`, { authorization: 'Basic eA==' }, {})).toBe(false);
  expect(await isKept(`${FRESH}&x=2`, {}, { 'cache-control': 'no-cache' })).toBe(false);
  expect(await isKept(`${FRESH}&x=3`, { host: 'a.test' }, { host: 'b.test' })).toBe(false);
  // HAProxy would hand the first client's cookie to the second.
  expect(await isKept(`${FRESH}&set-cookie=id=1`)).toBe(target === 'haproxy');
});

scenario('the cache tells variants apart, ages entries out and makes room', async (start, target) => {
  const { get, isKept, proxy } = await cached(start, 'process-vary on\n max-age 2');
  const zipped = `${FRESH}&vary=accept-encoding&content-encoding=gzip`;
  expect(await isKept(zipped, { 'accept-encoding': 'gzip' }, { 'accept-encoding': 'br, gzip' })).toBe(true);
  expect(await isKept(zipped, { 'accept-encoding': 'gzip' }, { 'accept-encoding': 'br' })).toBe(false);
  // The manual promises this, but 2.6.12 keeps nothing here.
  if (target !== 'haproxy') expect(await isKept(`${FRESH}&vary=referer`, { referer: '/a' })).toBe(true);
  expect(await isKept(`${FRESH}&vary=referer`, { referer: '/a' }, { referer: '/b' })).toBe(false);
  expect(await isKept(`${FRESH}&vary=cookie`)).toBe(false);

  const oldest = await get(`${FRESH}&pad=390000&x=0`);
  for (const x of [1, 2]) await get(`${FRESH}&pad=390000&x=${x}`);
  expect((await get(`${FRESH}&pad=390000&x=0`)).body === oldest.body).toBe(false);
  await expect.poll(() => proxy.command('show cache')).not.toContain('hash:');
});
