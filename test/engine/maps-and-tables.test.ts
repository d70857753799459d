import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { type Proxy, scenario } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

/** Leaves out what differs from run to run: pointers, the config's folder, and the time that an entry has left. */
async function ask(proxy: Proxy, line: string) {
  const reply = await proxy.command(line);
  return reply
    .replaceAll(`${proxy.folder}/`, '')
    .replace(/^0x[\da-f]+/gm, '0x')
    .replace(/exp=[1-9]\d*/g, 'exp=N');
}

async function expectReplies(proxy: Proxy, exchanges: [line: string, reply: string][]) {
  const seen = [];
  for (const [line] of exchanges) seen.push([line, await ask(proxy, line)]);
  expect(seen).toEqual(exchanges.map(([line, reply]) => [line, `${reply}${reply && '\n'}\n`]));
}

scenario('maps and ACLs can be read and changed on the stats socket', async (start) => {
  const proxy = await start(
    `frontend web
      bind @1
      acl blocked src -f blocked.lst
      acl small hdr_val(n) -u 77 lt 5 1:3
      http-request deny if blocked
      http-request set-map(hosts.map) %[hdr(host)] %[hdr(learn)] if { hdr(learn) -m found }
      http-request return content-type text/plain lf-string %[hdr(host),map(hosts.map,none)]`,
    {
      files: { 'hosts.map': 'a.test one\n# note\n b.test  two words  \na.test again\n', 'blocked.lst': '10.0.0.0/8\n' },
    },
  );
  const route = async (host: string, more = {}) =>
    (await request(proxy.port, '/', { headers: { host, ...more } })).body;
  await expectReplies(proxy, [
    [
      'show map',
      "# id (file) description\n3 (hosts.map) pattern loaded from file 'hosts.map' used by map at file 'haproxy.cfg' line 18. curr_ver=0 next_ver=0 entry_cnt=3",
    ],
    ['show map hosts.map', '0x a.test one\n0x b.test two words\n0x a.test again'],
    ['show acl #77', '0x :4\n0x 1:3'],
    ['show map blocked.lst', 'Unknown map identifier. Please use #<id> or <file>.'],
    [
      'get map hosts.map a.test',
      'type=str, case=sensitive, found=yes, idx=tree, key="a.test", value="one", type="str"',
    ],
    ['get acl blocked.lst 10.1.1.1', 'type=ip, case=sensitive, match=yes, idx=tree, pattern="10.0.0.0/8"'],
    ['get acl #77 9', 'type=int, case=sensitive, match=no'],
    ['add acl blocked.lst no!', "'no!' is not a valid IPv4 or IPv6 address."],
    ['set map hosts.map c.test x', 'entry not found.'],
    ['del map hosts.map c.test', 'Key not found.'],
    ['set map hosts.map a.test new', ''],
    ['add map hosts.map <<\nc.test three\nd.test 4 4\n', ''],
    ['del map hosts.map b.test', ''],
    ['show map hosts.map', '0x a.test new\n0x a.test new\n0x c.test three\n0x d.test 4 4'],
    ['prepare map hosts.map', 'New version created: 1'],
    ['add map @1 hosts.map a.test next', ''],
    ['add map @2 hosts.map a.test x', "Version number in the future, please use 'prepare map' before."],
    ['commit map @2 hosts.map', 'Version number out of range.'],
  ]);
  expect(await route('a.test')).toBe('new');
  await proxy.command('commit map @1 hosts.map');
  expect([await route('a.test'), await route('c.test'), await route('e.test', { learn: 'five' })]).toEqual([
    'next',
    'none',
    'five',
  ]);
  const [pointer] = (await proxy.command('show map hosts.map')).split(' ');
  await proxy.command(`del map hosts.map #${pointer}; add acl blocked.lst 127.0.0.0/24`);
  expect(await ask(proxy, 'show map hosts.map')).toBe('0x e.test five\n\n');
  expect((await request(proxy.port)).status).toBe(403);
  await proxy.command('clear acl blocked.lst');
  expect((await request(proxy.port)).status).toBe(200);
});

