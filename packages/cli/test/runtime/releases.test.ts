import { expect, test } from 'vitest';
import { collect } from '../../src/output/rows.ts';
import { parseEndpoint, unreachable } from '../../src/runtime/address.ts';
import { expectAfter } from '../../src/runtime/catalog/grammar.ts';
import { COMMANDS } from '../../src/runtime/catalog/index.ts';
import { parseRequest } from '../../src/runtime/command.ts';
import { Dialect, ReplyFramer } from '../../src/runtime/framing.ts';
import { parseReply } from '../../src/runtime/replies/view.ts';
import { isSuccess } from '../../src/runtime/verdict.ts';

const parse = (line: string, reply: string) => collect(parseReply([reply], parseRequest(line)[0].view));

test.each([
  ['a payload up to 3.0', 'worker', '+ + \n> ', ''],
  ['a payload from 3.2', 'worker', '\n> ', ''],
  ["2.6's del server, without a blank line", 'worker', 'Server deleted.\n> ', 'Server deleted.\n'],
  ["3.4's del server", 'worker', 'Server deleted.\n\n> ', 'Server deleted.\n'],
  ["a master's own command", 'master', 'master(x)> ', ''],
  ['a master after a failed reload', 'master', 'admin\n\nmaster[ReloadFailed]> ', 'admin\n'],
])('framing: %s', (_, kind, wire, text) => {
  const framer = new ReplyFramer(new Dialect(kind), true);
  expect([[...wire].map((byte) => framer.push(byte)).join(''), framer.state]).toEqual([text, 'done']);
});

test.each([
  ['frob', "[6]: Unknown command: 'frob', but maybe one of the following ones is a better match:\n", false],
  [
    'set server a/b addr 127.0.0.3',
    "[4]: IP changed from '127.0.0.2' to '127.0.0.3' by 'stats socket command'\n",
    true,
  ],
  ['set server a/b agent-port 4', '[4]: agent checks are not enabled on this server\n', false],
  ['set table web key x', 'Invalid key\n', false],
  ['clear table web key 127.0.0.1', 'Entry currently in use, cannot remove\n', false],
  ['wait 10', 'Interrupted. (null)\n', false],
  ['commit ssl cert a.pem', 'Committing a.pem.\nSuccess!\n', true],
  ['commit ssl cert a.pem', 'Committing a.pem\nunable to load the key\nFailed!\n', false],
  ['show something new', 'anything\n', true],
])('the verdict on %s after %j', (line, reply, verdict) => {
  expect(isSuccess(parseRequest(line)[0], reply)).toBe(verdict);
});

test('columns that a release adds pass through', async () => {
  const table =
    '# table: ids, type: integer, size:8, used:1\n0x1: key=7 use=0 exp=9 shard=0 gpc0_rate(10000)=2 novel=18446744073709551615\n';
  expect(await parse('show table ids', table)).toEqual([
    { key: 7, use: 0, exp: 9, shard: 0, data: { gpc0_rate: 2, novel: '18446744073709551615' } },
  ]);
  const stat = '# pxname,svname,last_chk,-,novel,\n007,1,"a ""b"", c",-,1.5,\n';
  expect(await parse('show stat', stat)).toEqual([{ pxname: '007', svname: '1', last_chk: 'a "b", c', novel: 1.5 }]);
  const sess =
    '0x5: proto=tcpv4 src=127.0.0.1:5 fe=web be=app srv=s1 ts=00 age=1m5s scb=[8,1411h,fd=15,rex=19s,wex=] novel=3\n';
  expect(await parse('show sess', sess)).toMatchObject([
    { id: '0x5', age: 65, scb: '[8,1411h,fd=15,rex=19s,wex=]', novel: 3 },
  ]);
});

test('processes and peers', async () => {
  const processes =
    '#<PID> <type> <reloads> <uptime> <version>\n1  master  2 [failed: 1]  0d00h01m02s  3.0.0\n# workers\n3  worker  0  0d00h00m02s  3.0.0\n# old workers\n2  worker  1  1d00h00m00s  3.0.0\n# programs\n';
  expect(await parse('show proc', processes)).toMatchObject([
    { pid: 1, failed: 1, uptime: 62 },
    { pid: 3, old: false },
    { pid: 2, old: true, uptime: 86_400 },
  ]);
  const peers = [
    '0x1: [21/Dec/2026:10:00:00] id=mesh disabled=0 flags=0x11',
    '  0x2: id=b(remote,active) addr=127.0.0.1:10001 app_state=RUNNING last_status=ESTA last_hdshk=2s',
    '        reconnect=4s heartbeat=1s confirm=0 tx_hbt=3',
    '              table:0x4 id=web update=0 localupdate=0',
  ];
  expect(await parse('show peers', peers.join('\n'))).toMatchObject([
    {
      section: 'mesh',
      name: 'b',
      local: false,
      active: true,
      addr: '127.0.0.1:10001',
      status: 'ESTA',
      tables: ['web'],
      app_state: 'RUNNING',
      tx_hbt: 3,
    },
  ]);
});

test("each command's example is that command, and fits its grammar", () => {
  for (const spec of COMMANDS) {
    const [command] = parseRequest((spec.example ?? spec.name).replace(/ <<$/, ''));
    expect(command.spec).toBe(spec);
    expect(expectAfter(spec.args ?? '', command.args).complete, spec.name).toBe(true);
  }
});

test('addresses', () => {
  expect(['a.sock', './a:1', 'lb:9999', '[::1]:9', 'ipv6@::1:9', '*:9'].map(parseEndpoint)).toMatchObject([
    { path: 'a.sock' },
    { path: './a:1' },
    { host: 'lb', port: 9999 },
    { host: '::1', port: 9 },
    { host: '::1', port: 9 },
    { host: '127.0.0.1', port: 9 },
  ]);
  for (const bad of ['', 'lb:0', 'ipv4@lb', 'fd@3']) expect(() => parseEndpoint(bad)).toThrow(`socket '${bad}'`);
  expect(unreachable('a.sock', Object.assign(new Error('denied'), { code: 'EACCES' })).hint).toContain(
    "socket's group",
  );
});
