import { chmodSync, lstatSync, mkdirSync, renameSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { ManagedList, RuntimeClient } from '@haproxyctl/cli';
import { expect } from 'vitest';
import { request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { haproxyctl, scratchFolder } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';
import { CONFIG, filesWith, HOSTS, handle, numbered, onHaproxy, relayTo } from './support.ts';

scenario('set and del change memory and file together, and keep all else', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith()));
  renameSync(proxy.path('hosts.map'), proxy.path('real.map'));
  symlinkSync('real.map', proxy.path('hosts.map'));
  chmodSync(proxy.path('real.map'), 0o640);

  expect(await proxy.cli('map set hosts.map b.test www')).toEqual({
    status: 0,
    stdout: `hosts.map: 1 changed (3 entries)\nSaved ${proxy.path('real.map')}\n`,
    stderr: '',
  });
  const hosts = new ManagedList('map', proxy.client, proxy.path('hosts.map'));
  expect((await hosts.set('d.test', 'app')).nodes).toMatchObject([{ added: 1, entries: 4 }]);
  const { ino } = statSync(proxy.path('real.map'));
  expect((await hosts.set('d.test', 'app')).modified).toBe(false);
  expect(statSync(proxy.path('real.map')).ino).toBe(ino);
  expect((await proxy.cli('map del hosts.map a.test c.test')).status).toBe(0);

  expect(await proxy.memory()).toBe('b.test www\nd.test app\n');
  expect(proxy.disk()).toBe('# Routes\n\n# The API\nb.test   www\nd.test app\n');
  expect(lstatSync(proxy.path('hosts.map')).isSymbolicLink()).toBe(true);
  expect(statSync(proxy.path('real.map')).mode & 0o777).toBe(0o640);
  await expect(hosts.delete(['b.test', 'z.test'])).rejects.toThrow("'z.test' was not found");
  expect((await hosts.delete('z.test', { ifPresent: true })).modified).toBe(false);
});

scenario('get is literal, and --match is a lookup', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'rules.map': '^/a\\.b$ one\n', 'deny.acl': '192.0.2.0/24\n' })));
  const [literal, missing, match, acl] = await Promise.all([
    proxy.cli('map get rules.map ^/a\\.b$ --json'),
    proxy.cli('map get rules.map /a.b'),
    proxy.cli('map get rules.map /a.b --match'),
    proxy.cli('acl get deny.acl 192.0.2.7 --match'),
  ]);
  expect(JSON.parse(literal.stdout)).toEqual([{ key: '^/a\\.b$', value: 'one' }]);
  expect(missing).toMatchObject({ status: 1, stdout: '' });
  expect(match).toMatchObject({ status: 0, stdout: '^/a\\.b$ one\n' });
  expect(acl).toMatchObject({ status: 0, stdout: '192.0.2.0/24\n' });
});

scenario('odd text survives the socket and a reload, or is refused', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': 'old 0\n' })));
  const hosts = new ManagedList('map', proxy.client, 'hosts.map');
  const bots = new ManagedList('acl', proxy.client, 'bots.acl');
  const odd = [
    ['old', 'a;b # c\\d <<'],
    ['#tag', 'x'],
    ['voilà', 'déjà'],
    ['k;\\<<', '"two\twords"'],
    ['none', ''],
  ];
  for (const [key, value] of odd) await hosts.set(key, value);
  for (const pattern of ['Some Bot; v\\1', '#1 <<', 'à']) await bots.set(pattern);

  const files = filesWith({ 'hosts.map': proxy.disk(), 'bots.acl': proxy.disk('bots.acl') });
  for (const each of [proxy, handle(await start(CONFIG, files))]) {
    expect(await each.memory()).toBe(odd.map((pair) => `${pair.join(' ')}\n`).join(''));
    expect(await each.memory('bots.acl')).toBe('Some Bot; v\\1\n#1 <<\nà\n');
  }
  expect((await request(proxy.port, '/', { headers: { 'user-agent': 'Some Bot; v\\1' } })).status).toBe(403);
  await expect(hosts.set('Some Bot', 'x')).rejects.toThrow('would not survive a reload');
  await expect(hosts.set('k', 'a\nshow info')).rejects.toThrow('holds a line break');
  await expect(hosts.set('k', 'v ')).rejects.toThrow('which a reload would drop');
  await expect(hosts.set('k', 'v'.repeat(20_000))).rejects.toThrow('has room for 15000');
  await expect(bots.set(' x')).rejects.toThrow('which a reload would drop');
});

scenario('set leaves one entry of a doubled key, and other drift alone', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': 'a 1\nb 2\na 3\n' })));
  await proxy.command('add map hosts.map memory only');
  writeFileSync(proxy.path('hosts.map'), 'a 1\r\nb 2\r\na 3\r\ndisk only');
  await new ManagedList('map', proxy.client, 'hosts.map').set('a', '1');
  expect(await proxy.memory()).toBe('a 1\nb 2\nmemory only\n');
  expect(proxy.disk()).toBe('a 1\r\nb 2\r\ndisk only\r\n');
});

