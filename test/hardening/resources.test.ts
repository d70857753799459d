import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { httpOrigin } from '../support/http.ts';
import { driverScenario, type Proxy, scenario } from '../support/proxy.ts';
import { dial, get, rawOrigin, type Wire } from '../support/wire.ts';
import { TABLE, TRACK, watchForLeaks } from './support.ts';

function cpuMilliseconds({ child }: Proxy) {
  const [user, system] = readFileSync(`/proc/${child.pid}/task/${child.pid}/stat`, 'latin1')
    .split(') ')[1]
    .split(' ')
    .slice(11, 13);
  return 10 * (Number(user) + Number(system));
}

driverScenario('out of descriptors, a listener neither spins nor stays stopped', async (start, target) => {
  const origin = await httpOrigin('ok');
  const proxy = await start(`${TABLE}
listen web
  bind @1
  log-format "%HP %ST %ts"
  ${TRACK}
  option http-server-close
  retries 0
  timeout tarpit 600ms
  http-request tarpit if { path /wait }
  http-request return status 204 if { path /here }
  server s ${origin.address}`);
  const expectNoLeaks = await watchForLeaks(proxy, target);
  const early = await dial(proxy.port);
  await early.send(get('/here')).readHead();

  const free = (below: number) => {
    const open = readdirSync(`/proc/${proxy.child.pid}/fd`).map(Number);
    return Array.from({ length: below }, (_, fd) => fd).filter((fd) => !open.includes(fd));
  };
  const limit = free(200)[4];
  execFileSync('prlimit', [`--pid=${proxy.child.pid}`, `--nofile=${limit}:`]);
  const crowd: Wire[] = [];
  while (crowd.length < 25) crowd.push((await dial(proxy.port)).send(get('/here')));
  await expect.poll(() => free(limit)).toEqual([]);

  expect(await early.send(get('/far')).readUntil('</html>\n')).toContain(' 503 ');
  // The manual promises R for this, but 2.6.12 blames the server.
  await expect.poll(() => proxy.logs()).toContain(target === 'haproxy' ? '/far 503 SC' : '/far 503 RC');
  if (target !== 'engine/node') expect(proxy.output.stdout).toContain('Proxy web reached process FD limit');
  const before = cpuMilliseconds(proxy);
  await early.send(get('/wait')).readHead();
  expect(cpuMilliseconds(proxy) - before).toBeLessThan(200);
  early.close();

  // Node accepts and closes those that it has no room for. Elsewhere they wait their turn.
  for (const client of crowd) {
    if (target !== 'engine/node') expect(await client.readHead()).toContain(' 204 ');
    client.close();
  }
  await expect.poll(() => free(limit).length).toBeGreaterThan(3);
  const late = await dial(proxy.port);
  await late.send(get('/far')).readUntil('ok');
  late.close();
  await expectNoLeaks();
});

scenario('log targets that block lose lines, and hold no request up', async (start, target) => {
  const syslog = await rawOrigin();
  const proxy = await start(
    `global\n tune.http.logurilen 15000
frontend web
  bind @1
  no log
  log stdout len 16000 format raw local0
  log fd@3 len 16000 format raw local0
  log tcp@${syslog.address} len 16000 format raw local0
  log-format %HU
  http-request return status 204`,
    { descriptors: ['pipe'] },
  );
  const stalled = [proxy.child.stdout, (await syslog.accept()).socket];
  for (const reader of stalled) reader.pause();
  const client = await dial(proxy.port);
  for (let count = 0; count < 500; count++) await client.send(get(`/${'x'.repeat(12_000)}`)).readHead();
  expect(await proxy.command('show info')).toMatch(/^DroppedLogs: [1-9]/m);

  for (const reader of stalled) reader.resume();
  const logsAgain = async () => {
    await client.send(get('/again')).readHead();
    return [proxy.output.stdout, syslog.wires[syslog.wires.length - 1].unread].every((log) => log.includes('/again\n'));
  };
  await expect.poll(logsAgain).toBe(true);
  // HAProxy drops the rest of a line that a pipe has taken in part.
  if (target !== 'haproxy')
    expect(new Set((await proxy.logs()).map(({ length }) => length))).toEqual(new Set([12_001, 6]));
});
