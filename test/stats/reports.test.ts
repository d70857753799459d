import { expect, test } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { testWith } from '../support/programs.ts';
import { scenario, startProxy } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import { expectFigures, info, stat, statuses } from './support.ts';

async function everyKindOfRow() {
  const origin = await httpOrigin();
  return `
    frontend web
      bind @1 name door
      bind @2 maxconn 7
      option socket-stats
      rate-limit sessions 90
      http-request use-service prometheus-exporter
      default_backend app
    backend app
      balance leastconn
      cookie ID insert
      option httpchk
      server one ${origin.address} check inter 1m weight 3 cookie a maxconn 5 maxqueue 2 pool-max-conn 4 observe layer7
      server two ${origin.address} backup
      server off ${origin.address} track app/one disabled
    listen raw
      mode tcp
      bind @3
      server one [::1]:${origin.port}
    resolvers names
      nameserver first ${origin.address}
    backend unused
      disabled`;
}

testWith('haproxy')('has the fields, tags and metrics of the real HAProxy, for every kind of row', async () => {
  const config = await everyKindOfRow();
  const [real, engine] = await Promise.all(
    (['haproxy', 'engine'] as const).map(async (target) => {
      const proxy = await startProxy(target, config);
      await expectFigures(proxy, { 'app/one': 'check_status=L7OK' });
      const shape = async (line: string) =>
        (await proxy.command(line))
          .trim()
          .split('\n')
          .map((one) => one.split(':', 3).join(':'));
      const metrics = (await request(proxy.port)).body.split('\n').filter((line) => !line.startsWith('# HELP'));
      return {
        header: (await proxy.command('show stat')).split('\n')[0],
        stat: (await shape('show stat typed')).filter((line) => !/h1_(spliced_)?bytes/.test(line)),
        info: await shape('show info typed'),
        metrics: metrics.map((line) => line.replace(/ [\d.-]+$|version=".*"/g, '')),
      };
    }),
  );
  expect(engine.header).toBe(real.header);
  expect(engine.stat).toEqual(real.stat);
  expect(engine.info).toEqual([
    ...real.info,
    '72.Engine.1:POS:str',
    '73.Engine_version.1:POS:str',
    '74.Driver.1:POS:str',
  ]);
  expect(engine.metrics.sort()).toEqual(real.metrics.sort());
});

