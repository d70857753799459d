import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { request } from '../support/http.ts';
import { scratchFolder } from '../support/programs.ts';
import { inTerminal } from '../support/terminal.ts';
import { startHaproxy, terminalTest } from './fixture.ts';

// Each test takes many turns at a terminal, and a loaded machine slows every one.
vi.setConfig({ testTimeout: 90_000 });

async function openPrompt(socket: string, flags: string[] = [], options: Parameters<typeof inTerminal>[1] = {}) {
  const terminal = await inTerminal(['-s', socket, ...flags], options);
  await terminal.shows(/>$/);
  /** Runs a line on a clean screen, and gives what stands between it and the next prompt. */
  const run = async (line: string) => {
    await terminal.press('C-u', 'C-l');
    await terminal.shows(/^[^\n]*>$/);
    await terminal.enter(line);
    await terminal.shows(/\n[^\n]*>$/);
    return (await terminal.screen('-J'))
      .split('\n')
      .slice(1, -1)
      .map((row) => row.trimEnd());
  };
  return { ...terminal, run };
}

terminalTest('results, pipes, typos and help, even with CI set', async () => {
  const proxy = await startHaproxy();
  await request(proxy.port, '/', { localAddress: '127.0.0.9' });
  await proxy.command('set table web key 127.0.0.7 data.gpc0 5; set table api key a\x1b[31mb data.gpt0 1');
  const prompt = await openPrompt(proxy.socket, [], { env: { CI: 'true' } });
  expect(await prompt.screen()).toMatch(/\nadmin\.sock \d\.\d+\.\d+ admin>$/);

  expect(await prompt.run('show map hosts.map')).toEqual(['key     value', 'a.test  app', 'b.test  api']);
  expect(await prompt.run('show table web | sort -gpc0 | head 1 | columns key gpc0')).toEqual([
    'key        gpc0',
    '127.0.0.7     5',
  ]);
  const json = await prompt.run('show map hosts.map | where value = api | json');
  expect(JSON.parse(json.join(''))).toEqual([{ key: 'b.test', value: 'api' }]);
  expect(await prompt.run('show info|grep nbthread')).toEqual([expect.stringMatching(/^Nbthread +1$/)]);
  expect(await prompt.run('show table api | columns key')).toEqual(['key', 'a\\x1b[31mb']);
  expect((await prompt.run('show sess'))[0]).toMatch(/^id +src +fe +be +srv +age/);

  expect(await prompt.run('set table web key 127.0.0.9 data.gpc0 1')).toEqual(['Done.']);
  expect((await request(proxy.port, '/', { localAddress: '127.0.0.9' })).status).toBe(403);

  expect(await prompt.run('shwo tabel web')).toEqual([
    "error: Unknown command: 'shwo tabel'",
    "Did you mean 'show table web'?",
  ]);
  expect(await prompt.run('show table wbe; show info')).toEqual([
    'error: No such table',
    "Did you mean 'show table web'?",
    "Not run: 'show info'.",
  ]);
  expect(await prompt.run('help set table')).toContain('  Example: set table web key 192.0.2.7 data.gpc0 1');

  await prompt.type('half a line\x03');
  await prompt.shows(/half a line\^C\n.*>$/);
  await prompt.press('C-d');
  await prompt.shows('[exit 0]');
});

terminalTest('Tab completes commands and live names, and the syntax shows', async () => {
  const proxy = await startHaproxy();
  await proxy.command('set table web key 10.1.2.3 data.gpc0 1; add map hosts.map c\\;d app');
  const prompt = await openPrompt(proxy.socket);
  const completions = [
    ['set tab\tw\t\t\tdata.g\t1', 'set table web key 10.1.2.3 data.gpc0 1'],
    ['set table api key k data.c\t1', 'set table api key k data.conn_cnt 1'],
    ['del map ho\tc\t#', 'del map hosts.map c\\;d #'],
    ['del acl de\t\t#', 'del acl deny.acl 192.0.2.1 #'],
    ['set server api\tst\td\t#', 'set server api/api1 state drain #'],
    ['show servers state app\t#', 'show servers state app #'],
    ['server maint web2\t#', 'server maint app/web2 #'],
    ['show stat | so\t-hrsp_5\t#', 'show stat | sort -hrsp_5xx #'],
    ['get weight app/\t\t\t\r#', 'get weight app/web2 #'],
  ];
  for (const [typed, completed] of completions) {
    await prompt.type(`\x15${typed}`);
    await prompt.shows(`> ${completed}\n`);
  }
  await prompt.type('\x15shutdown session \t');
  await prompt.shows(/> shutdown session 0x[\da-f]+/);
  await prompt.type('\x15get weight app/\t');
  await prompt.shows(/> get weight app\/web\n {2}app\/web1 .*weight 1\n {2}app\/web2/);
  await prompt.type('\x15set map ');
  await prompt.shows('set map <map> <map-key> <value>\n  Change the value of a map entry in memory');
  await prompt.type('\x15show tbale');
  expect(await prompt.shows('Did you mean show table?')).not.toContain('set map');
});

