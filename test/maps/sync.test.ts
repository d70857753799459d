import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { ManagedList, RuntimeClient, readInput } from '@haproxyctl/cli';
import { expect } from 'vitest';
import { request } from '../support/http.ts';
import { haproxyctl } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';
import { CONFIG, filesWith, HOSTS, handle, numbered, relayTo } from './support.ts';

const IN_MEMORY = 'a.test app\nb.test api\nc.test app\n';

scenario('diff and --dry-run show what sync then does', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': `${HOSTS}d.test app\ne.test app\n` })));
  const wanted = 'e.test app\na.test app\nnew.test api\nb.test www\nd.test app\n';
  const changes = '- c.test app\n> e.test app  (moved from 5 to 1)\n+ new.test api\n~ b.test www  (was api)\n';
  const [diff, dryRun] = await Promise.all([
    proxy.cli('map diff hosts.map -', wanted),
    proxy.cli('map sync hosts.map - --dry-run', wanted),
  ]);
  expect(diff).toEqual({ status: 1, stdout: changes, stderr: '1 added, 1 changed, 1 removed, 1 moved\n' });
  expect(dryRun).toMatchObject({ status: 0, stdout: expect.stringContaining(changes) });

  const sync = await proxy.cli('map sync hosts.map - --json', wanted);
  expect(JSON.parse(sync.stdout).nodes).toEqual([
    { node: proxy.socket, added: 1, changed: 1, removed: 1, moved: 1, entries: 5 },
  ]);
  expect(await proxy.memory()).toBe(wanted);
  expect(proxy.disk()).toBe(
    '# Routes\ne.test app\na.test   app\nnew.test api\n\n# The API\nb.test   www\nd.test app\n',
  );

  const hosts = new ManagedList('map', proxy.client, 'hosts.map');
  const state = async () => [await proxy.command('show map'), statSync(proxy.path('hosts.map')).ino];
  const before = await state();
  expect((await hosts.sync(await readInput('map', proxy.path('hosts.map')))).modified).toBe(false);
  expect(await state()).toEqual(before);
});

scenario('diff with no file shows drift, as a reload would read the file', async (start) => {
  const odd =
    '\ufeffbom 1\n#c\n #k v\n\t \nk1   v  1 \t\nk2\nk3 a#b ;c \\d\r\nk4 a\rb\nk\\ 5 x\nk1 twice\n"q k" à\nlast v';
  const proxy = handle(
    await start(
      CONFIG,
      filesWith({ 'rules.map': '', 'hosts.map': odd, 'bots.acl': '#c\n #k\nSome Bot  \n\tx\ty\r\nz # c' }),
    ),
  );
  for (const [kind, name] of [
    ['map', 'hosts.map'],
    ['acl', 'bots.acl'],
  ] as const) {
    expect([...(await new ManagedList(kind, proxy.client, name).diff()).changes()]).toEqual([]);
  }
  await proxy.command('del map hosts.map last');
  const drift = await proxy.cli('map diff hosts.map --json');
  expect(drift.status).toBe(1);
  expect(JSON.parse(drift.stdout)).toEqual({
    added: [{ key: 'last', value: 'v', to: 10 }],
    changed: [],
    removed: [],
    moved: [],
  });
});

scenario('--merge keeps the rest, and removing most entries needs --yes', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith()));
  const refused = await proxy.cli('map sync hosts.map -', '');
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/remove 3 of 3 entries\n.*--yes/) });
  expect((await proxy.cli('map sync hosts.map - --merge', 'key,value\nd.test,app\na.test,www\n')).status).toBe(0);
  expect(await proxy.memory()).toBe('a.test www\nb.test api\nc.test app\nd.test app\n');
  await new ManagedList('map', proxy.client, 'hosts.map').sync([], { yes: true });
  expect([await proxy.memory(), proxy.disk()]).toEqual(['', '# Routes\n\n# The API\n']);
});

