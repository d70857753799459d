import { expect, test } from 'vitest';
import { request } from '../support/http.ts';
import { haproxyctl, scratchFolder } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';
import { DEFAULTS, runProxy } from './support.ts';

const FRONTEND = 'frontend web\n bind 127.0.0.1:1\n';
const FILES = {
  'defaults.cfg': DEFAULTS,
  'web.cfg': FRONTEND,
  'strict.cfg': 'global\n zero-warning\n',
  'bad.cfg': `${FRONTEND} nonsense\n`,
};

scenario('-c tells a good config, a warning, an error and a lack of listeners apart', async (_, target) => {
  const folder = scratchFolder(FILES);
  const check = (...args: string[]) => runProxy(target, ['-c', '-C', folder, ...args], '/');
  expect(await check('--', 'defaults.cfg', 'web.cfg')).toEqual({
    status: 0,
    stdout: 'Configuration file is valid\n',
    stderr: '',
  });
  expect(await check('-q', '-V', '-f', 'web.cfg')).toEqual({
    status: 0,
    stdout: 'Warnings were found.\nConfiguration file is valid\n',
    stderr: expect.stringMatching(/\[WARNING\].*missing timeouts for frontend 'web'/),
  });
  expect(await check('-dW', '-f', 'web.cfg')).toMatchObject({ status: 1, stdout: '' });
  expect(await check('-f', 'strict.cfg', '-f', 'web.cfg')).toMatchObject({ status: 1, stdout: '' });
  expect(await check('-f', 'bad.cfg')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\[ALERT\].*bad.cfg:3/),
  });
  expect(await check('-q', '-f', 'bad.cfg')).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(await check('-f', 'defaults.cfg')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('no listener'),
  });
});

scenario('a start that cannot be made exits with 1, and says why', async (_, target) => {
  const folder = scratchFolder(FILES);
  const cases: [string[], RegExp][] = [
    [[], /Usage/],
    [['-z'], /Usage/],
    [['-f', 'none.cfg'], /none\.cfg ?: no such file/i],
    [['-C', 'nowhere', '-f', 'web.cfg'], /nowhere ?: no such file/i],
    [['-f', 'defaults.cfg'], /No enabled listener/],
    [['-f', 'bad.cfg', '-sf', 'abc'], /-sf.*abc/],
    [['-D', '-f', 'bad.cfg'], /bad.cfg:3/],
    [['-W', '-f', 'bad.cfg'], /bad.cfg:3/],
  ];
  for (const [args, reason] of cases) {
    const { status, stderr } = await runProxy(target, args, folder);
    expect({ args, status, stderr }).toEqual({ args, status: 1, stderr: expect.stringMatching(reason) });
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

scenario('-cc and -v answer as 2.6', async (_, target) => {
  const judge = async (condition: string) => (await runProxy(target, ['-cc', condition], '/')).status;
  expect(await judge('version_atleast(2.6.1) && feature(THREAD)')).toBe(0);
  expect(await judge('version_atleast(2.7) || feature(NONSENSE)')).toBe(1);
  expect(await judge('feature(')).toBe(2);
  const { status, stdout } = await runProxy(target, ['-vv'], '/');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^HAProxy version 2\.6\.12.*^Feature list : .*\+OPENSSL/ms);
});

scenario('-n, -N, -L, -dr and -d reach the running proxy', async (start) => {
  const proxy = await start(
    `frontend web
      bind @1
      http-request return status 200 hdr x-peer "$HAPROXY_LOCALPEER"
    backend far
      server lost lost.invalid:80 init-addr last
    defaults
    backend untimed
      server s 127.0.0.1:1`,
    { args: ['-n', '77', '-N', '33', '-L', 'here', '-dr', '-d', '-dM'] },
  );
  expect((await request(proxy.port, '/traced')).headers['x-peer']).toBe('here');
  expect(await proxy.command('show info')).toContain('\nMaxconn: 77\n');
  expect(await proxy.command('show stat')).toMatch(/^web,FRONTEND,,,\d+,\d+,33,.*^far,lost,[^\n]*MAINT/ms);
  expect(await proxy.command('show startup-logs')).toMatch(/\[WARNING\].*missing timeouts for backend 'untimed'/);
  await expect.poll(() => proxy.output.stdout + proxy.output.stderr).toMatch(/:web\.clireq.*: GET \/traced HTTP\/1\.1/);
});

test('the engine lists its flags, and does not claim what it lacks', async () => {
  const cwd = scratchFolder({ 'lua.cfg': `${DEFAULTS}${FRONTEND}.if feature(LUA)\n nonsense\n.endif\n` });
  expect(await haproxyctl(['run', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('-sf PID…') });
  expect((await haproxyctl(['run', '-cc', 'feature(LUA) || feature(QUIC)'])).status).toBe(1);
  expect((await haproxyctl(['config', 'check', 'lua.cfg'], { cwd })).status).toBe(0);
});
