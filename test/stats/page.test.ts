import { expect, test } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario, startProxy } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';
import { expectFigures, parseStat, stat, statuses } from './support.ts';

async function post(port: number, path: string, body: string, options = {}) {
  const { status, headers } = await request(port, path, { method: 'POST', body, ...options });
  return `${status} ${headers.location ?? ''}`.trim();
}

scenario('the page is served in each format, within its scope, and is read-only', async (start) => {
  const origin = await httpOrigin();
  const proxy = await start(`
    option httplog
    listen web
      bind @1
      stats enable
      stats refresh 5s
      stats scope .
      stats scope shop
      stats show-node edge-1
      stats show-desc Second floor
      stats hide-version
      redirect location /moved if { method GET }
      http-response set-header x-rule ran
      http-after-response set-header x-after ran
      server one ${origin.address}
    backend shop
      server till ${origin.address}
      server shut ${origin.address} disabled
    backend secret
    frontend routed
      bind @2
      default_backend inner
    backend inner
      stats uri /inner
      stats show-legends
      server one ${origin.address}`);
  const get = (suffix: string) => request(proxy.port, `/haproxy?stats${suffix}`);
  const page = await get('');
  expect(page.headers).toMatchObject({ 'content-type': 'text/html', 'cache-control': 'no-cache', refresh: '5' });
  expect(Object.keys(page.headers).filter((name) => name.startsWith('x-'))).toEqual(['x-after']);
  expect(page.body).toContain('<title>Statistics Report for HAProxy on edge-1</title>');
  expect(page.body).toMatch(/Second floor.*till/s);
  expect(page.body).not.toMatch(/secret|2\.6\.12|name="s"/);
  expect(page.body).not.toContain(origin.address);
  expect((await proxy.logs())[0]).toMatch(/ web web\/<STATS> \d+\/\d+\/\d+\/\d+\/\d+ 200 \d+ - - LR-- /);
  await expectFigures(proxy, { 'web/FRONTEND': 'intercepted=1 hrsp_2xx=1', 'web/BACKEND': 'stot=0 hrsp_2xx=0' });
  const { 'web/FRONTEND': front, 'web/BACKEND': back } = await stat(proxy);
  expect([back.bin, back.bout]).toEqual([front.bin, front.bout]);
  expect((await get(';norefresh')).headers.refresh).toBeUndefined();

  const rows = async (suffix: string) => Object.keys(parseStat((await get(`;csv${suffix}`)).body)).join(' ');
  expect(await rows('')).toBe('web/FRONTEND web/one web/BACKEND shop/till shop/shut shop/BACKEND');
  expect(await rows(';up?scope=SHO')).toBe('shop/till shop/BACKEND');
  expect(await rows('?scope=secret')).toBe('');
  expect(parseStat((await get(';csv')).body)['shop/till'].addr).toBe('');
  expect(parseStat((await request(proxy.ports[2], '/inner;csv')).body)['shop/till'].addr).toBe(origin.address);
  expect((await get(';typed')).body).toMatch(/^F\.2\.0\.0\.pxname\.1:KNS:str:web\n/);
  const json = await get(';json');
  expect([json.headers['content-type'], JSON.parse(json.body).length]).toEqual(['application/json', 6]);
  expect(JSON.parse((await get(';json-schema')).body)).toHaveProperty('$schema');

  const client = await dial(proxy.port);
  expect(await client.send('HEAD /haproxy?stats HTTP/1.1\r\nhost: a\r\n\r\n').readHead()).toMatch(/^HTTP\/1.1 200/);
  const absolute = 'GET http://a/haproxy?stats;csv HTTP/1.1\r\nhost: a\r\n\r\n';
  expect(await client.send(absolute).readHead()).toMatch(/^HTTP\/1.1 200.*text\/plain/s);
  expect((await request(proxy.port, '/haproxy')).status).toBe(302);
  expect((await request(proxy.port, '/haproxy?stats', { method: 'PUT' })).body).toBe('origin');
  expect(await post(proxy.port, '/haproxy?stats', 'b=shop&s=till&action=maint')).toBe('303 /haproxy?stats;st=DENY');
  expect(await statuses(proxy)).toMatchObject({ 'shop/till': 'no check' });
});

