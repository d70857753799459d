import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

/** Server lines a, b, c… with these options. Each origin answers with its name. */
async function servers(...options: string[]) {
  const lines = options.map(async (text, index) => {
    const name = 'abcde'[index];
    return ` server ${name} ${(await httpOrigin(name)).address} ${text}`;
  });
  return (await Promise.all(lines)).join('\n');
}

async function answers(count: number, send: (index: number) => Promise<{ body: string }>) {
  let names = '';
  for (let index = 0; index < count; index++) names += (await send(index)).body;
  return names;
}

scenario('algorithms that take turns', async (start) => {
  const { ports } = await start(`
listen even\n bind @1\n${await servers('', '', 'weight 0', '', 'backup')}
listen weighted\n bind @2\n${await servers('weight 100', 'weight 50', 'weight 25')}
listen rising\n bind @9\n${await servers('weight 1', 'weight 2', 'weight 3')}
listen fixed\n bind @3\n balance static-rr\n${await servers('weight 30', 'weight 10', 'weight 20')}
listen least\n bind @4\n balance leastconn\n${await servers('', '', '')}
listen first\n bind @5\n balance first\n${await servers('id 7 maxconn 1', 'id 3 maxconn 1')}
listen backups\n bind @6\n${await servers('disabled', 'backup', 'backup')}
listen all\n bind @7\n option allbackups\n${await servers('disabled', 'backup', 'backup')}
listen random\n bind @8\n balance random(1)\n${await servers('', 'weight 0', '')}`);
  const turns = (number: number, count: number) => answers(count, () => request(ports[number]));
  expect(await turns(1, 6)).toBe('abdabd');
  expect(await turns(2, 14)).toBe('aabacabaabacab');
  expect(await turns(9, 12)).toBe('cbcacbcbcacb');
  expect(await turns(3, 6)).toBe('aacabc');
  expect(await turns(4, 6)).toBe('abcabc');
  expect(await turns(5, 3)).toBe('bbb');
  expect(await turns(6, 3)).toBe('bbb');
  expect(await turns(7, 4)).toBe('bcbc');
  expect(new Set(await turns(8, 40))).toEqual(new Set('ac'));
});

scenario('hashes pick the server that HAProxy picks', async (start) => {
  const pool = await servers('weight 2', 'weight 6', 'weight 4', 'weight 2');
  const { ports } = await start(`
listen source\n bind @1\n balance source\n${pool}
listen uri\n bind @2\n balance uri depth 1\n${pool}
listen param\n bind @3\n balance url_param id check_post\n hash-type map-based djb2 avalanche\n${pool}
listen header\n bind @4\n balance hdr(Host) use_domain_only\n hash-type map-based crc32\n${pool}
listen sample\n bind @5\n balance hash path,upper\n hash-type map-based wt6\n${pool}
listen ring\n bind @6\n balance uri\n hash-type consistent\n${pool}
listen fewer\n bind @7\n balance uri\n hash-type consistent\n${pool} disabled`);
  const picks = [
    await answers(16, (index) => request(ports[1], '/', { localAddress: `127.0.0.${index + 1}` })),
    await answers(16, (index) => request(ports[2], `/k${index}/${index * 7}?q=${index}`)),
    await answers(16, (index) => request(ports[3], `/?x=1&id=${index}&y=2`)),
    await answers(16, (index) => request(ports[3], '/', { method: 'POST', body: `x=1&id=${index}` })),
    await answers(16, (index) => request(ports[4], '/', { headers: { host: `www.site${index}.test` } })),
    await answers(16, (index) => request(ports[5], `/k${index}`)),
    await answers(32, (index) => request(ports[6], `/k${index}`)),
    await answers(32, (index) => request(ports[7], `/k${index}`)),
  ];
  expect(picks).toEqual([
    'bcbcdabbcbcdabbc',
    'cbcdabbcbcbcbcda',
    'bacbabccaccbcdbb',
    'bacbabccaccbcdbb',
    'cdbcacabcbbacbac',
    'cbbbcbbbcbbcbbda',
    'abbcacbcbbbcbbaddcbbdbcccdbcbbdc',
    'abbcacbcbbbcbbaaccbbcbcccabcbbbc',
  ]);
});

scenario('streams wait in the queue for a slot, in order, and not for ever', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
  log-format "%HP %ST %tsc %sq/%bq"
listen web
  bind @1
  option http-server-close
  server s ${origin.address} maxconn 1
  server idle ${origin.address} weight 0
listen hasty
  bind @2
  timeout queue 30ms
  server s ${origin.address} maxconn 1`);
  const send = async (port: number, path: string) => (await dial(port)).send(`GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`);
  const waiting = async () => (await proxy.command('show sess')).match(/fe=web be=web/g)?.length;
  for (const [index, path] of ['/1', '/2', '/3'].entries()) {
    await send(proxy.port, path);
    await expect.poll(waiting).toBe(index + 1);
  }
  for (const path of ['/1', '/2', '/3']) {
    const server = await origin.accept();
    expect(await server.readHead()).toContain(`GET ${path} `);
    server.send('HTTP/1.1 204 No Content\r\n\r\n');
  }
  await send(proxy.ports[2], '/held');
  await origin.accept();
  expect(await (await send(proxy.ports[2], '/late')).readHead()).toContain('503');
  expect(await proxy.logs(4)).toEqual(['/1 204 ---- 0/0', '/2 204 ---- 0/1', '/3 204 ---- 0/2', '/late 503 sQ-- 0/1']);
});

scenario('retries, redispatches, and replays a request on the failures of retry-on', async (start) => {
  const dead = `127.0.0.1:${await freePort()}`;
  const good = await httpOrigin('good');
  const busy = await httpOrigin('busy', (_, response) => response.writeHead(503).end('busy'));
  const mute = await httpOrigin('mute', (_, response) => response.destroy());
  const proxy = await start(`
  log-format "%b/%s %ST %tsc %rc"
  timeout connect 20ms
  timeout queue 5s
listen stubborn\n bind @1\n retries 2\n server dead ${dead}
listen moving\n bind @2\n timeout connect 5s\n option redispatch\n server dead ${dead}\n server good ${good.address}
listen replay
  bind @3
  timeout connect 5s
  option redispatch 1
  retry-on 503 empty-response
  server busy ${busy.address}
  server mute ${mute.address}
  server good ${good.address}`);
  expect((await request(proxy.port)).status).toBe(503);
  expect((await request(proxy.ports[2])).body).toBe('good');
  const client = (await dial(proxy.ports[3])).send('PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\nbody');
  await client.readUntil('good');
  expect(good.requests[1].body).toBe('body');
  expect(await proxy.logs(3)).toEqual([
    'stubborn/dead 503 SC-- 2',
    'moving/good 200 ---- +1',
    'replay/good 200 ---- +2',
  ]);
});

scenario('connects from a source address and port range, and to a dispatch address', async (start) => {
  const origin = await rawOrigin();
  const port = await freePort();
  const { ports } = await start(`
  mode tcp
listen ranged\n bind @1\n server s ${origin.address} source 127.0.0.7:${port}-${port}
listen direct\n bind @2\n source 127.0.0.8\n dispatch ${origin.address}`);
  (await dial(ports[1])).send('x');
  expect((await origin.accept()).socket).toMatchObject({ remoteAddress: '127.0.0.7', remotePort: port });
  (await dial(ports[2])).send('x');
  expect((await origin.accept()).socket.remoteAddress).toBe('127.0.0.8');
});