scenario('tables and variables can be read and changed on the stats socket', async (start) => {
  const proxy = await start(`global
      set-var proc.n int(5)
    backend names
      stick-table type string len 8 size 10 expire 1m store gpt(2),gpc0,http_req_rate(1h),bytes_in_cnt
    backend numbers
      stick-table type integer size 2 nopurge store gpc0
    backend recent
      stick-table type ipv6 size 2
    frontend web
      bind @1`);
  const names = '# table: names, type: string, size:10, used:';
  const entry = String.raw`0x: key=a\ b\=\xE9xyz use=0 exp=N gpc0=3 http_req_rate(3600000)=7 bytes_in_cnt=5000000000 gpt0=0 gpt1=0`;
  await expectReplies(proxy, [
    ['set table names key a\\ b=\xe9xyzcut data.gpc0 3 data.http_req_rate 7 data.bytes_in_cnt 5000000000', ''],
    ['set table names key Z', ''],
    ['show table names data.gpc0 gt 2 data.http_req_rate eq 7', `${names}2\n${entry}`],
    ['set table names key Z data.conn_cnt 1', 'Data type not stored in this table'],
    [
      'show table names data.gpc0 is 1',
      'Filter entry #1: Require and operator among "eq", "ne", "le", "ge", "lt", "gt"',
    ],
    ['clear table names data.gpc0 eq 0', ''],
    ['show table names', `${names}1\n${entry}`],
    [
      'set table numbers key 1; set table numbers key 256; set table numbers key 2',
      '\n\nUnable to allocate a new entry',
    ],
    ['set table numbers key -1', 'Invalid key'],
    [
      'show table numbers',
      '# table: numbers, type: integer, size:2, used:2\n0x: key=256 use=0 exp=0 gpc0=0\n0x: key=1 use=0 exp=0 gpc0=0',
    ],
    ['clear table numbers key 1', ''],
    ['show table numbers key 1', ''],
    [
      'set table recent key ::1; set table recent key ::2; set table recent key ::3; show table recent key ::3',
      '\n\n\n# table: recent, type: ipv6, size:2, used:2\n0x: key=::3 use=0 exp=0',
    ],
    ['show table other', 'No such table'],
    ['get var proc.other', 'Variable not found.'],
    ['set var proc.n int(1)', 'This command is restricted to experimental mode only.'],
  ]);
  expect(await ask(proxy, 'experimental-mode on; set var proc.n var(proc.n),mul(2); get var proc.n')).toBe(
    '\n\nproc.n: type=sint value=<10>\n',
  );
});

scenario('trackers count connections, requests, errors and failures, and entries expire', async (start) => {
  const origin = await httpOrigin('origin', ({ url }, response) => response.writeHead(Number(url?.slice(1))).end());
  const proxy = await start(`listen web
      bind @1
      stick-table type ip size 10 store conn_cnt,conn_cur,sess_cnt,http_req_cnt,http_err_cnt,http_fail_cnt,gpc0,gpt0
      tcp-request connection track-sc0 src
      http-request track-sc1 path table brief
      http-request sc-inc-gpc0(0) if { path /500 }
      http-request sc-set-gpt0(0) sc0_http_req_cnt,mul(10)
      http-request deny if { path /denied }
      server origin ${origin.address}
    backend brief
      stick-table type string size 10 expire 50 store http_req_cnt`);
  const client = await dial(proxy.port);
  for (const path of ['/204', '/404', '/500', '/501', '/denied'])
    await client.send(`HEAD ${path} HTTP/1.1\r\nhost: h\r\n\r\n`).readHead();
  const line = (open: number) =>
    `0x: key=127.0.0.1 use=${open} exp=0 gpt0=50 gpc0=1 conn_cnt=1 conn_cur=${open} sess_cnt=1 http_req_cnt=5 http_err_cnt=2 http_fail_cnt=1`;
  const entry = async () => (await ask(proxy, 'show table web')).split('\n')[1];
  expect(await entry()).toBe(line(1));
  expect(await ask(proxy, 'clear table web key 127.0.0.1')).toBe('Entry currently in use, cannot remove\n\n');
  client.close();
  await expect.poll(entry).toBe(line(0));
  await expect.poll(() => ask(proxy, 'show table brief')).toBe('# table: brief, type: string, size:10, used:0\n\n');
});

scenario('threads share tables, variables and map updates', async (start) => {
  const proxy = await start(
    `global
      nbthread 2
      set-var proc.highest int(0)
    frontend web
      bind @1
      stick-table type string size 100 store http_req_cnt
      http-request track-sc0 path
      http-request set-var(proc.highest,iflt) hdr_val(n)
      http-request return content-type text/plain lf-string %[path,map(paths.map)]`,
    { files: { 'paths.map': '/a old\n' } },
  );
  await proxy.command('set map paths.map /a new');
  const replies = await Promise.all(
    Array.from({ length: 100 }, (_, n) => request(proxy.port, '/a', { headers: { n } })),
  );
  expect(new Set(replies.map(({ body }) => body))).toEqual(new Set(['new']));
  expect(await ask(proxy, 'show table web')).toContain('http_req_cnt=100\n');
  expect(await ask(proxy, 'get var proc.highest')).toBe('proc.highest: type=sint value=<99>\n');
});
