import { CommandRefusedError } from '@haproxyctl/cli';
import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { testWith } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';
import { clientFor, FILES, SITE, startMaster } from './support.ts';

const test = testWith('haproxy');

scenario('words reach HAProxy as they are, and a line break is refused', async (start) => {
  const client = clientFor((await start(SITE, FILES)).socket);
  for (const text of ['a;b', 'Some Bot', '^a\\.b$', 'ends\\', 'x<<', 'tab\there', 'café', '"quoted", value="x"']) {
    await client.send(['add', 'map', 'hosts.map', `k${text.length}${text[0]}`, text]);
    expect((await client.mapEntries('hosts.map')).at(-1)?.value).toBe(text);
    await client.send(['set', 'table', 'agents', 'key', text, 'data.gpc0', '1']);
    expect(await client.tableEntries('agents', ['key', text])).toMatchObject([{ key: text, data: { gpc0: 1 } }]);
  }
  await expect(client.send(['add', 'map', 'hosts.map', 'k', 'a\nclear map hosts.map'])).rejects.toThrow('line break');
  await expect(client.send('show info\nclear map hosts.map')).rejects.toThrow('line break');
  expect(await client.mapEntries('hosts.map')).toHaveLength(10);
});

scenario('a payload of many buffers is split, and its blank lines end nothing', async (start) => {
  const client = clientFor((await start(SITE, FILES)).socket);
  const lines = Array.from({ length: 20_000 }, (_, index) => `key${index} é;${index}`);
  await client.send('add map hosts.map', { payload: [...lines, '', 'clear map hosts.map'] });
  const entries = await client.mapEntries('hosts.map');
  expect(entries).toHaveLength(20_003);
  expect(entries.slice(-2)).toEqual([
    { key: 'key19999', value: 'é;19999' },
    { key: 'clear', value: 'map hosts.map' },
  ]);
});

scenario('each reply gets its true verdict, whatever its severity', async (start) => {
  const client = clientFor((await start(SITE, FILES)).socket);
  const accepted = [
    'set server app/web2 addr 127.0.0.2 port 9003',
    'set server app/web2 addr 127.0.0.2',
    'add server app/web3 127.0.0.1:9004',
    'del server app/web3',
    'enable frontend web',
    'prepare map hosts.map',
    'get map hosts.map nowhere.test',
  ];
  for (const line of accepted) await expect(client.send(line), line).resolves.toBeTypeOf('string');
  const refused = {
    'shwo info': 'Unknown command',
    'set server app/web2 addr nonsense': "Invalid addr 'nonsense'",
    'set server app/web2 addr 127.0.0.3 port x': "problem converting port 'x'",
    'del server app/web1': 'Only servers in maintenance mode can be deleted.',
    'del map hosts.map nowhere.test': 'Key not found.',
    'show table nope': 'No such table',
    'show sess 0x1': 'Session not found.',
  };
  for (const [line, message] of Object.entries(refused)) {
    const error = await client.send(line).catch((thrown) => thrown);
    expect(error, line).toBeInstanceOf(CommandRefusedError);
    expect(error.message).toContain(message);
  }
});

scenario('a key that does not fit the table is refused, and nothing is stored', async (start) => {
  const client = clientFor((await start(SITE, FILES)).socket);
  await expect(client.send('set table web key nonsense data.gpc0 1')).rejects.toThrow('needs an IPv4 address');
  expect(await client.tableEntries('web')).toEqual([]);
});

scenario("a filter names an array's element in either spelling", async (start) => {
  const proxy = await start(`
frontend web
  bind @1
  stick-table type ip size 1k store gpc(2)
  http-request track-sc0 src
  http-request sc-inc-gpc(1,0) if { path /count }
  http-request return status 200`);
  await request(proxy.port, '/count', { localAddress: '127.0.0.7' });
  await request(proxy.port, '/', { localAddress: '127.0.0.8' });
  const client = clientFor(proxy.socket);
  for (const type of ['data.gpc[1]', 'data.gpc1']) {
    expect(await client.tableEntries('web', [type, 'gt', '0'])).toMatchObject([
      { key: '127.0.0.7', data: { gpc0: 0, gpc1: 1 } },
    ]);
  }
  await expect(client.tableEntries('web', ['data.gpc[5]', 'gt', '0'])).rejects.toThrow(/data type/i);
});

