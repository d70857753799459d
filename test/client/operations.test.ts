import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { testWith } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';
import { clientFor, FILES, SITE, shellFor, startMaster } from './support.ts';

const test = testWith('haproxy');

scenario('server commands take globs, and a glob that matches nothing changes nothing', async (start) => {
  const { ctl, json } = shellFor((await start(SITE, FILES)).socket);
  expect(await json('server', 'maint', '*/web1')).toMatchObject([
    { server: 'app/web1', status: 'MAINT' },
    { server: 'api/web1', status: 'MAINT' },
  ]);
  expect(await ctl(['server', 'ready', 'app/web1', 'app/wbe2'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean 'app/web2'?"),
  });
  expect((await ctl(['server', 'weight', 'app/web?', '5'])).stdout).toBe(
    'app/web1: MAINT, weight 5, 0 sessions\napp/web2: no check, weight 5, 0 sessions\n',
  );
});

scenario('drain --wait ends with the last session, or fails at its timeout', async (start) => {
  const pending = [];
  const origin = await httpOrigin('slow', (_, response) => pending.push(response));
  const proxy = await start(`listen app\n  bind @1\n  server web1 ${origin.address}`);
  const { ctl } = shellFor(proxy.socket);
  const reply = request(proxy.port);
  await expect.poll(() => pending).toHaveLength(1);
  expect(await ctl(['server', 'drain', 'app/web1', '--wait', '--timeout', '1s'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('sessions left: 1 on app/web1'),
  });

  await proxy.command('set server app/web1 state ready');
  const waiting = ctl(['server', 'drain', 'app/web1', '--wait']);
  await expect.poll(() => proxy.command('show stat')).toContain('DRAIN');
  pending[0].end('done');
  expect(await waiting).toMatchObject({ status: 0, stdout: 'app/web1: DRAIN, weight 1, 0 sessions\n' });
  expect((await reply).body).toBe('done');
});

scenario('a table survives export and import, with any bytes in its keys', async (start) => {
  const proxy = await start(SITE, FILES);
  const { ctl } = shellFor(proxy.socket);
  const client = clientFor(proxy.socket);
  await client.send(['set', 'table', 'agents', 'key', 'My Bot; é\\', 'data.gpc0', '3']);
  await client.send(['set', 'table', 'agents', 'key', 'a\xff', 'data.gpc0', '4'], { encoding: 'latin1' });
  const before = await client.tableEntries('agents');
  const file = join(proxy.folder, 'agents.jsonl');
  await ctl(['table', 'export', 'agents', file]);
  expect(await ctl(['table', 'export', 'nope', file])).toMatchObject({ status: 1, stderr: 'error: No such table\n' });
  expect(readFileSync(file, 'utf8')).toBe(
    '{"version":1,"key":"My Bot; é\\\\","exp":0,"data":{"gpc0":3}}\n{"version":1,"key":"aÿ","keyHex":"61ff","exp":0,"data":{"gpc0":4}}\n',
  );
  await client.send('clear table agents');
  expect((await ctl(['table', 'import', 'agents', file])).stdout).toBe('imported 2 entries into agents\n');
  expect(await client.tableEntries('agents')).toEqual(before);
});

scenario('an import with a bad line changes nothing, and a good one leaves live counts alone', async (start) => {
  const proxy = await start(SITE, FILES);
  const load = (second: string) =>
    shellFor(proxy.socket).ctl(['table', 'import', 'web'], {
      input: `{"version":1,"key":"192.0.2.1","data":{"gpc0":1,"conn_cur":9}}\n${second}`,
    });
  const client = clientFor(proxy.socket);
  expect(await load('{"key":"192.0.2.2","data":{"gpc0":"1; clear table web"}}')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('line 2: data.gpc0'),
  });
  expect(await load('{"key":"nonsense"}')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("line 2: Invalid key 'nonsense'"),
  });
  expect(await client.tableEntries('web')).toEqual([]);
  expect(await load('')).toMatchObject({ status: 0 });
  expect(await client.tableEntries('web')).toMatchObject([{ key: '192.0.2.1', data: { gpc0: 1, conn_cur: 0 } }]);
});

scenario('status gives a monitor its exit codes', async (start) => {
  const proxy = await start(SITE, FILES);
  const { ctl, json } = shellFor(proxy.socket);
  const check = async (...more: string[]) => {
    const { status, stdout } = await ctl(['status', '--nagios', ...more]);
    return `${status} ${stdout.split(/ \||\n/)[0]}`;
  };
  expect(await check()).toBe('0 HAPROXY OK - 3 of 3 servers up');
  await proxy.command('set server app/web1 health down');
  expect(await check()).toBe('1 HAPROXY WARNING - server app/web1 is DOWN');
  await proxy.command('disable server api/web1');
  expect(await check()).toBe('2 HAPROXY CRITICAL - backend api has no server up, server app/web1 is DOWN');
  expect(await json('status')).toMatchObject({ health: 'CRITICAL', pid: proxy.child.pid, maxconn: 500 });
  expect(await check('--bad')).toBe('3 HAPROXY UNKNOWN - Nonexistent flag: --bad');
});

test('reload fails if the reload did, and needs a master', async () => {
  const { master, socket, configFile } = await startMaster();
  const { ctl, json } = shellFor(master);
  const { worker } = await json('reload');
  expect((await clientFor(master).info()).Pid).toBe(worker);
  appendFileSync(configFile, 'nonsense\n');
  expect(await ctl(['reload'])).toMatchObject({ status: 1, stderr: expect.stringContaining('the reload failed') });
  expect((await clientFor(master).info()).Pid).toBe(worker);
  expect(await shellFor(socket).ctl(['reload'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not a master socket'),
  });
});
