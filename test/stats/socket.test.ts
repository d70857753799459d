import { expect, test } from 'vitest';
import { FEATURES } from '../../packages/engine/src/process/features.ts';
import { LEVELS } from '../../packages/engine/src/services/cli/command.ts';
import { type Proxy, scenario, startProxy } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

const FILES = { files: { 'a.map': 'one 1\n' } };
const CONFIG = `
  listen web
    bind @1
    stick-table type ip size 10 store gpc0
    http-request return status 200 hdr x %[path,map(a.map)]
    server one "\${SOCKET}.nobody" disabled
  global
    stats socket "\${SOCKET}.user" level user
    stats socket "\${SOCKET}.operator"
    stats socket "\${SOCKET}.admin" level admin`;

async function runAt(proxy: Proxy, level: string, line: string) {
  return (await dial(`${proxy.socket}.${level}`)).send(`${line}\n`).shutdown().readToEnd();
}

scenario('commands are split at semicolons, and take escapes, payloads and a prompt', async (start) => {
  const proxy = await start(CONFIG, FILES);
  const entries = async () => (await proxy.command('show map a.map')).replace(/^0x\w+ /gm, '');
  expect(await proxy.command('show cli level;  show \t cli level')).toBe('admin\n\nadmin\n\n');
  expect(await proxy.command('add map a.map a\\;b\\ c d\\\\e')).toBe('\n');
  expect(await proxy.command('add map a.map <<\ntwo 2\nthree 3; and more\n')).toBe('\n');
  expect(await entries()).toBe('one 1\na;b c d\\e\ntwo 2\nthree 3; and more\n\n');
  expect(await proxy.command('shw stat')).toMatch(/^Unknown command.*\n(.*\n)* {2}show stat .*: /);
  expect(await proxy.command('help show inf')).toMatch(
    /^The following commands are valid at this level:\n(.*\n)? {2}show info /,
  );

  const oneShot = (await dial(proxy.socket)).send('show cli ');
  expect(await oneShot.send('level\r\n').readToEnd()).toBe('admin\n\n');

  const session = await dial(proxy.socket);
  expect(await session.send('prompt\n').readUntil('> ')).toBe('\n> ');
  expect(await session.send('show cli level; show cli level\n').read(18)).toBe('admin\n\n> admin\n\n> ');
  expect(await session.send('add map a.map <<\n').read(2)).toBe('+ ');
  expect(await session.send('four 4\n').read(2)).toBe('+ ');
  expect(await session.send('\n').readUntil('> ')).toBe('\n> ');
  expect(await session.send('quit\n').readToEnd()).toBe('');
  expect(await entries()).toContain('\nfour 4\n');

  const idle = (await dial(proxy.socket)).send('prompt; set timeout cli 1\n');
  expect(await idle.readToEnd()).toBe('\n> \n> ');
});

test('the engine runs no part of a command that is larger than a buffer', async () => {
  const proxy = await startProxy('engine', CONFIG, FILES);
  expect(await proxy.command(`add map a.map big ${'x'.repeat(20_000)}`)).toBe('');
  expect(await proxy.command('show map a.map')).toMatch(/^0x\w+ one 1\n\n$/);
});

scenario('messages carry their severity once that is asked for', async (start) => {
  const proxy = await start(`${CONFIG}\n stats socket "\${SOCKET}.marked" severity-output number`, FILES);
  const lines = 'enable frontend none; enable frontend web; show cli level; show env SOCKET';
  const expected = (error: string, notice: string, info: string) =>
    `\n[${error}]: No such frontend.\n\n[${notice}]: All sockets are already enabled.\n\n[${info}]: admin\n\nSOCKET=${proxy.socket}\n\n`;
  expect(await proxy.command(`set severity-output number; ${lines}`)).toBe(expected('3', '5', '6'));
  expect(await proxy.command(`set severity-output string; ${lines}`)).toBe(expected('err', 'notice', 'info'));
  expect(await runAt(proxy, 'marked', 'enable frontend web')).toBe('[3]: Permission denied\n\n');
});