scenario('a write is read back: one that did not take is mended or refused', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'limits.map': '/a 1\n' })));
  // As a release does that answers `set map` and changes less than it should.
  const deaf = await relayTo(proxy.socket, (sent) =>
    sent.startsWith('set map') ? { send: 'set map hosts.map a.test app\n' } : undefined,
  );
  await new ManagedList('map', new RuntimeClient(deaf), 'hosts.map').set('b.test', 'www');
  expect(await proxy.memory()).toBe('a.test app\nb.test www\nc.test app\n');

  await expect(new ManagedList('map', proxy.client, 'limits.map').set('/a', 'many')).rejects.toThrow('unable to parse');
  expect([await proxy.memory('limits.map'), proxy.disk('limits.map')]).toEqual(['/a 1\n', '/a 1\n']);
  expect(await proxy.cli('acl add deny.acl 10.0.0.0/33')).toMatchObject({
    status: 1,
    stderr: "error: '10.0.0.0/33' is not a valid IPv4 or IPv6 address.\nNothing was changed.\n",
  });
  expect(proxy.disk('deny.acl')).toBe('');
});

scenario('hundreds of deletes become one replacement', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': numbered(300, 'app') })));
  const verbs = new Set<string>();
  const relay = await relayTo(proxy.socket, (sent) => void verbs.add(sent.split(' ')[0]));
  const keys = Array.from({ length: 299 }, (_, index) => `host${index + 1}.test`);
  await new ManagedList('map', new RuntimeClient(relay), 'hosts.map').delete(keys);
  expect([await proxy.memory(), proxy.disk()]).toEqual(['host0.test app\n', 'host0.test app\n']);
  expect([verbs.has('commit'), verbs.has('del')]).toEqual([true, false]);
});

scenario('a list is named by path, unique file name or id', async (start) => {
  const folder = scratchFolder({ 'one.map': 'k one\n', 'same.map': '' });
  mkdirSync(`${folder}/sub`);
  writeFileSync(`${folder}/sub/same.map`, '');
  const rules = ['one.map', 'same.map', 'sub/same.map'].map(
    (name) => `  http-request set-var(txn.a) path,map(${folder}/${name})`,
  );
  const proxy = handle(
    await start(`${CONFIG}${rules.join('\n')}\n  acl shared path -M -f ${folder}/one.map`, filesWith()),
  );
  const get = (name: string, kind: 'map' | 'acl' = 'map') => new ManagedList(kind, proxy.client, name).get('k');
  const id = (await proxy.client.maps()).find(({ file }) => file.endsWith('one.map'))?.id;
  for (const name of [`${folder}/one.map`, 'one.map', `#${id}`])
    expect(await get(name)).toEqual([{ key: 'k', value: 'one' }]);
  await expect(get('same.map')).rejects.toThrow("'same.map' fits 2 maps");
  await expect(get('/elsewhere/one.map')).rejects.toThrow('HAProxy has no map named');
  await expect(get('deny.acl')).rejects.toMatchObject({ hint: "It is loaded as an ACL: use 'haproxyctl acl'." });
  await expect(get('one.map', 'acl')).rejects.toThrow('is loaded as a map too');
});

scenario('a file out of reach is never guessed', async (start) => {
  const port = await freePort();
  const proxy = handle(await start(`${CONFIG}global\n  stats socket 127.0.0.1:${port} level admin`, filesWith()));
  const refused = await haproxyctl(['-s', `127.0.0.1:${port}`, 'map', 'set', 'hosts.map', 'x', '1'], {
    cwd: proxy.folder,
  });
  expect(refused.status).toBe(2);
  expect(refused.stderr).toMatch(/out of reach.*\n.*--file PATH.*--runtime-only/);

  const client = new RuntimeClient(`127.0.0.1:${port}`);
  await new ManagedList('map', client, 'hosts.map', { runtimeOnly: true }).set('y', '2');
  expect(proxy.disk()).toBe(HOSTS);
  await new ManagedList('map', client, 'hosts.map', { file: proxy.path('hosts.map') }).set('z', '3');
  expect(proxy.disk()).toBe(`${HOSTS}z 3\n`);
  expect(await proxy.memory()).toBe('a.test app\nb.test api\nc.test app\ny 2\nz 3\n');

  const readOnly = new RuntimeClient(proxy.socket, { readOnly: true });
  await expect(new ManagedList('map', readOnly, 'hosts.map').set('y', '2')).rejects.toThrow('read-only');
});

onHaproxy('a relative name under default-path is not guessed', async (start) => {
  const { files } = filesWith();
  const elsewhere = scratchFolder(files);
  const proxy = handle(await start(`global\n  default-path origin ${elsewhere}\n${CONFIG}`, { files }));
  await expect(new ManagedList('map', proxy.client, 'hosts.map').set('x', '1')).rejects.toThrow("sets 'default-path'");
});

onHaproxy("a process id from a container does not lead to this machine's files", async (start) => {
  const proxy = handle(await start(CONFIG, filesWith()));
  const info = await proxy.client.info();
  // An id that nothing has here, and one whose process here is of another age.
  for (const foreign of [{ Pid: 2 ** 30 }, { Uptime_sec: 86_400 }]) {
    proxy.client.info = async () => ({ ...info, ...foreign });
    await expect(new ManagedList('map', proxy.client, 'hosts.map').set('x', '1')).rejects.toThrow('in a container');
  }
});
