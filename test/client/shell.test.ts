import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { HAPROXYCTL, haproxyctl, run, scratchFolder, testWith } from '../support/programs.ts';
import { scenario, startProxy } from '../support/proxy.ts';
import { clientFor, FILES, SITE, shellFor } from './support.ts';

const test = testWith('haproxy');

scenario('a runtime command keeps its words, and its verdict is the exit status', async (start) => {
  const { ctl, json } = shellFor((await start(SITE, FILES)).socket);
  expect(await ctl(['add', 'map', 'hosts.map', 'c.test', 'a;b c\\d'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(await json('show', 'map', 'hosts.map')).toEqual([
    { key: 'a.test', value: 'app' },
    { key: 'b.test', value: 'two words' },
    { key: 'c.test', value: 'a;b c\\d' },
  ]);
  expect(await ctl(['show', 'table', 'nope'])).toEqual({ status: 1, stdout: '', stderr: 'error: No such table\n' });
  expect(await ctl(['exec', 'show table nope; get weight app/web1'])).toMatchObject({
    status: 1,
    stdout: '1 (initial 1)\n',
  });
  expect(await ctl(['shwo', 'info'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean 'show'?"),
  });
});

test('rows are filtered, sorted and cut, and hostile keys stay text', async () => {
  const proxy = await startProxy('haproxy', SITE, FILES);
  const { ctl, json } = shellFor(proxy.socket);
  const client = clientFor(proxy.socket);
  for (const [count, key] of ['quiet', '=cmd()', 'My Bot=1 é', '\x1b[2Jgone'].entries()) {
    await client.send(['set', 'table', 'agents', 'key', key, 'data.gpc0', `${count}`]);
  }
  await client.send(['add', 'map', 'hosts.map', 'x', '\x1b]0;title\x07']);
  const show = ['show', 'table', 'agents', '--sort', '-gpc[0]'];
  expect(await json(...show, '--where', 'gpc0<3', '--limit', '1')).toMatchObject([
    { key: 'My Bot=1 é', use: 0, data: { gpc0: 2 } },
  ]);
  const runs = await Promise.all([
    ctl([...show, '--columns', 'key,gpc0', '--limit', '2']),
    ctl([...show, '--columns', 'key', '--where', 'gpc0=1', '--csv']),
    ctl(['show', 'map', 'hosts.map']),
    ctl(['show', 'map', 'hosts.map', '--raw']),
  ]);
  const [table, csv, text, raw] = runs.map(({ stdout }) => stdout);
  expect(table).toBe('key          gpc0\n\\x1b[2Jgone     3\nMy Bot=1 é      2\n');
  expect(csv).toBe("key\n'=cmd()\n");
  expect(text).toContain(' x \\x1b]0;title\\x07\n');
  expect(raw).toContain(' x \x1b]0;title\x07\n');
  expect(await ctl([...show, '--columns', 'nope'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no column 'nope'"),
  });
});

testWith('haproxy', 'script')('a terminal gets a table that fits, in colour unless NO_COLOR is set', async () => {
  const proxy = await startProxy('haproxy', SITE, FILES);
  const line = `stty cols 60; '${process.execPath}' '${HAPROXYCTL}' show stat -s '${proxy.socket}'`;
  const onTerminal = async (NO_COLOR?: string) =>
    (
      await run('script', ['-qec', line, '/dev/null'], {
        cwd: proxy.folder,
        env: { NO_COLOR, FORCE_COLOR: undefined, TERM: 'xterm', HOME: proxy.folder },
      })
    ).stdout;
  expect(await onTerminal()).toContain('\x1b[32mOPEN\x1b[39m');
  const lines = (await onTerminal('1')).split('\r\n');
  expect(lines[1]).toMatch(/^web +FRONTEND +OPEN +0 +0\/s/);
  expect(lines.filter((each) => each.length > 60 || each.includes('\x1b'))).toEqual([]);
});

scenario('a script has comments and payloads, and stops at the first refusal', async (start) => {
  const proxy = await start(SITE, FILES);
  const input =
    '\uFEFF# deploy\r\nadd map hosts.map <<\r\nc.test api\r\nd.test é\r\n\r\nget weight app/web1\r\nshow table nope\r\nclear map hosts.map\r\n';
  expect(await shellFor(proxy.socket).ctl([], { input })).toEqual({
    status: 1,
    stdout: '1 (initial 1)\n',
    stderr: 'error: line 7: No such table\n',
  });
  expect((await clientFor(proxy.socket).mapEntries('hosts.map')).map(({ value }) => value)).toEqual([
    'app',
    'two words',
    'api',
    'é',
  ]);
});

scenario(
  "a script runs haproxyctl's own commands and stages, and a bar before anything else is data",
  async (start) => {
    const proxy = await start(SITE, FILES);
    const { ctl } = shellFor(proxy.socket);
    const input = `map set hosts.map c.test api
    add map hosts.map d.test a |b
    show map hosts.map | where value=api | columns key
    show info | grep ^none
    server weight app/web1 3; get weight app/web1
    acl sync deny.acl - --merge <<\n127.8.0.0/16\n
    acl get deny.acl 127.8.0.0/16 | csv
    map get nope x
    clear map hosts.map`;
    const { status, stdout, stderr } = await ctl([], { input });
    expect(stdout).toMatch(
      /1 added.*\nkey\nc\.test\napp\/web1: .*\n3 \(initial 1\)\n.*1 added.*\n\w+\n127\.8\.0\.0\/16\n$/s,
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/no map named 'nope'.*line 10: stopped at 'map get'/s)]);
    expect(await clientFor(proxy.socket).mapEntries('hosts.map')).toHaveLength(4);
    expect(await ctl([], { input: 'operator\nmap del hosts.map c.test\n' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('read-only'),
    });
  },
);

test('the target comes from the environment, the settings or the config, in that order', async () => {
  const [first, second] = await Promise.all([1, 2].map(() => startProxy('haproxy', SITE, FILES)));
  const pid = async (options) => JSON.parse((await haproxyctl(['show', 'info', '--json'], options)).stdout).Pid;
  const cwd = scratchFolder({ '.haproxyctl.json': JSON.stringify({ socket: first.socket }) });
  const env = { HAPROXY_CONFIG: second.configFile, SOCKET: second.socket };
  expect(await pid({ cwd, env: { HAPROXY_SOCKET: second.socket } })).toBe(second.child.pid);
  expect(await pid({ cwd, env })).toBe(first.child.pid);
  expect(await pid({ env })).toBe(second.child.pid);
  expect(await haproxyctl(['show', 'info'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('HAPROXY_SOCKET'),
  });
  const broken = scratchFolder({ '.haproxyctl.json': '{"groups": {"edge": "one"}}' });
  expect((await haproxyctl(['show', 'info'], { cwd: broken })).stderr).toBe(
    `error: ${join(broken, '.haproxyctl.json')}: groups.edge must be array\n`,
  );
});

test('a fleet runs a command on every node, and reports each', async () => {
  const sockets = (await Promise.all([1, 2].map(() => startProxy('haproxy', SITE, FILES)))).map(({ socket }) => socket);
  const cwd = scratchFolder({ '.haproxyctl.json': JSON.stringify({ groups: { edge: sockets } }) });
  const write = await haproxyctl(['-s', 'edge', '-s', 'gone.sock', 'set', 'weight', 'app/web1', '7'], { cwd });
  expect(write).toMatchObject({
    status: 2,
    stdout: sockets.map((socket) => `${socket}: ok\n`).join(''),
    stderr: expect.stringContaining('gone.sock'),
  });
  const read = await haproxyctl(['get', 'weight', 'app/web1', '-s', 'edge', '--json'], { cwd });
  expect(JSON.parse(read.stdout)).toEqual(
    sockets.map((node) => ({ node, ok: true, result: { weight: 7, initial: 1 } })),
  );
  const rows = await haproxyctl(['show', 'stat', '-s', 'edge', '--where', 'weight=7', '--columns', 'svname', '--csv'], {
    cwd,
  });
  expect(rows.stdout).toBe(`node,svname\n${sockets.map((socket) => `${socket},web1\n`).join('')}`);
});

test('--watch repeats until it is interrupted, or its reader leaves', async () => {
  const proxy = await startProxy('haproxy', SITE, FILES);
  for (const end of [(child) => child.kill('SIGINT'), (child) => child.stdout.destroy()]) {
    const args = [HAPROXYCTL, 'get', 'weight', 'app/web1', '--watch', '50ms', '-s', proxy.socket];
    const child = spawn(process.execPath, args, { cwd: proxy.folder, env: { HOME: proxy.folder } });
    onTestFinished(() => void child.kill());
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
      });
    }
    await expect.poll(() => output).toContain('1 (initial 1)\n1 (initial 1)\n');
    end(child);
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(output).toMatch(/^(1 \(initial 1\)\n)+$/);
  }
});

test('a one-shot command loads neither ink, ajv nor the engine', async () => {
  const { ctl } = shellFor((await startProxy('haproxy', SITE, FILES)).socket);
  const { status, stderr } = await ctl(['show', 'stat', '--json'], { env: { NODE_DEBUG: 'esm' } });
  expect(status).toBe(0);
  expect(stderr).toContain('bundle/main.js');
  expect(stderr.match(/node_modules\/(ink|react|ajv)\/|bundle\/oclif|packages\/engine\//g)).toBeNull();
});

testWith('haproxy', 'bash')('bash completes commands, flags and live names, quoted', async () => {
  const proxy = await startProxy('haproxy', SITE, FILES);
  await clientFor(proxy.socket).send(['set', 'table', 'agents', 'key', '$(id) bot']);
  const script = `
    haproxyctl() { '${process.execPath}' '${HAPROXYCTL}' "$@"; }
    eval "$(haproxyctl completion bash)"
    tab() { COMP_LINE="haproxyctl $1"; COMP_POINT=\${#COMP_LINE}; _haproxyctl haproxyctl "\${COMP_LINE##* }"; echo "\${COMPREPLY[*]}"; }
    tab 'show ta'; tab 'server drain --wa'; tab '-s ${proxy.socket} server drain app/'; tab '-s ${proxy.socket} show table agents key '`;
  const { stdout } = await run('bash', ['-c', script], { cwd: proxy.folder, env: { HOME: proxy.folder } });
  expect(stdout.split('\n')).toEqual(['table tasks', '--wait', 'app/web1 app/web2', '\\$\\(id\\)\\ bot', '']);
});
