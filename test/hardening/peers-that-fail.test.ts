import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { stat } from '../stats/support.ts';
import { freePort } from '../support/ports.ts';
import { driverScenario } from '../support/proxy.ts';
import { dial, get, ok, rawOrigin, type Wire } from '../support/wire.ts';
import { logReader, TABLE, TRACK, watchForLeaks } from './support.ts';

/** More than the kernel's buffers take, and of no use to a compressor. */
const BULK = randomBytes(12_000_000);
const ENDLESS = 'HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 999999999\r\n\r\n';
const HALF_UPLOAD = 'PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: 8\r\n\r\nhalf';
const GZIP = 'Accept-Encoding: gzip\r\n';

/** Starts one `listen` for each entry, all in front of one server whose bytes the test writes. */
async function setUp(start, target, listeners: Record<string, string>) {
  const origin = await rawOrigin();
  const names = Object.keys(listeners);
  const sections = names.map((name, index) => {
    const server = listeners[name].includes('server s') ? '' : `server s ${origin.address}`;
    return `listen ${name}\n bind @${index + 1}\n ${TRACK}\n ${listeners[name]}\n ${server}`;
  });
  const proxy = await start(` log-format "%ST %ts %rc"
global\n tune.sndbuf.client 32768\n tune.sndbuf.server 32768
cache pages\n total-max-size 64\n max-object-size 16000000
${TABLE}\n${sections.join('\n')}`);
  const nextLine = logReader(proxy);
  const clients: Wire[] = [];
  const expectNoLeaks = await watchForLeaks(proxy, target);
  return {
    proxy,
    origin,
    async send(name: string, text: string) {
      clients.push(await dial(proxy.ports[names.indexOf(name) + 1]));
      return clients[clients.length - 1].send(text);
    },
    async accept() {
      const server = await origin.accept();
      await server.readHead();
      return server;
    },
    nextLog: async () => (await nextLine()).replace(/ \d$/, ''),
    /** With `stay`, the peers keep their connections, and the proxy has to end them by itself. */
    async finish(stay = false) {
      if (!stay) for (const wire of [...clients, ...origin.wires]) wire.close();
      await expectNoLeaks();
    },
  };
}

const PATHS = {
  plain: '',
  spliced: 'option splice-response\n option splice-request',
  compressed: 'compression algo gzip',
  cached: 'http-request cache-use pages\n http-response cache-store pages',
};

driverScenario('a peer that goes in mid-body is blamed, on every path, and nothing is left', async (start, target) => {
  const { send, accept, nextLog, finish, origin } = await setUp(start, target, PATHS);
  for (const path of Object.keys(PATHS)) {
    for (const leave of ['close', 'reset'] as const) {
      const client = await send(path, get('/cut', GZIP));
      const server = await accept();
      server.send(ok('x'.repeat(90_000), 'Content-Type: text/plain\r\n').slice(0, 60_000));
      await client.readHead();
      server[leave]();
      expect(await client.readToEnd()).not.toMatch(/\r\n0\r\n\r\n$/);
      expect([path, leave, await nextLog()]).toEqual([path, leave, '200 SD']);
    }
    const vanishing = await send(path, get('/', GZIP));
    const server = (await accept()).send(ENDLESS).send(BULK);
    await vanishing.readHead();
    vanishing.reset();
    expect([path, await nextLog()]).toEqual([path, '200 CD']);
    await server.readToEnd();
  }

  const uploader = await send('spliced', HALF_UPLOAD);
  const cutShort = await accept();
  uploader.close();
  expect(await cutShort.readToEnd()).toBe('half');
  expect(cutShort.error?.code).toBe('ECONNRESET');
  expect(await nextLog()).toBe('-1 CD');

  const first = await send('cached', get('/big'));
  (await accept()).send(
    ok(BULK.toString('latin1', 0, 2_000_000), 'Connection: close\r\nCache-Control: max-age=60\r\n'),
  );
  await first.readHead();
  expect(await nextLog()).toBe('200 --');
  const connections = origin.wires.length;
  const second = await send('cached', get('/big'));
  await second.readHead();
  second.reset();
  expect(await nextLog()).toMatch(/^200 (LR|CD|CL)$/);
  expect(origin.wires).toHaveLength(connections);
  await finish();
});

driverScenario(
  'a peer that stops reading is dropped at its timeout, with all that waits for it',
  async (start, target) => {
    const impatient = Object.entries(PATHS).map(([name, lines]) => [name, `${lines}\n timeout client 300ms`]);
    const { send, accept, nextLog, finish, origin } = await setUp(start, target, {
      ...Object.fromEntries(impatient),
      upload: 'timeout server 300ms',
      pipelined: `timeout client 300ms\n no log\n http-request return status 200 content-type text/plain string ${'x'.repeat(900)}`,
    });
    (await send('pipelined', get().repeat(20_000))).socket.pause();
    for (const path of Object.keys(PATHS)) {
      (await send(path, get('/', GZIP))).socket.pause();
      (await accept()).send(ENDLESS).send(BULK);
    }
    for (const _ of Object.keys(PATHS)) expect(await nextLog()).toBe('200 cD');

    const uploader = await send('upload', 'PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: 999999999\r\n\r\n');
    (await accept()).socket.pause();
    uploader.send(BULK);
    expect(await nextLog()).toMatch(/^(504 sH|-1 sD)$/);

    (await send('plain', get())).socket.pause();
    (await origin.accept()).send('HTTP/1.1 103 Early Hints\r\nLink: </style.css>\r\n\r\n'.repeat(200_000));
    expect(await nextLog()).toMatch(/ c[HD]$/);
    await finish(true);
  },
);