scenario('passwords and rules guard every format and action, and an admin changes several servers', async (start) => {
  const origin = await httpOrigin();
  const proxy = await start(`
    frontend web
      bind @1
      stats uri /stats
      stats realm Staff\\ only
      stats auth boss:a:b
      stats auth guest:look
      stats admin if { http_auth_user boss }
    frontend ruled
      bind @2
      stats uri /stats
      stats http-request deny if { src 127.0.0.2 }
      stats http-request allow if { src 127.0.0.3 }
      stats http-request auth realm Others
    backend app
      server one ${origin.address} check inter 1m
      server two ${origin.address}
      server three ${origin.address}`);
  for (const suffix of ['', ';csv', ';json', ';typed', ';json-schema']) {
    const status = async (port: number, options: object) => (await request(port, `/stats${suffix}`, options)).status;
    const byLogin = [undefined, 'boss:a', 'guest:look'].map((auth) => status(proxy.port, { auth }));
    const bySource = [1, 2, 3].map((host) => status(proxy.ports[2], { localAddress: `127.0.0.${host}` }));
    expect(await Promise.all([...byLogin, ...bySource])).toEqual([401, 401, 200, 401, 403, 200]);
  }
  expect((await request(proxy.port, '/stats')).headers['www-authenticate']).toBe('Basic realm="Staff only"');
  expect(await post(proxy.port, '/stats', 'b=app&s=one&action=maint', { auth: 'boss:wrong' })).toBe('401');
  expect(await post(proxy.port, '/stats', 'b=app&s=one&action=maint', { auth: 'guest:look' })).toBe(
    '303 /stats;st=DENY',
  );

  const act = async (body: string) =>
    (await post(proxy.port, '/stats', body, { auth: 'boss:a:b' })).replace('303 /stats;st=', '');
  const states = async () => Object.values(await statuses(proxy, 'app 4 -1')).join();
  await expect.poll(states).toBe('UP,no check,no check');
  expect([await act('s=one&s=three&action=maint&b=%234'), await states()]).toEqual(['DONE', 'MAINT,no check,MAINT']);
  expect([await act('b=app&s=three&s=four&action=drain'), await states()]).toEqual(['PART', 'MAINT,no check,DRAIN']);
  expect([await act('b=app&s=one&s=three&action=ready'), await act('b=app&s=one&action=dhlth')]).toEqual([
    'DONE',
    'DONE',
  ]);
  expect([await act('b=app&s=two&action=hdown'), await states()]).toEqual(['DONE', 'no check,DOWN,no check']);
  for (const body of ['b=app&s=two&action=dhlth', 'b=app&action=ready', 'b=app&s=one', ''])
    expect(await act(body)).toBe('NONE');
  for (const body of ['b=app&s=four&action=ready', 'b=app&s=one&action=other', 'b=other&s=one&action=ready']) {
    expect(await act(body)).toBe('ERRP');
  }
  expect(await act(`b=app&action=maint${'&s=one'.repeat(3000)}`)).toBe('EXCD');
  expect(await states()).toBe('no check,DOWN,no check');
});

test("the engine's page escapes all text, and refuses forms from other sites and for backends out of scope", async () => {
  const origin = await httpOrigin('origin', (_, response) => response.writeHead(500, '"><img src=x>').end());
  const proxy = await startProxy(
    'engine',
    `
    listen web
      bind @1
      description <b>bold</b> café
      stats uri /stats
      stats scope .
      stats show-desc "<script>alert(1)</script>"
      stats show-legends
      stats show-modules
      stats admin if TRUE
      option httpchk
      server one ${origin.address} check cookie <i>
    backend hidden
      server one ${origin.address}`,
  );
  await expect.poll(() => statuses(proxy)).toMatchObject({ 'web/one': 'DOWN' });
  const page = Buffer.from((await request(proxy.port, '/stats;st=<u>?scope=w"><u>')).body, 'latin1').toString();
  expect(page).not.toMatch(/<(b|i|u|img)\b|<script>alert|(src|href)="(https?:)?\/\//);
  for (const text of ['&#60;b&#62;bold&#60;/b&#62; café', '&#34;&#62;&#60;img src=x&#62;', 'New TLS sessions: 0']) {
    expect(page).toContain(text);
  }
  const foreign = { headers: { 'sec-fetch-site': 'cross-site' } };
  expect(await post(proxy.port, '/stats', 'b=web&s=one&action=maint', foreign)).toBe('303 /stats;st=DENY');
  expect(await post(proxy.port, '/stats;up?scope=w', 'b=hidden&s=one&action=maint')).toBe(
    '303 /stats;st=ERRP;up?scope=w',
  );
  expect(await statuses(proxy)).toMatchObject({ 'web/one': 'DOWN', 'hidden/one': 'no check' });
});

scenario('a password beside rules stops the start, so that neither is passed over', async (start) => {
  const config = 'frontend web\n bind @1\n stats auth boss:secret\n stats http-request allow';
  await expect(start(config)).rejects.toThrow(/did not start.*auth'.*http-request'/s);
});
