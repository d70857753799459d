import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

/** Answers with its name and the cookies that it saw, and sets the cookie that the path asks for. */
function cookieOrigin(name: string) {
  return httpOrigin(name, ({ url, headers }, response) => {
    if (url?.startsWith('/set/')) response.setHeader('Set-Cookie', `${url.slice(5)}; Path=/x`);
    response.setHeader('ETag', '"1"').end(`${name} ${headers.cookie ?? '-'}`);
  });
}

async function pool() {
  const [a, b] = [await cookieOrigin('a'), await cookieOrigin('b')];
  return ` server a ${a.address} cookie A\n server b ${b.address} cookie B\n server c ${a.address} cookie C disabled`;
}

async function visit(port: number, path: string, cookie?: string) {
  const { body, headers } = await request(port, path, { headers: cookie ? { cookie } : {} });
  return [body, ...(headers['set-cookie'] ?? []), headers['cache-control']].filter(Boolean).join(' | ');
}

scenario('cookies: insert, rewrite and prefix', async (start) => {
  const servers = await pool();
  const { ports, logs } = await start(`
  log-format %tsc
listen insert
  bind @1
  cookie S insert indirect nocache httponly secure domain .a.test attr SameSite=Lax
  ignore-persist if { path /static }
${servers}
listen rewrite\n bind @2\n cookie S rewrite\n${servers}
listen prefix\n bind @3\n cookie S prefix\n${servers}
listen preserve\n bind @4\n cookie S insert preserve\n${servers}`);
  const inserted = (value: string) => `S=${value}; path=/; domain=.a.test; HttpOnly; Secure; SameSite=Lax | private`;
  expect(await visit(ports[1], '/')).toBe(`a - | ${inserted('A')}`);
  expect(await visit(ports[1], '/', 'x=1; S=A; y=2')).toBe('a x=1; y=2');
  expect(await visit(ports[1], '/set/S=own', 'S=A')).toBe('a -');
  expect(await visit(ports[1], '/', 'S=C')).toBe(`b - | ${inserted('B')}`);
  expect(await visit(ports[1], '/', 'S=nobody; y=2')).toBe(`a y=2 | ${inserted('A')}`);
  expect(await visit(ports[1], '/static', 'S=A')).toBe('b -');
  expect(await visit(ports[2], '/set/S=own')).toBe('a - | S=A; Path=/x');
  expect(await visit(ports[2], '/', 'S=A')).toBe('a S=A');
  expect(await visit(ports[3], '/set/S=own')).toBe('a - | S=A~own; Path=/x');
  expect(await visit(ports[3], '/', 'x=1; S=A~own')).toBe('a x=1; S=own');
  expect(await visit(ports[4], '/set/S=own')).toBe('a - | S=own; Path=/x');
  expect((await logs(11)).join(' ')).toBe('--NI --VN --VD --DI --II --UN --NR --VN --NR --VN --NP');
});

scenario('cookies: dates, and values made from a key', async (start) => {
  const { ports, logs } = await start(`
  log-format %tsc
listen dated\n bind @1\n cookie S insert maxidle 1h maxlife 1d\n${await pool()}
listen dynamic
  bind @2
  cookie S insert dynamic
  dynamic-cookie-key secret
  server a 127.0.0.1:1 redir /a
  server b 127.0.0.1:2 redir /b`);
  const first = await visit(ports[1], '/');
  expect(first).toMatch(/^a - \| S=A\|([\w+/]{5})\|\1; path=\/$/);
  const date = first.split('|')[2];
  expect(await visit(ports[1], '/', `S=A|AAAAB|${date}`)).toMatch(/^b /);
  expect(await visit(ports[1], '/', `S=B|${date}|AAAAB`)).toMatch(/^a /);
  expect(await visit(ports[1], '/', 'S=A')).toMatch(/^a S=A \| S=A\|/);
  expect((await logs(4)).join(' ')).toBe('--NI --EI --OI --VU');
  expect((await request(ports[2], '/', { headers: { cookie: 'S=3fc2fce14995402d' } })).headers.location).toBe('/b/');
});

scenario('stick rules remember a server by request and by response', async (start) => {
  const servers = await pool();
  const { ports } = await start(`
listen source\n bind @1\n stick-table type ip size 10\n stick on src\n${servers}
listen learned
  bind @2
  stick-table type string size 10
  stick store-response res.cook(id)
  stick match req.cook(id)
${servers}
listen loose\n bind @3\n stick-table type ip size 10\n stick on src\n default-server non-stick\n${servers}`);
  const from = async (port: number, last: number) =>
    (await request(port, '/', { localAddress: `127.0.0.${last}` })).body[0];
  const names = [];
  for (const last of [1, 1, 2, 2, 1]) names.push(await from(ports[1], last));
  for (const last of [1, 1]) names.push(await from(ports[3], last));
  expect(names.join('')).toBe('aabbaab');
  expect(await visit(ports[2], '/set/id=7')).toBe('a - | id=7; Path=/x');
  expect(await visit(ports[2], '/', 'id=7')).toBe('a id=7');
  expect(await visit(ports[2], '/', 'id=8')).toBe('b id=8');
});

scenario('force-persist reaches a server in maintenance, and redir sends the client away', async (start) => {
  const { ports } = await start(`
listen forced\n bind @1\n cookie S\n force-persist if { path /test }\n${await pool()}
listen away\n bind @2\n server s 127.0.0.1:1 redir http://images.test`);
  expect(await visit(ports[1], '/', 'S=B')).toBe('b S=B');
  await visit(ports[1], '/');
  expect(await visit(ports[1], '/test', 'S=C')).toBe('a S=C');
  expect(await request(ports[2], '/a?b')).toMatchObject({
    status: 302,
    headers: { location: 'http://images.test/a?b' },
  });
});

scenario('an RDP cookie names its server by address', async (start) => {
  const [one, other] = [await rawOrigin(), await rawOrigin()];
  const proxy = await start(`
listen rdp
  mode tcp
  bind @1
  tcp-request inspect-delay 5s
  tcp-request content accept if RDP_COOKIE
  persist rdp-cookie
  server one ${one.address}
  server other ${other.address}`);
  const swapped = ((other.port & 255) << 8) | (other.port >> 8);
  const packet = `${'\0'.repeat(11)}Cookie: msts=16777343.${swapped}.0000\r\n`;
  (await dial(proxy.port)).send(packet);
  expect(await (await other.accept()).read(packet.length)).toBe(packet);
});