scenario('a bad entry in a late chunk changes nothing, and its line is named', async (start) => {
  const addresses = Array.from({ length: 5000 }, (_, index) => `10.0.${index >> 8}.${index & 255}`);
  const proxy = handle(await start(CONFIG, filesWith({ 'geo.map': '10.0.0.0 old\n', 'deny.acl': '10.0.0.0\n' })));
  for (const [kind, name, value] of [
    ['map', 'geo.map', ' fr'],
    ['acl', 'deny.acl', ''],
  ] as const) {
    const list = new ManagedList(kind, proxy.client, name);
    const sync = async (keys: string[]) => {
      writeFileSync(proxy.path('feed'), `# heading\n${keys.map((key) => key + value).join('\n')}`);
      return list.sync(await readInput(kind, proxy.path('feed')));
    };
    const before = proxy.disk(name);
    await expect(sync(addresses.with(4500, '10.0.0.1/99'))).rejects.toThrow(
      /feed:4502: HAProxy refused "10.0.0.1\/99.*not a valid IPv4/,
    );
    expect([await proxy.memory(name), proxy.disk(name)]).toEqual([before, before]);
    expect(await proxy.command(`show ${kind} @1 ${name}`)).toBe('\n');

    await sync(addresses);
    const after = addresses.map((key) => `${key}${value}\n`).join('');
    expect([await proxy.memory(name), proxy.disk(name)]).toEqual([after, after]);
  }
  expect(readdirSync(proxy.folder).filter((name) => name.startsWith('.'))).toEqual([]);
});

scenario('traffic misses no lookup and sees no mix during a sync', async (start) => {
  const lookup = (index: number) => `%[str(host${index}.test),map(hosts.map,missed)]`;
  const config = `frontend web\n  bind @1\n  http-request return status 200 content-type text/plain lf-string "${lookup(0)} ${lookup(19_999)}"`;
  const proxy = handle(await start(config, filesWith({ 'hosts.map': numbered(20_000, 'old') })));
  const seen = new Set([(await request(proxy.port)).body]);
  let status: number | null | undefined;
  void proxy.cli('map sync hosts.map -', numbered(20_000, 'new')).then((result) => {
    status = result.status;
  });
  while (status === undefined) seen.add((await request(proxy.port)).body);
  seen.add((await request(proxy.port)).body);
  expect([status, ...seen]).toEqual([0, 'old old', 'new new']);
});

scenario('a fleet commits only when every node is ready', async (start) => {
  const strict = `${CONFIG}  http-request set-var(txn.n) path,map_str_int(hosts.map)`;
  const [one, two] = [
    handle(await start(CONFIG, filesWith())),
    handle(await start(strict, filesWith({ 'hosts.map': 'a.test 1\n' }))),
  ];
  const sync = (input: string) =>
    haproxyctl(['-s', one.socket, '-s', two.socket, 'map', 'sync', 'hosts.map', '-', '--yes'], { input });

  const refused = await sync('a.test word\n');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toContain(
    `  ${one.socket}: unchanged\n  ${two.socket}: unchanged (standard input:1: HAProxy refused`,
  );
  expect([await one.memory(), one.disk()]).toEqual([IN_MEMORY, HOSTS]);

  const fleet = new ManagedList('map', [one.client, two.client], 'hosts.map');
  await expect(fleet.set('z.test', 'word')).rejects.toMatchObject({
    nodes: [{ state: 'restored' }, { state: 'unchanged' }],
  });
  expect([await one.memory(), one.disk()]).toEqual([IN_MEMORY, HOSTS]);

  const { stdout } = await sync('a.test 7\n');
  expect(stdout).toContain(
    `${one.socket}: hosts.map: 1 changed, 2 removed (1 entry)\n${two.socket}: hosts.map: 1 changed (1 entry)\n`,
  );
  expect([await one.memory(), await two.memory(), two.disk()]).toEqual(['a.test 7\n', 'a.test 7\n', 'a.test 7\n']);
});

scenario('updates on one machine take turns, so that none is lost', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': '' })));
  const names = ['a', 'b', 'c', 'd'];
  const open = () => new ManagedList('map', new RuntimeClient(proxy.socket), 'hosts.map');
  await Promise.all(
    names.map((name, index) => (index % 2 ? open().set(name, '1') : open().sync([[name, '1']], { merge: true }))),
  );
  expect((await proxy.memory()).split('\n').sort()).toEqual(['', 'a 1', 'b 1', 'c 1', 'd 1']);
  expect(proxy.disk()).toBe(await proxy.memory());
});

scenario('a sync that another machine overtakes says so', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith()));
  const relay = await relayTo(proxy.socket, async (sent) => {
    if (sent.startsWith('add map'))
      await proxy.command('prepare map hosts.map; add map @2 hosts.map theirs 1; commit map @2 hosts.map');
    return undefined;
  });
  const sync = new ManagedList('map', new RuntimeClient(relay), 'hosts.map').sync([['ours', '1']], { yes: true });
  await expect(sync).rejects.toThrow('another update of hosts.map got in the way');
  expect([await proxy.memory(), proxy.disk()]).toEqual(['theirs 1\n', HOSTS]);
});