driverScenario('a client that leaves a queue, a retry or a tarpit gives its place back', async (start, target) => {
  const held = 'default-server maxconn 1\n timeout queue 20s';
  const { proxy, send, accept, nextLog, finish, origin } = await setUp(start, target, {
    patient: `${held}\n option http-server-close`,
    hasty: `${held}\n option abortonclose`,
    raw: `${held}\n option abortonclose\n mode tcp\n log-format "- %ts %rc"`,
    retrying: `option abortonclose\n server s 127.0.0.1:${await freePort()}`,
    tarpit: 'http-request tarpit\n timeout tarpit 20s\n option abortonclose',
  });
  const until = (row: string, column: string) => expect.poll(async () => (await stat(proxy))[row][column]).toBe('1');
  const holders: Wire[] = [];
  for (const name of ['patient', 'hasty', 'raw']) {
    await send(name, get());
    holders.push(await accept());
  }
  const leavers = [
    ['hasty', get(), 'close', 'BACKEND', 'qcur', '-1 CQ'],
    ['hasty', get(), 'reset', 'BACKEND', 'qcur', '-1 CQ'],
    ['patient', HALF_UPLOAD, 'close', 'BACKEND', 'qcur', '-1 CQ'],
    ['raw', get(), 'close', 'BACKEND', 'qcur', '- CQ'],
    ['retrying', get(), 'close', 'BACKEND', 'scur', '-1 CC'],
    ['tarpit', get(), 'close', 'FRONTEND', 'dreq', '500 PT'],
  ] as const;
  for (const [name, text, leave, row, column, log] of leavers) {
    const client = await send(name, text);
    await until(`${name}/${row}`, name === 'tarpit' && target === 'haproxy' ? 'req_tot' : column);
    client[leave]();
    expect([name, await nextLog()]).toEqual([name, log]);
  }

  // A stream that waits holds about one buffer, however much its client has sent.
  if (target === 'engine/epoll' || target === 'engine/io_uring') {
    const uploader = await send('raw', BULK.toString('latin1', 0, 1_000_000));
    await until('raw/BACKEND', 'qcur');
    expect(await proxy.command('show pools')).not.toMatch(/\((6\d{4}|\d{6,}) bytes\) .*, [1-9]\d* used/);
    uploader.reset();
  }

  // Without `abortonclose`, a whole request is served though its client has gone.
  const gone = await send('patient', get('/still'));
  await until('patient/BACKEND', 'qcur');
  gone.close();
  holders[0].send(ok());
  expect(await (await origin.accept()).readHead()).toContain('GET /still ');
  await finish();
});

driverScenario('an exchange that breaks off ends as the other side needs it to', async (start, target) => {
  const { send, accept, nextLog, finish } = await setUp(start, target, {
    web: 'option http-server-close',
    spliced: `${PATHS.spliced}\n option http-server-close`,
    buffered: 'option http-buffer-request',
    raw: 'mode tcp\n log-format "- %ts %rc"',
  });
  for (const name of ['web', 'spliced']) {
    const uploader = await send(name, `PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: ${BULK.length}\r\n\r\n`);
    const refuser = (await accept()).send('HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n');
    expect(await uploader.readHead()).toContain(' 413 ');
    refuser.close();
    // HAProxy puts the reset off only for as long as the server's kernel does.
    if (target === 'haproxy') uploader.close();
    else expect(await new Promise((resolve) => uploader.socket.write(BULK, resolve))).toBeFalsy();
    expect(await nextLog()).toMatch(target === 'haproxy' ? /^413 / : /^413 --$/);
  }

  const reader = await send('web', get());
  const garbler = (await accept()).send('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n');
  await reader.readUntil('\r\na\r\n');
  garbler.send('zz\r\n');
  expect(await nextLog()).toBe('200 SD');

  const unfinished = await send('buffered', HALF_UPLOAD.replace('Host', 'Expect: 100-continue\r\nHost'));
  await unfinished.readHead();
  expect(await unfinished.shutdown().readToEnd()).toBe('');
  expect(await nextLog()).toBe('-1 CR');

  const upgrade = 'Connection: upgrade\r\nUpgrade: chat\r\n';
  const chatter = await send('web', get('/', upgrade));
  const host = (await accept()).send(`HTTP/1.1 101 Switching Protocols\r\n${upgrade}\r\n`);
  await chatter.readHead();
  host.send('bye').shutdown();
  expect(await chatter.readToEnd()).toBe('bye');
  expect(await nextLog()).toBe('101 --');

  const resetter = await send('raw', get());
  const server = await accept();
  resetter.reset();
  await server.readToEnd();
  expect([server.error?.code, await nextLog()]).toEqual(['ECONNRESET', '- CD']);
  await finish();
});

driverScenario('a server may close an idle connection, and a client may trickle', async (start, target) => {
  const { send, accept, nextLog, finish } = await setUp(start, target, {
    web: 'retry-on empty-response',
    slow: 'timeout http-request 150ms',
  });
  const client = await send('web', get());
  let server = await accept();
  for (const leave of ['close', 'reset', 'junk'] as const) {
    // By then, a driver may treat both connections as busy ones.
    for (let count = 0; count < 6; count++) {
      server.send(ok());
      await client.readUntil('ok');
      expect(await nextLog()).toBe('200 --');
      if (count === 5) break;
      client.send(get());
      await server.readHead();
    }
    if (leave === 'junk') await server.send('HTTP/1.1 408 Timeout\r\n\r\n').shutdown().readToEnd();
    else server[leave]();
    client.send(get());
    server = await accept();
  }
  server.send(ok());
  expect(await nextLog()).toBe('200 --');

  const trickler = await send('slow', 'GET / HTTP/1.1\r\nX: ');
  const drip = setInterval(() => trickler.send('x'), 20);
  expect(await nextLog().finally(() => clearInterval(drip))).toBe('408 cR');
  await finish();
});
