import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { haproxyctl, scratchFolder, testWith } from '../support/programs.ts';
import { driverScenario, type Proxy, type ProxyOptions, scenario, startProxy } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import { accepts, adoptDaemon, ask, DEFAULTS, isRunning, runProxy, SLOW } from './support.ts';

type Start = (config: string, options?: ProxyOptions) => Promise<Proxy>;

async function startMaster(start: Start, config: string, options: ProxyOptions = {}) {
  const socket = join(scratchFolder(), 'master.sock');
  const proxy = await start(config, { ...options, args: ['-W', '-S', `${socket},mode,600`, ...(options.args ?? [])] });
  await expect.poll(() => proxy.output.stderr).toContain('Loading success.');
  const master = (lines: string) => ask(socket, lines);
  const worker = async () => Number(/^# workers\n(\d+)/m.exec(await master('show proc'))?.[1]);
  const reload = async () => {
    // HAProxy's master ignores signals until it answers.
    await master('show proc');
    const loads = () => proxy.output.stderr.match(/Loading (success|failure)/g)?.length ?? 0;
    const before = loads();
    proxy.child.kill('SIGUSR2');
    await expect.poll(loads, SLOW).toBe(before + 1);
  };
  return { ...proxy, masterSocket: socket, master, worker, reload };
}

scenario('the master socket lists the processes, and passes commands on', async (start) => {
  const config = 'frontend web\n bind @1\n http-request return status 200 hdr x %[str(k),map(a.map)]';
  const proxy = await startMaster(start, config, { files: { 'a.map': '' }, args: ['-p', 'pid'] });
  const { master, masterSocket, child } = proxy;
  const worker = await proxy.worker();
  expect(statSync(masterSocket).mode & 0o777).toBe(0o600);
  expect(readFileSync(join(proxy.folder, 'pid'), 'latin1')).toBe(`${child.pid}\n`);
  expect((await master('show proc')).replace(/0d00h00m\d\ds {5}2\.6\.12.*/g, '…')).toBe(
    `#<PID>          <type>          <reloads>       <uptime>        <version>      
${`${child.pid}`.padEnd(16)}master          0 [failed: 0]   …
# workers
${`${worker}`.padEnd(16)}worker          0               …
# programs

`,
  );
  expect(await master(`@!${worker} show info`)).toContain(`\nPid: ${worker}\n`);
  expect(await master('@2 show info')).toBe("Can't find the target PID matching the prefix '@2'\n");
  expect(await master('show info')).toMatch(/^Unknown command/);
  expect(await master('user; @1 show cli level;reload')).toBe('user\n\nPermission denied\n\n');
  expect(await master('prompt\n@1\nshow cli level\nadd map a.map <<\nk a b\n\n@\nquit')).toBe(
    `master> ${worker}> admin\n\n${worker}> + + \n${worker}> master> master> `,
  );
  expect((await request(proxy.port)).headers.x).toBe('a b');
  expect((await haproxyctl(['-s', masterSocket, 'set', 'map', 'a.map', 'k', 'c; d'])).status).toBe(0);
  expect((await request(proxy.port)).headers.x).toBe('c; d');

  await proxy.stop();
  expect(await proxy.exited).toEqual([0, null]);
  expect(isRunning(worker)).toBe(false);
});

scenario('a reload lets streams finish, and a bad config leaves the old worker serving', async (start, target) => {
  const origin = await rawOrigin();
  const proxy = await startMaster(
    start,
    `listen slow\n bind @2\n mode tcp\n timeout tunnel 5m\n server s ${origin.address}\nfrontend web\n bind @1\n http-request return status 201`,
  );
  const client = (await dial(proxy.ports[2])).send('x');
  const server = await origin.accept();
  const first = await proxy.worker();
  const good = readFileSync(proxy.configFile, 'latin1');

  appendFileSync(proxy.configFile, ' nonsense\n');
  expect(await haproxyctl(['reload', '-s', proxy.masterSocket])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(target === 'engine' ? "unknown keyword 'nonsense'" : "HAProxy's log says why"),
  });
  await expect.poll(() => proxy.output.stderr).toMatch(/unknown keyword 'nonsense'.*Loading failure!/s);
  expect(await proxy.master('show proc')).toContain('master          1 [failed: 1]');
  expect((await request(proxy.port)).status).toBe(201);

  writeFileSync(
    proxy.configFile,
    `${good
      .replace('status 201', 'status 202')
      .replace(/ bind .*\n mode tcp/, ' mode tcp')
      .replace('listen slow', 'backend slow')}global\n mworker-max-reloads 2\n`,
  );
  expect(await haproxyctl(['reload', '-s', proxy.masterSocket])).toMatchObject({ status: 0 });
  await expect.poll(async () => (await request(proxy.port)).status).toBe(202);
  await expect.poll(() => accepts(proxy.ports[2])).toBe(false);
  expect(await proxy.master('show proc')).toMatch(
    new RegExp(`2 \\[failed: 0\\].*# old workers\n${first} +worker +2 `, 's'),
  );
  expect(await proxy.master(`@!${first} show info`)).toContain('\nStopping: 1\n');
  server.send('late');
  expect(await client.read(4)).toBe('late');

  await proxy.reload();
  await client.readToEnd();
  await expect.poll(() => proxy.output.stderr).toContain(`Former worker (${first}) exited with code 143 (Terminated)`);
  await proxy.master('show proc');
  await proxy.stop('SIGUSR1');
  expect(await proxy.exited).toEqual([0, null]);
});

