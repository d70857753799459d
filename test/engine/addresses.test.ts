import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findProgram, scratchFolder } from '../support/programs.ts';
import { driverScenario, scenario, startProxy } from '../support/proxy.ts';
import { dial, get, rawOrigin } from '../support/wire.ts';

driverScenario('it listens on an inherited descriptor and on Unix sockets, and logs over TCP', async (start) => {
  // Node keeps accepting on a socket that it has handed down, so this one is closed once the proxy has its copy.
  const inherited = createServer().listen(0, '127.0.0.1');
  await once(inherited, 'listening');
  const { port } = inherited.address();
  const syslog = await rawOrigin();
  const path = join(scratchFolder(), 'web.sock');
  await start(
    `frontend web
  bind fd@3
  bind unix@${path}
  log tcp@${syslog.address} format short local0
  option httplog clf
  capture request header host len 9
  http-request return status 204`,
    { descriptors: [inherited._handle.fd] },
  );
  inherited.close();
  const lines: string[] = [];
  for (const address of [port, path]) await (await dial(address)).send(get('/a"b')).readHead();
  const log = await syslog.accept();
  while (lines.length < 2) lines.push(await log.readUntil('\n'));
  expect(lines[0]).toMatch(
    /^<6>127\.0\.0\.1 - - \[.{26}\] "GET \/a#22b HTTP\/1\.1" 204 \d+ "" "" \d+ \d{3} "web" "web" "<NOSRV>" \d+ -1 -1 -1 \d+ LR-- 1 1 0 0 0 0 0 "" "" "a" \n$/,
  );
  expect(lines[1]).toMatch(/^<6>unix - - /);
});

test('the node driver refuses to listen more widely than the config says', async () => {
  await expect(startProxy('engine/node', 'frontend web\n bind @1 interface lo')).rejects.toThrow(
    "'interface' needs one of the native drivers",
  );
});

describe.runIf(process.env.CI || findProgram('socat'))('with socat as the syslog daemon', () => {
  scenario('it logs to a Unix datagram socket that comes late, and is made anew', async (start) => {
    const path = join(scratchFolder(), 'log');
    const proxy = await start(`
frontend web\n bind @1\n log ${path} local3\n log-format %HP\n http-request return status 204`);
    const client = await dial(proxy.port);
    await client.send(get('/lost')).readHead();
    for (const target of ['/first', '/second']) {
      const daemon = spawn('socat', ['-u', `UNIX-RECV:${path},unlink-close`, '-']);
      onTestFinished(() => void daemon.kill());
      await expect.poll(() => existsSync(path)).toBe(true);
      await client.send(get(target)).readHead();
      const [datagram] = await once(daemon.stdout, 'data');
      expect(`${datagram}`).toMatch(new RegExp(`^<158>\\w{3} [ \\d]\\d [\\d:]{8} haproxy\\[\\d+\\]: ${target}\\n$`));
      daemon.kill();
      await once(daemon, 'exit');
    }
  });
});

describe.runIf(process.getuid?.() === 0)('as root', () => {
  scenario("usesrc connects from the client's address, or from a header's", async (start) => {
    const origin = await rawOrigin();
    const { ports } = await start(`
listen client\n bind @1\n source 0.0.0.0 usesrc clientip\n server s ${origin.address}
listen header\n bind @2\n server s ${origin.address} source 0.0.0.0 usesrc hdr_ip(x-client,-1)`);
    (await dial(ports[1], { localAddress: '127.0.0.9' })).send(get());
    expect((await origin.accept()).socket.remoteAddress).toBe('127.0.0.9');
    (await dial(ports[2])).send(get('/', 'X-Client: 127.0.0.5, 127.0.0.6\r\n'));
    expect((await origin.accept()).socket.remoteAddress).toBe('127.0.0.6');
  });
});
