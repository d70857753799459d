import { expect, test, vi } from 'vitest';
import { request } from '../support/http.ts';
import { haproxyctl } from '../support/programs.ts';
import { inTerminal } from '../support/terminal.ts';
import { startHaproxy, terminalTest } from './fixture.ts';

// Each test takes many turns at a terminal, and a loaded machine slows every one.
vi.setConfig({ testTimeout: 90_000 });

terminalTest('top shows traffic, changes servers, filters, and follows the window', async () => {
  const proxy = await startHaproxy();
  await request(proxy.port, '/', { localAddress: '127.0.0.9' });
  const top = await inTerminal(['top', '-s', proxy.socket, '--interval', '300ms']);
  const stateOf = async (server: string) =>
    (await proxy.command('show stat'))
      .split('\n')
      .find((line) => line.startsWith(`app,${server},`))
      ?.split(',')[17];
  await top.shows(/Frontends.*\n {2}web +OPEN.*Backends.*\n {2}app +UP.*\n› {3}web1.*q quit/s);

  for (const last of [9, 8]) await request(proxy.port, '/', { localAddress: `127.0.0.${last}` });
  await top.shows(/web +OPEN.*█/);

  await top.shows(/Table web {2}2 entries, by http_req_rate\n.*\n {2}127\.0\.0\.9 +2 +0\n {2}127\.0\.0\.8 +1/);

  await top.press('t');
  await top.shows('Table api  0 entries');

  await top.press('Down', 'm');
  await top.shows('Put app/web2 in maintenance on admin.sock? [y/N]');
  await top.press('n');
  await top.shows('Nothing was changed.');
  expect(await stateOf('web2')).toBe('no check');
  await top.type('dy');
  await top.shows(/web2 +DRAIN/);
  await top.type('my');
  await top.shows(/web2 +MAINT/);

  await top.type('/maint\r');
  expect(await top.shows('Esc clears it')).not.toContain('web1');
  await top.press('Escape');
  await top.shows('web1');
  await top.type('rw42\r');
  await top.shows(/web2 +no check +42/);
  await top.type('w999\r');
  await top.shows(/weight can only be between 0 and 256/i);

  await top.resize(160);
  await top.shows(/address.*out\/s/);
  await proxy.stop();
  await top.shows('cannot connect');
  await startHaproxy(proxy.socket);
  await top.shows(/web2 +no check +127\S+ +1 /);
  await top.press('q');
  expect(await top.shows('[exit 0]')).not.toContain('q quit');
});

terminalTest('top keeps the selection in view on a small screen, and changes nothing under --read-only', async () => {
  const proxy = await startHaproxy();
  const top = await inTerminal(['top', '-s', proxy.socket, '--read-only'], { columns: 50, rows: 11 });
  await top.shows('›');
  await top.type('Gd');
  expect(await top.shows('Nothing can be changed under --read-only.')).toMatch(/› {3}api1.*\n {2}4–6 of 6/);
});

test('top without a terminal says what to use instead', async () => {
  const { status, stderr } = await haproxyctl(['top', '-s', 'none.sock']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('show stat --json')]);
});
