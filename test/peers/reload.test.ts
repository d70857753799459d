import { expect, vi } from 'vitest';
import { driverScenario, type Proxy } from '../support/proxy.ts';
import { expectEntries, freeAddress, mesh, PATIENT, pairScenario, startPeer, timeLeftOf } from './support.ts';

vi.setConfig({ testTimeout: 90_000 });

const TABLE = 't type ip size 1k expire 10m store gpc0,http_req_rate(1h)';
const ENTRY = '10.0.0.1 gpc0=7 http_req_rate(3600000)=3';

const fill = (proxy: Proxy) => proxy.command('set table mesh/t key 10.0.0.1 data.gpc0 7 data.http_req_rate 3');
const workerOf = async (proxy: Proxy) => /\nPid: (\d+)/.exec(await proxy.command('show info').catch(() => ''))?.[1];

driverScenario('a reload passes the tables to the new worker', async (start) => {
  const config = `peers mesh\n peer here ${await freeAddress()}\n table ${TABLE}\nfrontend web\n bind @1`;
  const proxy = await start(config, { args: ['-W', '-L', 'here'] });
  await expect.poll(() => proxy.output.stderr, PATIENT).toContain('Loading success.');
  await fill(proxy);
  const [old, timeLeft] = [await workerOf(proxy), await timeLeftOf(proxy, 'mesh/t', '10.0.0.1')];
  proxy.child.kill('SIGUSR2');
  await expect.poll(() => proxy.output.stderr, { timeout: 60_000 }).toContain(`Former worker (${old}) exited with code 0`);
  expect(await workerOf(proxy)).not.toBe(old);
  await expectEntries(proxy, 'mesh/t', [ENTRY]);
  expect(await timeLeftOf(proxy, 'mesh/t', '10.0.0.1')).toBeLessThan(timeLeft);
});

pairScenario('with -sf, the old process teaches the new one and ends', async (one, two) => {
  const config = await mesh(TABLE);
  const old = await startPeer(one, 'a', config);
  await fill(old);
  const next = await startPeer(two, 'a', config, { args: ['-sf', `${old.child.pid}`] });
  await expectEntries(next, 'mesh/t', [ENTRY]);
  expect(await old.exited).toEqual([0, null]);
});
