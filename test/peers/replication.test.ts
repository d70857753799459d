import { expect, test, vi } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { haproxyctl } from '../support/programs.ts';
import type { Target } from '../support/proxy.ts';
import { certificate } from '../support/tls.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import {
  entriesOf,
  expectEntries,
  expectLearnt,
  freeAddress,
  mesh,
  PATIENT,
  pairScenario,
  startPeer,
  timeLeftOf,
} from './support.ts';

// Each test starts two or three proxies, which takes long on a busy machine.
vi.setConfig({ testTimeout: 90_000 });

pairScenario('every type of key and data is learnt at the start, and changes then flow both ways', async (one, two) => {
  const origin = await httpOrigin();
  const section = await mesh(
    'text type string len 8 size 1k expire 10m store gpt0,gpc0,gpc1,gpc0_rate(1h),server_id,bytes_in_cnt',
    'number type integer size 1k store gpt(2),gpc(2),gpc_rate(2,1h)',
    'six type ipv6 size 1k expire 10m store conn_cur,conn_cnt,http_req_cnt,http_req_rate(1h)',
    'raw type binary len 4 size 1k store http_req_cnt',
  );
  const config = (servers: string[]) => `${section}
    listen app
      bind @1
      stick-table type ip size 1k expire 10m peers mesh
      stick on src
      http-request track-sc0 int(4000000000) table mesh/number
      http-request track-sc1 ipv6(2001:db8::7) table mesh/six
      http-request track-sc2 bin(00ff01) table mesh/raw
      http-request sc-inc-gpc(1,0)
      http-request sc-set-gpt(1,0) 77
      http-response set-header x-server %s
      ${servers.map((name) => `server ${name} ${origin.address}`).join('\n')}`;
  const a = await startPeer(one, 'a', config(['s1', 's2']));
  await request(a.port);
  const values = 'data.gpt0 4294967295 data.gpc0 300 data.gpc0_rate 9 data.server_id -2 data.bytes_in_cnt 5000000000';
  await a.command(`set table mesh/text key longerthan8 ${values}`);
  const text = 'longerth server_id=-2 gpt0=4294967295 gpc0=300 gpc0_rate(3600000)=9 bytes_in_cnt=5000000000 gpc1=0';

  const b = await startPeer(two, 'b', config(['s2', 's1']));
  const expectAfter = async (proxy: typeof a, count: number) => {
    const rates = `gpc0_rate(3600000)=0 gpc1_rate(3600000)=${count}`;
    await expectEntries(proxy, 'mesh/number', [`4000000000 gpt0=0 gpt1=77 gpc0=0 gpc1=${count} ${rates}`]);
    await expectEntries(proxy, 'mesh/six', [
      `2001:db8::7 conn_cnt=${count} conn_cur=0 http_req_cnt=${count} http_req_rate(3600000)=${count}`,
    ]);
    await expectEntries(proxy, 'mesh/raw', [`00FF0100 http_req_cnt=${count}`]);
  };
  await expectEntries(b, 'mesh/text', [text]);
  await expectEntries(b, 'app', ['127.0.0.1 server_id=1 server_key=s1']);
  await expectAfter(b, 1);
  await Promise.all([a, b].map(expectLearnt));

  // The name finds the server, although its number differs here.
  expect((await request(b.port)).headers['x-server']).toBe('s1');
  await expectAfter(a, 2);
  await request(a.port);
  await expectAfter(b, 3);

  // A call that the first proxy made before the second listened may still arrive, and cost a reconnection.
  const peers = async () => JSON.parse((await haproxyctl(['show', 'peers', '--json', '-s', b.socket])).stdout);
  const tables = expect.arrayContaining(['app', 'mesh/number', 'mesh/raw', 'mesh/six', 'mesh/text']);
  await expect.poll(peers, PATIENT).toMatchObject([
    { section: 'mesh', name: 'b', local: true, active: false, status: 'NONE' },
    { section: 'mesh', name: 'a', local: false, active: true, status: 'ESTA', proto_err: 0, tables },
  ]);
  await expect.poll(() => b.command('show info'), PATIENT).toContain('ActivePeers: 1\nConnectedPeers: 1\n');
});

pairScenario('a peer that restarts gets back a large table, its own entries too', async (one, two) => {
  const config = await mesh('t type integer size 100k expire 10m store gpc0');
  const a = await startPeer(one, 'a', config);
  const b = await startPeer(two, 'b', config);
  for (let first = 0; first < 3000; first += 300) {
    const keys = Array.from({ length: 300 }, (_, index) => first + index);
    await b.command(keys.map((key) => `set table mesh/t key ${key} data.gpc0 ${key}`).join(';'));
  }
  const expected = await entriesOf(b, 'mesh/t');
  expect(expected).toHaveLength(3000);
  await expectEntries(a, 'mesh/t', expected);
  await b.stop();
  const timeLeft = await timeLeftOf(a, 'mesh/t', '7');
  const again = await startPeer(two, 'b', config);
  await expectEntries(again, 'mesh/t', expected);
  expect(await timeLeftOf(again, 'mesh/t', '7')).toBeLessThan(timeLeft + 250);
});

