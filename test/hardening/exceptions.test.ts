import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readConfig } from '../../packages/engine/dist/config/reader.js';
import { blockUsage } from '../../packages/engine/dist/io/blocks.js';
import { launch } from '../../packages/engine/dist/process/engine.js';
import { Outcome } from '../../packages/engine/dist/state/stages.js';
import { freePort } from '../support/ports.ts';
import { scratchFolder } from '../support/programs.ts';
import { DRIVERS } from '../support/proxy.ts';
import { dial, get, ok, rawOrigin } from '../support/wire.ts';
import { TABLE, TRACK } from './support.ts';

/** An engine with bugs in it: a request for `/STAGE` throws at that stage, and so does the client 127.0.0.2. */
async function startBuggyEngine(driver: string, server: string) {
  const port = await freePort();
  const config = `defaults\n mode http\n timeout connect 20s\n timeout client 20s\n timeout server 20s\n${TABLE}
frontend web\n bind 127.0.0.1:${port}\n ${TRACK}\n default_backend app
backend app\n http-reuse always\n server s ${server} maxconn 1\n`;
  const folder = scratchFolder({ 'haproxy.cfg': config });
  const { engine } = await launch(readConfig([join(folder, 'haproxy.cfg')]), { driver });
  onTestFinished(() => engine.stop());
  const { runtime } = engine;
  const app = runtime.findBackend('app');
  const ends: string[] = [];
  const bug = (isDue: boolean) => {
    if (isDue) throw new Error('a bug');
    return Outcome.Next;
  };
  app.stages.end.push(({ request, termination }) => ends.push(`${request.head.target} ${termination}`));
  for (const stage of ['requestRules', 'send', 'responseRules', 'end']) {
    app.stages[stage].push(({ request }) => bug(request.head.target === `/${stage}`));
  }
  runtime.findFrontend('web').listeners[0].steps.push(({ source }) => bug(`${source.ip}` === '127.0.0.2'));
  return { port, runtime, app, ends };
}

test.each(DRIVERS)('an exception ends its own stream and no other [%s]', async (driver) => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => stderr.mockRestore());
  const origin = await rawOrigin();
  const { port, runtime, app, ends } = await startBuggyEngine(driver, origin.address);
  const send = async (text: string) => (await dial(port)).send(text);
  const queued = (count: number) => expect.poll(() => app.backend.queue.length).toBe(count);

  // It throws while the server's connection, which has just answered the request before it, is being read.
  const pipeliner = await send(get('/first') + get('/requestRules'));
  let server = await origin.accept();
  await server.readHead();
  const next = await send(get('/end'));
  await queued(1);
  server.send(ok());
  await pipeliner.readToEnd();
  expect(await server.readHead()).toContain('/end');

  // This one throws when it is given the slot, by a stream that then throws as it is logged.
  const waiter = await send(get('/send'));
  await queued(1);
  server.send(ok());
  expect(await waiter.readToEnd()).toBe('');
  await next.readUntil('ok');

  next.send(get('/responseRules'));
  server = await origin.accept();
  await server.readHead();
  server.send(ok());
  expect(await next.readToEnd()).toBe('');
  expect(await (await dial(port, { localAddress: '127.0.0.2' })).readToEnd()).toBe('');

  expect(ends).toEqual(['/first --', '/requestRules IR', '/send IH', '/end --', '/responseRules IH']);
  expect(stderr.mock.calls.filter(([text]) => `${text}`.includes('internal error'))).toHaveLength(5);
  const held = () => [
    runtime.sessions.size,
    runtime.streams.size,
    runtime.heads.used,
    ...[runtime.counters, app.backendCounters, app.servers[0].counters].map(({ current }) => current.value),
    blockUsage().filter(({ used }) => used > 0).length,
  ];
  await expect.poll(held).toEqual([0, 0, 0, 0, 0, 0, 0]);
});