scenario('show stat and show info filter, and print CSV, typed lines and JSON', async (start) => {
  const proxy = await start(await everyKindOfRow());
  await expectFigures(proxy, {
    'web/FRONTEND': 'status=OPEN slim=500 rate_lim=90 iid=2 type=0 mode=http',
    'web/sock-2': `status=OPEN slim=7 sid=2 type=3 addr=127.0.0.1:${proxy.ports[2]}`,
    'app/one': 'status=UP weight=3 act=1 bck=0 slim=5 qlimit=2 src_ilim=4 cookie=a check_status=L7OK check_code=200',
    'app/off': 'status=MAINT tracked=app/one check_status=',
    'app/BACKEND': 'status=UP weight=3 uweight=3 act=1 bck=1 slim=50 algo=leastconn cookie=ID',
  });
  const rows = async (args: string) => Object.keys(await stat(proxy, args)).join(' ');
  expect(await rows('app -1 -1')).toBe('app/one app/two app/off app/BACKEND');
  expect(await rows('-1 3 -1')).toBe('web/FRONTEND app/BACKEND raw/FRONTEND raw/BACKEND');
  expect(await rows('3 4 2')).toBe('app/two');
  expect(await rows('domain proxy web 8 1')).toBe('web/door');
  expect(await statuses(proxy, 'app 6 -1 up')).toEqual({
    'app/one': 'UP',
    'app/two': 'no check',
    'app/BACKEND': 'UP (2/3)',
  });
  expect(await statuses(proxy, 'app 6 -1 no-maint')).toEqual({
    'app/one': 'UP',
    'app/two': 'no check',
    'app/BACKEND': 'UP (2/3)',
  });
  expect(await proxy.command('show stat nothing 1 1')).toBe('No such proxy.\n\n');
  const nameservers = await proxy.command('show stat domain resolvers');
  expect(nameservers).toMatch(/^# id,pid,sent,send_error,.*,outdated,\n/);
  expect(nameservers).toContain(`\nfirst,names,${'0,'.repeat(15)}\n`);
  expect(await proxy.command('show stat domain resolvers typed')).toContain(
    'N.1.pid:CGP:str:names\nN.2.sent:MGP:u64:0\n',
  );
  expect(await proxy.command('show stat domain other')).toBe('Invalid statistics domain.\n\n');
  expect(await proxy.command('show stat app 4 1 typed')).toContain('\nS.3.1.18.weight.1:MaP:u32:3\n');
  expect(await proxy.command('show stat app 4 1 typed desc')).toMatch(/^S\.3\.1\.0\.pxname\.1:KNS:str:app:"[^"]+"\n/);
  expect(await proxy.command('show stat app 8 -1 json')).toBe('[]\n\n');
  expect(JSON.parse(await proxy.command('show stat app 4 -1 json'))[1][1]).toEqual({
    objType: 'Server',
    proxyId: 3,
    id: 2,
    field: { pos: 1, name: 'svname' },
    processNum: 1,
    tags: { origin: 'Key', nature: 'Name', scope: 'Service' },
    value: { type: 'str', value: 'two' },
  });

  expect(await info(proxy)).toMatchObject({ Name: 'HAProxy', Pid: `${proxy.child.pid}`, Nbthread: '1', Stopping: '0' });
  expect(await proxy.command('show info')).toMatch(/\nUptime: 0d 0h00m\d\ds\nUptime_sec: \d+\n/);
  // Up to six digits, without the zeros at their end.
  await expect.poll(() => proxy.command('show info float')).toMatch(/\nUptime_sec: \d+\.\d{0,5}[1-9]\n/);
  expect(await proxy.command('show info desc')).toMatch(/^Name: HAProxy:"[^"]+"\n/);
  expect(JSON.parse(await proxy.command('show info json'))[15]).toMatchObject({
    field: { name: 'Maxconn' },
    value: { value: 500 },
  });
  expect(await proxy.command('show version')).toMatch(/^2\.6\.\S+\n\n$/);
  expect(Object.keys(JSON.parse(await proxy.command('show schema json')).definitions)).toEqual([
    'field',
    'processNum',
    'tags',
    'typedValue',
  ]);
  expect(await proxy.command('show pools')).toMatch(/\nTotal: \d+ pools, \d+ bytes allocated, \d+ used/);
  expect(await proxy.command('show env SOCKET')).toBe(`SOCKET=${proxy.socket}\n\n`);
  expect(await proxy.command('show env NOT_SET')).toBe('Variable not found\n\n');

  const metrics = async (query: string) => (await request(proxy.port, `/metrics?${query}`)).body;
  expect(await metrics('')).toContain('\nhaproxy_server_status{proxy="app",server="off",state="MAINT"} 1\n');
  expect(await metrics('')).toContain('\nhaproxy_backend_agg_check_status{proxy="app",state="L7OK"} 1\n');
  expect(await metrics('scope=server&no-maint')).not.toMatch(/haproxy_(process|backend)|"off"/);
  expect(await metrics('scope=*&scope=&scope=global')).toMatch(/^((# \w+ )?haproxy_process_.*\n)+$/);
  expect((await request(proxy.port, '/metrics?scope=other')).status).toBe(400);
});

scenario("a server's status shows its way down and up, and why it is out of use", async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
    backend app
      option httpchk
      server one ${origin.address} check inter 10ms rise 2 fall 2
      timeout check 20s
    backend others
      server follower ${origin.address} track app/one cookie 'a,"b'`);
  expect(await proxy.command('show stat others 4 1')).toContain(',"a,""b",');
  const expectStatus = (expected: object) => expect.poll(() => statuses(proxy)).toMatchObject(expected);
  const answer = async (status: string) => {
    const check = await origin.accept();
    await check.readHead();
    check.send(`HTTP/1.0 ${status}\r\ncontent-length: 0\r\n\r\n`).shutdown();
  };
  await answer('200 OK');
  await expectStatus({ 'app/one': 'UP' });
  await answer('500 Bad');
  await expectStatus({ 'app/one': 'UP 1/2', 'others/follower': 'UP 1/2' });
  await answer('500 Bad');
  await expectStatus({ 'app/one': 'DOWN', 'app/BACKEND': 'DOWN' });
  await answer('200 OK');
  await expectStatus({ 'app/one': 'DOWN 1/2' });
  await answer('200 OK');
  await expectFigures(proxy, { 'app/one': 'status=UP chkfail=2 chkdown=1', 'app/BACKEND': 'chkdown=1' });
  await proxy.command('set server app/one state drain');
  await expectStatus({ 'app/one': 'DRAIN' });
  await proxy.command('set server app/one state maint');
  await expectStatus({ 'app/one': 'MAINT', 'others/follower': 'MAINT (via app/one)' });
});

scenario('show errors spells out the last invalid request and response', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`
    frontend web
      bind @1
      default_backend app
    backend app
      server one ${origin.address}`);
  await (await dial(proxy.port)).send(`GET /a\x01b\\ HTTP/1.1\r\nX:\t${'a'.repeat(70)}\r\n\r\n`).readToEnd();
  const reply = request(proxy.port);
  const server = await origin.accept();
  await server.readHead();
  server.send('HTTP/1.1 200 OK\r\nbad\x1b: 1\r\n\r\n');
  await reply;
  const errors = await proxy.command('show errors');
  expect(errors).toMatch(/^Total events captured on \[\d\d\/\w{3}\/\d{4}:[\d:.]{12}\] : 2\n/);
  expect(errors).toContain(
    '] frontend web (#2): invalid request\n  backend <NONE> (#-1), server <NONE> (#-1), event #0, src 127.0.0.1:',
  );
  expect(errors).toContain('error at position 6\n');
  expect(errors).toContain(
    `  00000  GET /a\\x01b\\\\ HTTP/1.1\\r\\n\n  00020  X:\\t${'a'.repeat(66)}\n  00089+ aaaa\\r\\n\n`,
  );
  expect(errors).toContain('] backend app (#3): invalid response\n  frontend web (#2), server one (#1), event #1,');
  expect(errors).toContain('  00017  bad\\e: 1\\r\\n\n');
  expect(await proxy.command('show errors app')).not.toContain('invalid request');
  expect(await proxy.command('show errors -1 request')).not.toContain('invalid response');
  expect(await proxy.command('show errors nothing')).toBe('No such proxy.\n\n');
});

test('the engine names itself and its driver, and adds up its threads', async () => {
  const origin = await httpOrigin();
  const config = `global
      nbthread 2
      stats socket "\${SOCKET}" level admin
    listen web
      mode http
      timeout client 20s
      timeout server 20s
      timeout connect 20s
      bind @1
      stats uri /stats
      stats admin if TRUE
      server one ${origin.address}`;
  const proxy = await startProxy('engine/node', config, { bare: true });
  expect(await info(proxy)).toMatchObject({ Engine: 'haproxyctl', Driver: 'node', Nbthread: '2' });
  await Promise.all(Array.from({ length: 20 }, () => request(proxy.port)));
  await expectFigures(proxy, { 'web/FRONTEND': 'stot=20 scur=0', 'web/one': 'hrsp_2xx=20 scur=0' });
  const post = () => request(proxy.port, '/stats', { method: 'POST', body: 'b=web&s=one&action=drain' });
  const replies = await Promise.all(Array.from({ length: 8 }, post));
  expect(new Set(replies.map(({ headers }) => headers.location))).toEqual(new Set(['/stats;st=DONE']));
  expect(await statuses(proxy)).toMatchObject({ 'web/one': 'DRAIN' });
});
