import { expect, test } from 'vitest';
import { freePort } from '../support/ports.ts';
import { testWith } from '../support/programs.ts';
import { type Proxy, type ProxyOptions, startProxy, type Target } from '../support/proxy.ts';
import type { Wire } from '../support/wire.ts';

/** Long enough for a peer that dials again after 5 seconds, on a loaded machine. */
export const PATIENT = { timeout: 15_000, interval: 25 };

export const freeAddress = async () => `127.0.0.1:${await freePort()}`;

/** The section `mesh`, of the peers `a` and `b`. */
export async function mesh(...tables: string[]) {
  return `peers mesh
    peer a ${await freeAddress()}
    peer b ${await freeAddress()}
    ${tables.map((table) => `table ${table}`).join('\n')}\n`;
}

export function startPeer(target: Target, name: string, config: string, options?: ProxyOptions) {
  return startProxy(target, `global\n  localpeer ${name}\n${config}`, options);
}

/** A table's entries as `show table` prints them, without what differs from run to run. */
export async function entriesOf(proxy: Proxy, table: string) {
  const dump = await proxy.command(`show table ${table}`);
  return [...dump.matchAll(/key=(.*) use=\d+ exp=\d+ ?(.*)/g)].map(([, key, data]) => `${key} ${data}`.trim());
}

export function expectEntries(proxy: Proxy, table: string, entries: string[]) {
  return expect.poll(() => entriesOf(proxy, table), PATIENT).toEqual(entries);
}

/** Until then a lesson can cross a change, and leave the older value on both sides. */
export function expectLearnt(proxy: Proxy) {
  const flags = async () => Number(/ flags=(0x\w+)/.exec(await proxy.command('show peers'))?.[1]);
  return expect.poll(async () => (await flags()) & 0x3, PATIENT).toBe(0x3);
}

export async function timeLeftOf(proxy: Proxy, table: string, key: string) {
  return Number(/exp=(\d+)/.exec(await proxy.command(`show table ${table} key ${key}`))?.[1]);
}

/** Latin-1 text from hexadecimal digits, with any spaces between. */
export const bytes = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex').toString('latin1');

export const [REQUEST, FINISHED, CONFIRMED, HEARTBEAT] = ['0000', '0001', '0003', '0004'].map(bytes);

/** Answers a new process's call as a peer that is up to date and has no entries. Gives its hello. */
export async function teachNothing(wire: Wire) {
  const hello = await wire.readUntil(' 1\n');
  expect(await wire.send('200\n').read(2)).toBe(REQUEST);
  expect(await wire.send(FINISHED).read(2)).toBe(CONFIRMED);
  return hello;
}

/** A test between two proxies, in each pairing. That of two real HAProxies shows that the expected values are right. */
export function pairScenario(name: string, body: (first: Target, second: Target) => Promise<void>) {
  const targets: Target[] = ['haproxy', 'engine'];
  for (const [first, second] of targets.flatMap((one) => targets.map((other) => [one, other]))) {
    const define = [first, second].includes('haproxy') ? testWith('haproxy') : test;
    define(`${name} [${first}, ${second}]`, () => body(first, second));
  }
}
