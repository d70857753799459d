import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ManagedList, RuntimeClient } from '@haproxyctl/cli';
import { expect } from 'vitest';
import { scratchFolder } from '../support/programs.ts';
import type { Proxy } from '../support/proxy.ts';
import { scenario } from '../support/proxy.ts';
import { CONFIG, filesWith, handle, launch, onHaproxy, relayTo } from './support.ts';

async function reload(proxy: Proxy) {
  const pid = async () => /^Pid: (\d+)/m.exec(await proxy.command('show info').catch(() => ''))?.[1];
  const before = await pid();
  // The master takes no signal until it has finished starting.
  await expect.poll(() => proxy.output.stderr).toMatch(/Loading success.\n(?![\s\S]*Reloading)/);
  proxy.child.kill('SIGUSR2');
  await expect.poll(async () => [before, undefined].includes(await pid())).toBe(false);
}

scenario("watch follows saves and renames of the map's own file, and outlives a bad one", async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'geo.map': '10.0.0.1 fr\n' })));
  const watch = launch(['-s', proxy.socket, 'map', 'watch', 'geo.map', '--interval', '50ms']);
  const save = (text: string | Buffer) => {
    writeFileSync(proxy.path('geo.map~'), text);
    renameSync(proxy.path('geo.map~'), proxy.path('geo.map'));
  };
  await expect.poll(() => watch.output.stdout).toContain('geo.map: no change (1 entry)');
  save('10.0.0.1 de\n');
  await expect.poll(() => proxy.memory('geo.map')).toBe('10.0.0.1 de\n');
  save('10.0.0.1 de\n10.0.0.2/40 it\n');
  await expect.poll(() => watch.output.stderr).toContain('geo.map:2: HAProxy refused');
  // As Notepad saves it. HAProxy could not load that, so the file is mended too.
  save(Buffer.from('\ufeff# Countries\r\n10.0.0.1 es\r\n', 'utf16le'));
  await expect.poll(() => proxy.disk('geo.map')).toBe('# Countries\r\n10.0.0.1 es\r\n');
  expect(await proxy.memory('geo.map')).toBe('10.0.0.1 es\n');
  watch.child.kill('SIGINT');
  expect(await watch.status).toBe(0);
});

onHaproxy('watch fills the map again after a reload', async (start) => {
  const proxy = handle(
    await start(CONFIG, { ...filesWith({ 'hosts.map': '', 'feed.json': '{"a":"1"}' }), args: ['-W'] }),
  );
  const watch = launch([
    '-s',
    proxy.socket,
    'map',
    'watch',
    'hosts.map',
    proxy.path('feed.json'),
    '--runtime-only',
    '--json',
    '--interval',
    '50ms',
  ]);
  await expect.poll(() => watch.output.stdout).toContain('"added":1');
  await reload(proxy);
  await expect.poll(() => proxy.memory()).toBe('a 1\n');
  expect(proxy.disk()).toBe('');
});

onHaproxy('a reload between the commit and the rename does not lose the change', async (start) => {
  const master = join(scratchFolder(), 'master.sock');
  const proxy = handle(await start(CONFIG, { ...filesWith({ 'hosts.map': 'a 1\n' }), args: ['-W', '-S', master] }));
  let commits = 0;
  const relay = await relayTo(proxy.socket, async (sent) => {
    if (sent.startsWith('commit') && commits++ === 0) await reload(proxy);
    return undefined;
  });
  await new ManagedList('map', new RuntimeClient(relay), 'hosts.map').sync([['a', '2']]);
  expect([await proxy.memory(), proxy.disk()]).toEqual(['a 2\n', 'a 2\n']);

  const client = new RuntimeClient(master);
  await new ManagedList('map', client, 'hosts.map').sync([
    ['a', '3'],
    ['b', 'x; y'],
  ]);
  await new ManagedList('acl', client, 'bots.acl').sync(['Some Bot', 'a;b']);
  await reload(proxy);
  expect([await proxy.memory(), await proxy.memory('bots.acl')]).toEqual(['a 3\nb x; y\n', 'Some Bot\na;b\n']);
});