terminalTest('history lasts across runs, without secrets; --read-only refuses writes', async () => {
  const proxy = await startHaproxy();
  const home = scratchFolder();
  const first = await openPrompt(proxy.socket, [], { home });
  await first.run('get weight app/web2');
  await first.run('set ssl tls-key 0 hunter2');
  await first.run('show version');
  await first.enter('exit');
  await first.shows('[exit 0]');
  expect(readFileSync(join(home, '.local/state/haproxyctl/history.jsonl'), 'utf8')).toBe(
    '{"version":1,"line":"get weight app/web2"}\n{"version":1,"line":"show version"}\n',
  );

  const second = await openPrompt(proxy.socket, ['--read-only'], { home });
  await second.press('Up');
  await second.shows('admin read-only> show version');
  await second.type('\x15\x12weig');
  await second.shows('weig: get weight app/web2');
  await second.type('\x07get w');
  await second.shows('> get weight app/web2');
  await second.press('Right', 'BSpace', '1');
  await second.shows('> get weight app/web1');
  expect(await second.run('clear map hosts.map')).toEqual([expect.stringContaining('read-only')]);
  expect((await second.run('server maint app/web1')).join()).toContain('read-only');
  expect(await proxy.command('show map hosts.map')).toContain('a.test app');
  expect(await proxy.command('show stat')).not.toContain('MAINT');
});

terminalTest('destructive commands ask; payloads are typed or pasted; tools work', async () => {
  const proxy = await startHaproxy();
  const prompt = await openPrompt(proxy.socket, [], { columns: 160 });
  const entries = async () => (await proxy.command('show map hosts.map')).replace(/0x\S+ /g, '').trim();

  await prompt.enter('clear map hosts.map');
  await prompt.shows(`This will delete every entry of map hosts.map, on ${proxy.socket}.\nGo ahead? [y/N]`);
  await prompt.enter('');
  await prompt.shows('Nothing was sent.');
  expect(await entries()).toBe('a.test app\nb.test api');
  await prompt.type('clear map hosts.map\ry\r');
  await expect.poll(entries).toBe('');

  await prompt.type('add map hosts.map <<\rc.test api\r');
  await prompt.shows('+ c.test api\n+\n  Payload: an empty line ends it.');
  await prompt.enter('');
  await expect.poll(entries).toBe('c.test api');

  await prompt.paste('add map hosts.map d.test a|b\nset map hosts.map c.test app\n');
  await prompt.shows('+ set map hosts.map c.test app');
  expect(await entries()).toBe('c.test api');
  await prompt.enter('');
  await expect.poll(entries).toBe('c.test app\nd.test a|b');

  await prompt.run("server weight '*/web1' 7");
  expect(await proxy.command('get weight app/web1')).toMatch(/^7 /);
  await proxy.command('set table web key 10.0.0.1 data.gpc0 3; set table web key 10.0.0.2 data.gpc0 4');
  expect(await prompt.run('table export web | where gpc0>3 | columns key')).toEqual(['key', '10.0.0.2']);
});

terminalTest('long results page, watch repeats, and a resize leaves no litter', async () => {
  const proxy = await startHaproxy();
  const prompt = await openPrompt(proxy.socket);
  await prompt.enter('show map long.map');
  await prompt.shows('1–22 of 100');
  await prompt.type('/path77\r');
  await prompt.shows(/^key +value\n\/path77 +value77/);
  await prompt.type('q');
  await prompt.shows(/Lines 78–99 of 100\n.*>$/);

  await prompt.enter('watch 100ms show map hosts.map | head 1');
  await prompt.shows(/every 100ms.*a\.test +app/s);
  await proxy.command('set map hosts.map a.test moved');
  await prompt.shows(/a\.test +moved/);
  await prompt.press('C-c');
  await prompt.shows(/moved\n.*>$/);

  await prompt.type('\x0c\r\r\r\r\r\rset map hosts.map some.long.host.name.example.test ');
  await prompt.shows('<value>');
  await prompt.resize(40);
  const narrow = await prompt.shows(/…$/);
  expect(narrow.match(/admin> set/g)).toHaveLength(1);
  expect(narrow.match(/Change the value/g)).toHaveLength(1);
});

terminalTest('Ctrl-C stops a command, and the prompt outlives a restart', async () => {
  const proxy = await startHaproxy();
  const prompt = await openPrompt(proxy.socket);
  proxy.child.kill('SIGSTOP');
  try {
    await prompt.enter('show stat');
    await prompt.shows('Ctrl-C stops it');
    await prompt.press('C-c');
    await prompt.shows('Stopped.');
  } finally {
    proxy.child.kill('SIGCONT');
  }
  await prompt.shows(/>$/);

  await proxy.stop();
  expect((await prompt.run('show version'))[0]).toContain('cannot connect');
  await prompt.shows(/admin\.sock offline>$/);
  await startHaproxy(proxy.socket);
  expect(await prompt.run('show map hosts.map | head 1')).toEqual(['key     value', 'a.test  app']);
  await prompt.shows(/ admin>$/);
});

terminalTest('a socket that is not there is an error, not a prompt', async () => {
  const terminal = await inTerminal(['-s', join(scratchFolder(), 'none.sock')]);
  expect(await terminal.shows('[exit 2]')).toContain('cannot connect');
});

terminalTest('on a fleet, one table holds every node, and a failure names its node', async () => {
  const [one, two] = [await startHaproxy(), await startHaproxy()];
  await two.command('del map hosts.map b.test');
  const prompt = await openPrompt(one.socket, ['-s', two.socket], { columns: 160 });
  await prompt.shows(/admin\.sock \+1 \S+ admin>$/);
  const rows = await prompt.run('show map hosts.map | where key=a.test | columns value');
  expect(rows.map((row) => row.split(/ +/))).toEqual([
    ['node', 'value'],
    [one.socket, 'app'],
    [two.socket, 'app'],
  ]);
  expect(await prompt.run('del map hosts.map b.test')).toEqual([
    `${one.socket}: ok`,
    `error: ${two.socket}: Key not found.`,
  ]);
});
