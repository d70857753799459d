import { readdirSync, readlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { stat } from '../stats/support.ts';
import type { Proxy, Target } from '../support/proxy.ts';

/** A section whose table every listener can track its clients in, with TRACK. */
export const TABLE = 'backend clients\n stick-table type ip size 10 store conn_cur';
export const TRACK = 'tcp-request content track-sc0 src table clients';

function socketCount({ child }: Proxy) {
  const folder = `/proc/${child.pid}/fd`;
  const isSocket = (fd: string) => {
    try {
      return readlinkSync(`${folder}/${fd}`).startsWith('socket:');
    } catch {
      return false;
    }
  };
  return readdirSync(folder).filter(isSocket).length;
}

/** All that streams hold while they run. HAProxy's pools also count what its caches keep, so only ours are read. */
async function holdings(proxy: Proxy, target: Target) {
  const rows = Object.entries(await stat(proxy));
  const pools = target === 'haproxy' ? '' : await proxy.command('show pools');
  return {
    slots: rows.filter(([, row]) => Number(row.scur) + Number(row.qcur) > 0).map(([name]) => name),
    references: (await proxy.command('show table clients')).match(/(use|conn_cur)=[1-9]\d*/g),
    buffers: pools.match(/Pool .*, [1-9]\d* used/g)?.map((line) => line.replace(/ : .*, /, ' ')),
  };
}

/** Call it on an idle proxy. What it gives waits until the proxy holds no more than it did then. */
export async function watchForLeaks(proxy: Proxy, target: Target) {
  const idle = await holdings(proxy, target);
  const sockets = socketCount(proxy);
  return async () => {
    await expect.poll(() => holdings(proxy, target)).toEqual({ ...idle, slots: [], references: null });
    await expect.poll(() => socketCount(proxy)).toBeLessThanOrEqual(sockets);
    expect(proxy.output.stderr).not.toContain('ALERT');
  };
}

/** Gives the log's lines one at a time. */
export function logReader(proxy: Proxy) {
  let count = 0;
  return async () => (await proxy.logs(++count))[count - 1];
}
