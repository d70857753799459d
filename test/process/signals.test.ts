import { readFileSync, readlinkSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { request } from '../support/http.ts';
import { freePort } from '../support/ports.ts';
import { scratchFolder } from '../support/programs.ts';
import { driverScenario, scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import { accepts, adoptDaemon, DEFAULTS, isRunning, runProxy } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nhost: a\r\n\r\n';
const answering = (text: string) => `http-request return status 200 content-type text/plain string ${text}`;

driverScenario('SIGUSR1 closes the listeners, lets a stream finish, and exits with 0', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`listen web\n bind @1\n server s ${origin.address}`);
  const client = (await dial(proxy.port)).send(GET);
  const server = await origin.accept();
  proxy.child.kill('SIGUSR1');
  await expect.poll(() => proxy.output.stderr).toContain('Proxy web stopped (cumulated conns: FE: 1, BE: 1).');
  await expect.poll(() => accepts(proxy.port)).toBe(false);
  proxy.child.kill('SIGUSR1');
  server.send('HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nok');
  expect(await client.readToEnd()).toMatch(/^HTTP\/1.1 200.*\r\n\r\nok$/s);
  client.close();
  expect(await proxy.exited).toEqual([0, null]);
});

scenario('grace keeps accepting with `stopping` set, and hard-stop-after ends what is left', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(`listen tunnel
      bind @2
      mode tcp
      server s ${origin.address}
    frontend probe
      bind @1
      http-request return status 503 if { stopping }
      ${answering('up')}
    global
      grace 1500ms
      hard-stop-after 1800ms`);
  const client = (await dial(proxy.ports[2])).send('x');
  await origin.accept();
  proxy.child.kill('SIGUSR1');
  await expect.poll(async () => (await request(proxy.port)).status).toBe(503);
  await client.readToEnd();
  expect(await proxy.exited).toEqual([0, null]);
  await expect
    .poll(() => proxy.output.stderr)
    .toContain('Proxy tunnel hard-stopped (1 remaining conns will be closed).');
});

scenario('SIGTTOU pauses, SIGTTIN resumes, SIGHUP reports, and SIGTERM kills', async (start) => {
  const proxy = await start(`frontend web\n bind @1\n ${answering('up')}\nbackend app\n server s 127.0.0.1:1`);
  const signal = async (name: NodeJS.Signals, message: string) => {
    proxy.child.kill(name);
    await expect.poll(() => proxy.output.stderr).toContain(message);
  };
  await signal('SIGTTOU', 'Paused frontend web.');
  expect(await accepts(proxy.port)).toBe(false);
  await signal('SIGTTIN', 'Resumed frontend web.');
  proxy.child.kill('SIGUSR2');
  await signal('SIGHUP', 'SIGHUP: Server app/s is UP. Conn: 0 act, 0 pend, 0 tot.');
  await expect
    .poll(() => proxy.output.stderr)
    .toContain('Proxy app has 1 active servers and 0 backup servers available.');
  expect((await request(proxy.port)).body).toBe('up');
  await proxy.stop();
  expect(await proxy.exited).toEqual([null, 'SIGTERM']);
});

scenario('a daemon is replaced with -x and -sf, and with -st after a pause', async (_, target) => {
  const folder = scratchFolder();
  const port = await freePort();
  const socket = join(folder, 'admin.sock');
  const startDaemon = async (name: string, ...args: string[]) => {
    const global = `global\n daemon\n noreuseport\n pidfile pid\n stats socket ${socket} expose-fd listeners\n`;
    writeFileSync(
      join(folder, 'a.cfg'),
      `${global}${DEFAULTS}frontend web\n bind 127.0.0.1:${port}\n ${answering(name)}\n`,
    );
    expect(await runProxy(target, ['-f', 'a.cfg', ...args], folder)).toMatchObject({ status: 0 });
    return adoptDaemon(join(folder, 'pid'));
  };
  const first = await startDaemon('one', '-sf');
  expect((await request(port)).body).toBe('one');
  // Without SO_REUSEPORT or a pause, only the handed-over socket lets two processes listen at once.
  const second = await startDaemon('two', '-x', socket);
  const third = await startDaemon('three', '-x', socket, '-sf', `${first}`, `${second}`);
  await expect.poll(() => isRunning(first) || isRunning(second)).toBe(false);
  expect((await request(port)).body).toBe('three');
  await startDaemon('four', '-st', `${third}`);
  await expect.poll(() => isRunning(third)).toBe(false);
  expect((await request(port)).body).toBe('four');
});

if (process.getuid?.() === 0) {
  scenario('root gives up its rights once the sockets are bound', async (start, target) => {
    const jail = realpathSync(scratchFolder());
    const proxy = await start(`frontend web
        bind @1
        ${answering('jailed')}
      global
        nbthread 2
        chroot ${jail}
        user nobody
        gid 4242
        ulimit-n 2000`);
    const about = `/proc/${proxy.child.pid}`;
    expect((await request(proxy.port)).body).toBe('jailed');
    expect(readFileSync(`${about}/status`, 'latin1')).toMatch(/^Uid:(\t65534){4}\nGid:(\t4242){4}\n/m);
    // HAProxy only ever raises the limit.
    if (target === 'engine') expect(readFileSync(`${about}/limits`, 'latin1')).toMatch(/^Max open files +2000 /m);
    expect(readlinkSync(`${about}/root`)).toBe(jail);
    await proxy.stop('SIGUSR1');
    expect(await proxy.exited).toEqual([0, null]);
  });
}
