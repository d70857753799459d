import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { request } from '../support/http.ts';
import { HAPROXYCTL, haproxyctl, scratchFolder, testWith } from '../support/programs.ts';
import { inTerminal } from '../support/terminal.ts';

// Each test takes many turns at a terminal, and a loaded machine slows every one.
vi.setConfig({ testTimeout: 90_000 });

test('piped lines show live data, a refusal sets the status, and nothing is left behind', async () => {
  const TMPDIR = scratchFolder();
  const input = 'show sess\nshow table\nshow map\nshow table web\nshow events traffic\nshow table none\nshow info\n';
  const { status, stdout, stderr } = await haproxyctl(['demo'], { input, env: { TMPDIR } });
  expect(stdout).toMatch(/fe=web be=app srv=web[12].*table: web, type: ip.*\(hosts\.map\).*key=127\.0\.0\.\d/s);
  expect(stdout).toMatch(/web~ \S+ 200 TLSv1\.3 "GET \/cart/);
  expect(stdout).not.toContain('Uptime');
  expect([status, stderr]).toEqual([1, expect.stringContaining('line 6: No such table')]);
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test('a signal cleans up too', async () => {
  const TMPDIR = scratchFolder();
  const demo = spawn(process.execPath, [HAPROXYCTL, 'demo'], { env: { TMPDIR } });
  onTestFinished(() => void demo.kill('SIGKILL'));
  await once(demo.stderr, 'data');
  demo.kill('SIGTERM');
  expect(await once(demo, 'exit')).toEqual([143, null]);
  expect(readdirSync(TMPDIR)).toEqual([]);
});

testWith('tmux')('at the prompt, a client is blocked and a host is rerouted', async () => {
  const [TMPDIR, home] = [scratchFolder(), scratchFolder()];
  const prompt = await inTerminal(['demo'], { columns: 160, rows: 50, home, env: { TMPDIR } });
  const [, port, socket] = /127\.0\.0\.1:(\d+).*socket is (\S+\.sock)/s.exec(await prompt.shows(/admin>$/)) ?? [];
  const visit = () => request(Number(port), '/', { headers: { host: 'shop.example.test' } });
  expect((await visit()).body).toContain('backend app');

  await prompt.enter('show sess | where fe=web');
  await prompt.shows(/0x[\da-f]+ +127\.0\.0\.\d:\d+ +web +app +web[12]/);
  await prompt.enter('set map hosts.map shop.example.test api');
  await prompt.shows('Done.');
  expect((await visit()).body).toContain('backend api');
  await prompt.enter('set table web key 127.0.0.1 data.gpc0 1');
  await prompt.shows(/Done\..*Done\./s);
  expect((await visit()).status).toBe(403);

  await prompt.type('\x0cmap set hosts.map new.example.test api; table export web web.jsonl; show version\r');
  await prompt.shows(/\n\d\S+\n.*admin>$/);
  expect(readFileSync(join(dirname(socket), 'hosts.map'), 'utf8')).toMatch(/^new\.example\.test +api$/m);
  expect(readFileSync(join(home, 'web.jsonl'), 'utf8')).toContain('"127.0.0.1"');

  await prompt.press('C-d');
  await prompt.shows('[exit 0]');
  expect(readdirSync(TMPDIR)).toEqual([]);
});