scenario('show sess lists streams, and shutdown session ends one with K in the log', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
    frontend web
      bind @1
      log-format "%ts %b/%s"
      default_backend app
    backend app
      server one ${origin.address}`);
  const client = (await dial(proxy.port)).send('GET / HTTP/1.1\r\nhost: a\r\n\r\n');
  await (await origin.accept()).readHead();
  const source = `127.0.0.1:${client.socket.localPort}`;
  const list = await proxy.command('show sess');
  expect(list).toMatch(/^0x\w+: proto=unix_stream src=unix:1 fe=GLOBAL be=<NONE> srv=<none> /m);
  const [, id] =
    new RegExp(`^(0x\\w+): proto=tcpv4 src=${source} fe=web be=app srv=one .* age=\\d`, 'm').exec(list) ?? [];
  expect(await proxy.command(`show sess ${id}`)).toMatch(
    new RegExp(
      `source=${source}\n.*\n  frontend=web \\(id=2 mode=http\\).*\n  backend=app .*\n  server=one \\(id=1\\)`,
    ),
  );
  expect(await proxy.command('shutdown session')).toBe("Session pointer expected (use 'show sess').\n\n");
  expect(await proxy.command('shutdown session 0xfffff0')).toBe("No such session (use 'show sess').\n\n");
  expect(await proxy.command(`shutdown session ${id}`)).toBe('\n');
  expect(await client.readHead()).toContain('502 Bad Gateway');
  expect(await proxy.logs()).toEqual(['KH app/one']);
});

const LINES_BY_LEVEL = {
  user: [
    'show info',
    'show stat',
    'show pools',
    'show version',
    'show schema json',
    'show cli sockets',
    'show backend',
    'show servers state',
    'get weight web/one',
    'set timeout cli 9',
    'show map',
    'get map a.map one',
    'show table',
  ],
  operator: [
    'show sess',
    'show errors',
    'show env',
    'clear counters',
    'set table web key 127.0.0.1 data.gpc0 1',
    'clear table web key 127.0.0.1',
    'operator',
  ],
  admin: [
    'clear counters all',
    'shutdown session 0x1',
    'shutdown sessions server web/one',
    'set maxconn global 9',
    'set maxconn frontend web 9',
    'set maxconn server web/one 9',
    'set rate-limit sessions global 9',
    'set weight web/one 2',
    'set server web/one weight 3',
    'disable server web/one',
    'disable health web/one',
    'disable frontend web',
    'enable frontend web',
    'shutdown frontend web',
    'expert-mode on',
  ],
};

scenario('each level may run its commands, and can only be lowered', async (start) => {
  const proxy = await start(CONFIG, FILES);
  const leastLevel = async (line: string) => {
    for (const level of LEVELS) if (!(await runAt(proxy, level, line)).includes('Permission denied')) return level;
    return 'none';
  };
  const found: Record<string, string[]> = { user: [], operator: [], admin: [], none: [] };
  for (const line of Object.values(LINES_BY_LEVEL).flat()) found[await leastLevel(line)].push(line);
  expect(found).toEqual({ ...LINES_BY_LEVEL, none: [] });
  expect(await proxy.command('user; operator; show cli level')).toBe('\nPermission denied\n\nuser\n\n');
});

test("every command in the engine's table is refused below its level, and runs at it", async () => {
  const proxy = await startProxy('engine', CONFIG, FILES);
  const commands = FEATURES.flatMap((feature) => feature.commands ?? []);
  expect(new Set(commands.map(({ name }) => name)).size).toBe(commands.length);
  const help = await proxy.command('help');
  for (const { name, level } of commands) {
    expect(help).toContain(`\n  ${name} `);
    for (const [rank, socketLevel] of LEVELS.entries()) {
      const isRefused = (await runAt(proxy, socketLevel, name)) === 'Permission denied\n\n';
      expect(isRefused, `${name} as ${socketLevel}`).toBe(rank < LEVELS.indexOf(level));
    }
  }
  // HAProxy 2.6 lets any level edit maps and ACLs. All else that a user may do only reads, or concerns its own connection.
  const harmless = /^(show |get |help$|prompt$|quit$|user$|set (timeout|severity-output)$|\w+ (map|acl)$)/;
  const others = commands.filter(({ name, level }) => level === 'user' && !harmless.test(name));
  // These ask for their level once they have read their arguments.
  expect(others.map(({ name }) => name)).toEqual(['set table', 'clear table', 'set var', '_getsocks']);
  expect(await runAt(proxy, 'user', 'experimental-mode on; set var proc.a int(1)')).toMatch(/^Permission denied\n\n./);
});
