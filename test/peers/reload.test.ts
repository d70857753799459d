import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { SLOW } from '../process/support.ts';
import { scratchFolder } from '../support/programs.ts';
import { driverScenario, type Proxy } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import { expectEntries, freeAddress, pairScenario, startPeer, teachNothing, timeLeftOf } from './support.ts';

const ENTRY = '10.0.0.1 gpc0=7 http_req_rate(3600000)=3';

/** HAProxy teaches its successor only once it has finished learning, which the scripted peer `b` lets it do at once. */
async function startFilled(start: (config: string) => Promise<Proxy>) {
  const remote = await rawOrigin();
  const config = `peers mesh
      peer a ${await freeAddress()}
      peer b ${remote.address}
      table t type ip size 1k expire 10m store gpc0,http_req_rate(1h)
    frontend web
      bind @1`;
  const starting = start(config);
  await teachNothing(await remote.accept());
  const proxy = await starting;
  await proxy.command('set table mesh/t key 10.0.0.1 data.gpc0 7 data.http_req_rate 3');
  return { proxy, config, remote };
}

driverScenario('a reload passes the tables to the new worker, which then calls the peers', async (start) => {
  const master = join(scratchFolder(), 'master.sock');
  const { proxy, remote } = await startFilled((config) => start(config, { args: ['-W', '-S', master, '-L', 'a'] }));
  const timeLeft = await timeLeftOf(proxy, 'mesh/t', '10.0.0.1');
  // HAProxy's master takes neither commands nor signals while it loads.
  await expect.poll(() => proxy.output.stderr, SLOW).toContain('Loading success.');
  const listing = await (await vi.waitFor(() => dial(master), SLOW)).send('show proc\n').readUntil('# programs');
  const old = /^# workers\n(\d+)/m.exec(listing)?.[1];
  proxy.child.kill('SIGUSR2');
  await expect.poll(() => proxy.output.stderr, SLOW).toContain(`Former worker (${old}) exited with code 0`);
  await expectEntries(proxy, 'mesh/t', [ENTRY]);
  expect(await timeLeftOf(proxy, 'mesh/t', '10.0.0.1')).toBeLessThan(timeLeft);
  const next = /\nPid: (\d+)/.exec(await proxy.command('show info'))?.[1];
  const hellos = () => remote.wires.map(({ unread }) => unread);
  await expect.poll(hellos, SLOW).toContain(`HAProxyS 2.1\nb\na ${next} 1\n`);
});

pairScenario('with -sf, the old process teaches the new one and ends', async (one, two) => {
  const { proxy: old, config } = await startFilled((text) => startPeer(one, 'a', text));
  const next = await startPeer(two, 'a', config, { args: ['-sf', `${old.child.pid}`] });
  await expectEntries(next, 'mesh/t', [ENTRY]);
  expect(await old.exited).toEqual([0, null]);
  if (two === 'haproxy') return;
  // With nobody to teach, it ends all the same.
  await next.stop('SIGUSR1');
  expect(next.child.exitCode).toBe(0);
});
