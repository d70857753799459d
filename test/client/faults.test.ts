import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haproxyctl, scratchFolder } from '../support/programs.ts';
import { rawOrigin } from '../support/wire.ts';
import { clientFor, mockSocket } from './support.ts';

const HALF = '# table: web, type: ip, size:9, used:2\n0x1: key=192.0.2.1 use=0 exp=0 gpc0=1\n';

test('half a reply is an error, and never whole JSON', async () => {
  const { path } = await mockSocket((_, socket) => socket.end(HALF));
  const { status, stdout, stderr } = await haproxyctl(['-s', path, 'show', 'table', 'web', '--json']);
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: `error: ${path} closed the connection half way through its reply\n`,
  });
  expect(() => JSON.parse(stdout)).toThrow();
});

test('a reply that stalls times out, and can be interrupted', async () => {
  const { path } = await mockSocket((_, socket) => socket.write(HALF));
  const client = clientFor(path);
  await client.connect();
  await expect(client.tableEntries('web', [], { timeout: 50 })).rejects.toMatchObject({
    failure: 'timeout',
    outcomeUnknown: false,
  });
  await expect(client.send('show table web', { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('a write that gets no answer is not repeated', async () => {
  const { path, received } = await mockSocket((_, socket) => socket.destroy());
  await expect(clientFor(path).send('add map m k v')).rejects.toMatchObject({
    outcomeUnknown: true,
    message: expect.stringContaining('may or may not'),
  });
  expect(received).toEqual(['add map m k v']);
});

test('a connection that was dropped while idle is replaced before a write', async () => {
  const { path, received, sockets } = await mockSocket((_, socket) => socket.write('\n> '));
  const client = clientFor(path);
  await client.connect();
  await new Promise((resolve) => sockets[0].end().on('close', resolve));
  await client.send('add map m k v');
  expect({ received, connections: sockets.length }).toEqual({ received: ['add map m k v'], connections: 2 });
});

test('wait keeps the sending side open and quiet, beyond the timeout', async () => {
  const { path } = await mockSocket((line, socket) => {
    const timer = setTimeout(
      () => socket.write(line.includes('srv') ? '[3]: Wait delay expired.\n\n> ' : '[6]: Done.\n\n> '),
      150,
    );
    const interrupt = () => clearTimeout(timer);
    socket.once('data', interrupt).once('end', interrupt);
  });
  const client = clientFor(path);
  await client.connect();
  expect(await client.send('wait 20s', { timeout: 20 })).toBe('Done.\n');
  await expect(client.send('wait 20s srv-removable app/web1')).rejects.toThrow('Wait delay expired.');
});

test.each([
  ['Success=1\n--\n[NOTICE]   (1) : Loading success.\n\n', 0, 'reloaded'],
  ['Success=0\n--\n[ALERT]    (1) : config : parsing [h.cfg:3] : unknown keyword\n\n', 1, 'h.cfg:3'],
])("from 2.8, a reload's own answer decides: %j", async (reply, status, text) => {
  const processes =
    '#<PID>  <type>  <reloads>  <uptime>  <version>\n1  master  0 [failed: 0]  0d00h00m03s  3.4.0\n# workers\n2  worker  0  0d00h00m03s  3.4.0\n\nmaster> ';
  const { path } = await mockSocket(
    (line, socket) => (line === 'reload' ? socket.end(reply) : socket.write(processes)),
    { prompt: 'master> ' },
  );
  const result = await haproxyctl(['reload', '-s', path]);
  expect(result.status).toBe(status);
  expect(result.stdout + result.stderr).toContain(text);
});

test("from 3.2, a printed name is sent as the array's element", async () => {
  const { path, received } = await mockSocket((line, socket) =>
    socket.write(line.includes('data.gpc1') ? '[3]: Data type not stored in this table\n\n> ' : '\n> '),
  );
  await clientFor(path).send('set table t key k data.gpc1 4');
  expect(received.at(-1)).toBe('set table t key k data.gpc[1] 4');
});

test('a missing socket, and a port that is something else, say so', async () => {
  const missing = await haproxyctl(['show', 'info', '-s', join(scratchFolder(), 'none.sock')]);
  expect(missing).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/none\.sock: no such file.*\n.*stats socket/),
  });
  const web = await rawOrigin();
  const attempt = clientFor(web.address).info();
  (await web.accept()).send('HTTP/1.1 400 Bad request\r\n\r\n');
  await expect(attempt).rejects.toThrow("is not a stats socket: it answered 'HTTP/1.1 400 Bad request'");
});