scenario('replies are parsed', async (start) => {
  const origin = await httpOrigin('slow', () => {});
  const proxy = await start(SITE.replace('127.0.0.1:1', origin.address), FILES);
  const client = clientFor(proxy.socket);
  await (await dial(proxy.port)).send('GET /\x01 HTTP/1.1\r\n\r\n').readToEnd();
  (await dial(proxy.port)).send('GET / HTTP/1.1\r\nhost: a.test\r\n\r\n');
  await expect.poll(() => origin.requests).toHaveLength(1);

  const stream = (await client.sessions()).find(({ fe }) => fe === 'web');
  const where = {
    proto: 'tcpv4',
    src: expect.stringMatching(/^127\.0\.0\.1:\d+$/),
    fe: 'web',
    be: 'app',
    srv: 'web1',
    age: expect.any(Number),
  };
  expect(stream).toMatchObject(where);
  expect(await client.session(stream.id)).toMatchObject({
    ...where,
    id: stream.id,
    mode: 'http',
    srv_addr: origin.address,
  });
  expect(await client.info()).toMatchObject({ Name: 'HAProxy', Pid: proxy.child.pid, Maxconn: 500 });
  expect(await client.stats()).toContainEqual(
    expect.objectContaining({ pxname: 'app', svname: 'web1', scur: 1, slim: null }),
  );
  expect(await client.serverStates('api')).toMatchObject([
    { be_name: 'api', srv_name: 'web1', srv_port: 1, state: 'UP' },
  ]);
  expect(await client.tables()).toContainEqual({ name: 'web', type: 'ip', size: 1024, used: 1 });
  expect(await client.tableEntries('web')).toMatchObject([
    { key: '127.0.0.1', use: 1, data: { gpc0: 0, conn_cur: 1, http_req_rate: 1 } },
  ]);
  expect(await client.maps()).toMatchObject([{ file: 'hosts.map', entries: 2 }]);
  expect(await client.aclEntries('deny.acl')).toEqual([{ pattern: '127.9.0.0/16' }]);
  expect(await client.lookUp('hosts.map', 'b.test')).toMatchObject([
    { found: true, key: 'b.test', value: 'two words' },
  ]);
  expect(await client.capturedErrors()).toMatchObject([
    { frontend: 'web', direction: 'request', position: 5, data: 'GET /\x01 HTTP/1.1\r\n\r\n' },
  ]);
});

scenario('data that looks like a prompt ends no reply', async (start) => {
  const proxy = await start(SITE, { ...FILES, env: { TRAP: 'one\n\n> two\n\n> ' } });
  const client = clientFor(proxy.socket);
  expect(await client.send('show env TRAP')).toBe('TRAP=one\n\n> two\n\n> \n');
  expect(await client.send('get weight app/web1')).toBe('1 (initial 1)\n');
});

scenario('every form of address connects, and a low level says how to raise it', async (start) => {
  const [port, name] = [await freePort(), `haproxyctl-test-${process.pid}`];
  const proxy = await start(
    `${SITE}
global
  stats socket ipv4@127.0.0.1:${port} level user
  stats socket abns@${name} level operator`,
    FILES,
  );
  const levels = {
    [`unix@${proxy.socket}`]: 'admin',
    [`127.0.0.1:${port}`]: 'user',
    [`ipv4@:${port}`]: 'user',
    [`abns@${name}`]: 'operator',
  };
  for (const [address, level] of Object.entries(levels))
    expect(await clientFor(address).connect()).toMatchObject({ level });
  // At this level HAProxy prints the table's heading and no entries, which must not pass for an empty table.
  await expect(clientFor(`127.0.0.1:${port}`).tableEntries('web')).rejects.toThrow('Permission denied');
  await expect(clientFor(`abns@${name}`).send('disable server app/web1')).rejects.toMatchObject({
    message: 'Permission denied',
    hint: expect.stringContaining("Put 'level admin' on its 'stats socket' line"),
  });
});

scenario('calls made together share one connection, in order', async (start) => {
  const client = clientFor((await start(SITE, FILES)).socket);
  const before = await client.info();
  const replies = await Promise.all(
    [1, 2, 3].flatMap((weight) => [client.send(`set weight app/web1 ${weight}`), client.send('get weight app/web1')]),
  );
  expect(replies).toEqual(['', '1 (initial 1)\n', '', '2 (initial 1)\n', '', '3 (initial 1)\n']);
  expect((await client.info()).CumConns).toBe(before.CumConns);
});

scenario('a read-only client sends no write, however it is spelled', async (start) => {
  const client = clientFor((await start(SITE, FILES)).socket, { readOnly: true });
  for (const line of [
    'clear map hosts.map',
    'show info; clear map hosts.map',
    'cle\\ar map hosts.map',
    '@1 clear map hosts.map',
    'frobnicate',
  ]) {
    await expect(client.send(line)).rejects.toThrow('read-only');
  }
  expect(await client.mapEntries('hosts.map')).toHaveLength(2);
});

test('a master socket is found out, and reaches the current worker or the chosen one', async () => {
  const { master } = await startMaster();
  const client = clientFor(master);
  const [, worker] = await client.processes();
  expect(await client.connect()).toMatchObject({ isMaster: true });
  await client.send('add map hosts.map', { payload: 'a 1;2\nb 3' });
  expect(await client.mapEntries('hosts.map')).toEqual([
    { key: 'a', value: '1;2' },
    { key: 'b', value: '3' },
  ]);
  expect((await clientFor(master, { worker: worker.pid }).info()).Pid).toBe(worker.pid);
  await expect(clientFor(master, { worker: '!1' }).info()).rejects.toThrow("Can't find the target PID");
  // More than the master has slots for, had they been left open.
  for (let count = 0; count < 25; count++) {
    client.close();
    await expect(client.send('show table nope')).rejects.toThrow('No such table');
  }
});

test('after a reload commands go to the new worker, unless they are pinned to the old one', async () => {
  const { master, socket } = await startMaster();
  const [client, pinned, admin] = [socket, socket, master].map((address) => clientFor(address));
  await client.send('operator');
  const { Pid: old } = await client.info();
  const halfDone = pinned.pinned(async () => {
    await admin.send('reload');
    await expect.poll(async () => (await client.info()).Pid).not.toBe(old);
    await pinned.send('set table web key 192.0.2.1 data.gpc0 1');
  });
  await expect(halfDone).rejects.toMatchObject({ failure: 'reloaded' });
  expect(await client.tableEntries('web')).toEqual([]);
  expect(await client.send('show cli level')).toBe('operator\n');
});
