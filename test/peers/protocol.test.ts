// The test plays the peer `b`, byte by byte.
import { expect, test } from 'vitest';
import { freePort } from '../support/ports.ts';
import { type Proxy, scenario, startProxy } from '../support/proxy.ts';
import { dial, rawOrigin, type Wire } from '../support/wire.ts';
import {
  bytes,
  CONFIRMED,
  entriesOf,
  expectEntries,
  FINISHED,
  HEARTBEAT,
  PATIENT,
  REQUEST,
  teachNothing,
  timeLeftOf,
} from './support.ts';

const HELLO = 'HAProxyS 2.1\na\nb 1 1\n';
/** Table 1 is `/t`: strings of 11 bytes with the NUL, gpc0, and 60 seconds. */
const DEFINITION = bytes('0a82 0a 01 022f74 06 0b 04 f0971c');

/** Gives a proxy that has called `b`, and has been told that it knows everything. */
async function meet(start: (config: string) => Promise<Proxy>) {
  const [origin, port] = [await rawOrigin(), await freePort()];
  const starting = start(`global
      localpeer a
    peers mesh
      log global
      peer a 127.0.0.1:${port}
      peer b ${origin.address}
      table t type string len 10 size 100 expire 60s store gpc0`);
  const wire = await origin.accept();
  const [hello, proxy] = await Promise.all([teachNothing(wire), starting]);
  expect(hello).toBe(`HAProxyS 2.1\nb\na ${proxy.child.pid} 1\n`);
  const call = async (text = HELLO) => (await dial(port)).send(text);
  return { proxy, origin, wire, call };
}

/** The next update, which must have a one-letter key and state its id. */
async function readUpdate(wire: Wire) {
  expect(await wire.read(3)).toBe(bytes('0a80 07'));
  return { id: await wire.read(4), entry: await wire.read(3) };
}

scenario('updates of each form are stored and acknowledged', async (start) => {
  const { proxy, wire } = await meet(start);
  // Its table 9 also has gpt0 and conn_cur, which this side does not store.
  wire.send(bytes('0a82 0a 09 022f74 06 0b 46 f0971c')).send(bytes('0a80 09 00000005 0177 01 02 03'));
  expect(await wire.read(8)).toBe(bytes('0a84 05 09 00000005'));
  expect(await wire.send(bytes('0a81 07 0178 01 f49401 03')).read(8)).toBe(bytes('0a84 05 09 00000006'));
  expect(await wire.send(bytes('0a85 0d 00000020 00007530 0179 01 04 03')).read(8)).toBe(bytes('0a84 05 09 00000020'));
  // Unknown messages, and unknown fields at the end of known ones, are skipped.
  wire.send(bytes('0a99 02 ffff  0505  0a86 0b 00004e20 017a 01 05 03 aaaa'));
  expect(await wire.read(8)).toBe(bytes('0a84 05 09 00000021'));
  // So are the updates of an unknown table, and of one with another length of key.
  wire.send(bytes('0a82 08 02 022f75 06 0b 04 00  0a80 07 00000001 016d 01'));
  wire.send(bytes('0a82 08 03 022f74 06 0c 04 00  0a80 07 00000001 016e 01')).send(FINISHED);
  expect(await wire.read(2)).toBe(CONFIRMED);

  expect(await entriesOf(proxy, 'mesh/t')).toEqual(['w gpc0=2', 'x gpc0=4660', 'y gpc0=4', 'z gpc0=5']);
  const tens = async (key: string) => Math.ceil((await timeLeftOf(proxy, 'mesh/t', key)) / 10_000);
  expect([await tens('x'), await tens('y'), await tens('z')]).toEqual([6, 3, 2]);
  expect(await proxy.command('show peers - mesh')).toMatch(
    /local_id=1 remote_id=\d flags=0x0 remote_data=0x46\n +last_acked=33 last_pushed=0 last_get=33 /,
  );
  expect(await proxy.command('show peers nothing')).toBe('No such peers\n\n');
});

scenario('a later connection replaces an earlier one, and resumes from the last acknowledgement', async (start) => {
  const { proxy, wire, call } = await meet(start);
  await proxy.command('set table mesh/t key j data.gpc0 1');
  expect(await wire.read(DEFINITION.length)).toBe(DEFINITION);
  const { id, entry } = await readUpdate(wire);
  expect(entry).toBe('\x01j\x01');
  expect(await wire.send(bytes('0a84 05 01') + id + FINISHED).read(2)).toBe(CONFIRMED);
  await proxy.command('set table mesh/t key k data.gpc0 2');
  await wire.readUntil('\x01k\x02');

  const later = await call();
  expect(await later.read(4 + DEFINITION.length)).toBe(`200\n${DEFINITION}`);
  expect(await later.readUntil('\x01k\x02')).not.toContain('\x01j\x01');
  await wire.readToEnd();
  expect(await proxy.command('show peers')).toMatch(/id=b\(remote,active\) .* last_status=ESTA .*\n.* coll=1\n/);

  // A lesson has every entry, and ends by saying that the teacher is up to date.
  later.send(REQUEST);
  const isWhole = (lesson: string) => ['\x01j\x01', '\x01k\x02'].every((one) => lesson.includes(one));
  await expect.poll(() => isWhole(later.unread) && later.unread.endsWith(FINISHED)).toBe(true);
});

scenario('a bad greeting or message ends its own connection alone', async (start) => {
  const { proxy, wire, call } = await meet(start);
  const greetings = {
    'GET / HTTP/1.1\r\n': '501\n',
    'HAProxyS 3.0\n': '502\n',
    'HAProxyS 2.1\nz\n': '503\n',
    'HAProxyS 2.1\na\nz 1 1\n': '504\n',
    'HAProxyS 2.1\na\nb\n': '501\n',
  };
  for (const [text, status] of Object.entries(greetings)) expect(await (await call(text)).readToEnd()).toBe(status);
  expect(await wire.send(FINISHED).read(2)).toBe(CONFIRMED);

  const messages = { '0a80 ffff7f': '0101', ff00: '0100', '0a82 01 01': '0100' };
  for (const [message, complaint] of Object.entries(messages)) {
    expect(await (await call(HELLO + bytes(message))).readToEnd()).toBe(`200\n${bytes(complaint)}`);
  }
  await call(`HAProxyS 2.0\r\na\r\nb 1 1\r\n${DEFINITION}${bytes('0a80 07 00000001 016b 07')}`);
  await expectEntries(proxy, 'mesh/t', ['k gpc0=7']);
});

test('an idle connection carries heartbeats, and a silent peer is dropped and called again', async () => {
  const { proxy, origin, wire } = await meet((config) => startProxy('engine', config));
  expect(await wire.send(HEARTBEAT).readToEnd()).toBe(HEARTBEAT);
  expect(await proxy.logs()).toEqual(['Peer mesh/b: it has been silent for 5 seconds, so the connection is closed.']);
  // A peer that refuses the version is offered the older one.
  (await origin.accept()).send('502\n');
  expect(await (await origin.accept()).readUntil('\n')).toBe('HAProxyS 2.0\n');
  await expect
    .poll(() => proxy.command('show peers'), PATIENT)
    .toMatch(/last_status=HSHK.*\n.* tx_hbt=1 rx_hbt=1 no_hbt=1 /);
});