driverScenario('five reloads under load lose no request', async (start) => {
  const origin = await httpOrigin();
  const proxy = await startMaster(start, `listen web\n bind @1\n server s ${origin.address}\nglobal\n noreuseport`);
  const outcomes = new Set<unknown>();
  let loading = true;
  const clients = Array.from({ length: 3 }, async () => {
    while (loading) outcomes.add(await request(proxy.port).then(({ status }) => status, String));
  });
  const workers = new Set([await proxy.worker()]);
  for (let count = 0; count < 5; count++) {
    await proxy.reload();
    workers.add(await proxy.worker());
  }
  loading = false;
  await Promise.all(clients);
  expect([...outcomes]).toEqual([200]);
  expect(workers.size).toBe(6);
  await expect.poll(() => proxy.master('show proc')).not.toContain('old workers');
});

scenario('the master leaves with the status of a worker that has died', async (start) => {
  const proxy = await startMaster(start, 'frontend web\n bind @1');
  const worker = await proxy.worker();
  process.kill(worker, 'SIGKILL');
  expect(await proxy.exited).toEqual([137, null]);
  await expect.poll(() => proxy.output.stderr).toContain(`Current worker (${worker}) exited with code 137 (Killed)`);
});

scenario(
  "'master-worker' and 'daemon' run a master in the background, whose worker ends with it",
  async (_, target) => {
    const port = await freePort();
    const folder = scratchFolder({
      'a.cfg': `global\n master-worker\n daemon\n${DEFAULTS}frontend web\n bind 127.0.0.1:${port}\n`,
    });
    expect((await runProxy(target, ['-f', 'a.cfg', '-p', 'pid'], folder)).status).toBe(0);
    await expect.poll(() => readFileSync(join(folder, 'pid'), 'latin1')).toMatch(/^\d+\n$/);
    const master = adoptDaemon(join(folder, 'pid'));
    expect((await request(port)).status).toBe(503);
    process.kill(master, 'SIGKILL');
    await expect.poll(() => accepts(port)).toBe(false);
  },
);

for (const target of ['haproxy', 'engine'] as const) {
  testWith('socat', 'haproxy')(`-Ws tells systemd how it stands [${target}]`, async () => {
    const path = join(scratchFolder(), 'notify');
    const systemd = spawn('socat', ['-u', `unix-recv:${path}`, '-']);
    onTestFinished(() => void systemd.kill());
    let heard = '';
    systemd.stdout.on('data', (bytes) => {
      heard += bytes;
    });
    await expect.poll(() => existsSync(path)).toBe(true);
    const proxy = await startProxy(target, 'frontend web\n bind @1', { args: ['-Ws'], env: { NOTIFY_SOCKET: path } });
    await expect.poll(() => heard).toContain(`READY=1\nMAINPID=${proxy.child.pid}`);
    proxy.child.kill('SIGUSR2');
    await expect.poll(() => heard, SLOW).toMatch(/MAINPID=\d+.*RELOADING=1.*READY=1/s);
  });
}