pairScenario('what a cut has swallowed is sent again, in both directions', async (one, two) => {
  const [port, relay] = [await freePort(), await rawOrigin()];
  const config = (addressOfA: string, addressOfB: string) => `peers mesh
    peer a ${addressOfA}
    peer b ${addressOfB}
    table t type ip size 10 store gpc0`;
  // Only `b` can call, and only through the relay.
  const a = await startPeer(one, 'a', config(`127.0.0.1:${port}`, await freeAddress()));
  const b = await startPeer(two, 'b', config(relay.address, await freeAddress()));
  const connect = async () => {
    const [near, far] = [await relay.accept(), await dial(port)];
    near.socket.pipe(far.send(near.unread).socket).pipe(near.socket);
    return [near, far];
  };
  const wires = await connect();
  await a.command('set table mesh/t key 10.0.0.1 data.gpc0 1');
  await b.command('set table mesh/t key 10.0.0.2 data.gpc0 1');
  for (const proxy of [a, b]) await expectEntries(proxy, 'mesh/t', ['10.0.0.1 gpc0=1', '10.0.0.2 gpc0=1']);
  // An engine's `update` catches up with its table. HAProxy overlooks acknowledgements that come during a lesson.
  for (const proxy of [a, b].filter((_, index) => [one, two][index] === 'engine')) {
    await expect.poll(() => proxy.command('show peers'), PATIENT).toMatch(/ update=([1-9]\d*)\n.* localupdate=\1 /);
  }

  for (const { socket } of wires) socket.unpipe().resume();
  await b.command('set table mesh/t key 10.0.0.3 data.gpc0 3');
  await a.command('set table mesh/t key 10.0.0.4 data.gpc0 4');
  await Promise.all(wires.map((wire, index) => wire.readUntil(String.fromCharCode(10, 0, 0, 3 + index, 3 + index))));
  for (const wire of wires) wire.reset();
  await connect();
  for (const proxy of [a, b]) {
    await expectEntries(proxy, 'mesh/t', ['10.0.0.1 gpc0=1', '10.0.0.2 gpc0=1', '10.0.0.3 gpc0=3', '10.0.0.4 gpc0=4']);
  }
});

pairScenario('peers speak TLS, and check each other', async (one, two) => {
  const files = { 'peer.pem': certificate('peer.test').pem };
  const addresses = { a: await freeAddress(), b: await freeAddress() };
  const start = (target: Target, own: 'a' | 'b', other: 'a' | 'b') => {
    const config = `peers mesh
        default-bind ssl crt peer.pem verify required ca-file peer.pem
        bind ${addresses[own]}
        default-server ssl crt peer.pem verify required ca-file peer.pem
        server ${own}
        server ${other} ${addresses[other]}
        table t type ip size 10 store gpc0`;
    return startPeer(target, own, config, { files });
  };
  const a = await start(one, 'a', 'b');
  const b = await start(two, 'b', 'a');
  await a.command('set table mesh/t key 10.0.0.1 data.gpc0 1');
  await b.command('set table mesh/t key 10.0.0.2 data.gpc0 2');
  for (const proxy of [a, b]) await expectEntries(proxy, 'mesh/t', ['10.0.0.1 gpc0=1', '10.0.0.2 gpc0=2']);
});

test('what any thread counts reaches the peer', async () => {
  const config = `${await mesh('t type ip size 10 store http_req_cnt')}
    global
      nbthread 2
    frontend web
      bind @1
      http-request track-sc0 src table mesh/t
      http-request return status 200 hdr x-thread %[thread]`;
  const a = await startPeer('engine', 'a', config);
  const b = await startPeer('engine', 'b', config.replace('nbthread 2', ''));
  let count = 0;
  // The last change must be one that the main thread has not made.
  const threadOfNext = async () => {
    await Promise.all(Array.from({ length: 10 }, () => request(a.port)));
    count += 11;
    await expectEntries(b, 'mesh/t', [`127.0.0.1 http_req_cnt=${count - 1}`]);
    return (await request(a.port)).headers['x-thread'];
  };
  await expect.poll(threadOfNext, PATIENT).toBe('1');
  await expectEntries(b, 'mesh/t', [`127.0.0.1 http_req_cnt=${count}`]);
});
