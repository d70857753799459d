import { expect } from 'vitest';
import { freePort } from '../support/ports.ts';
import { driverScenario, scenario } from '../support/proxy.ts';
import { dial, rawOrigin, type Wire } from '../support/wire.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const HALF = 'HTTP/1.1 200 OK\r\nContent-Length: 8\r\n\r\nhalf';
const statusOf = async (client: Wire) => (await client.readHead()).split('\r\n')[0];

async function setUp(start, listeners: string[]) {
  const origin = await rawOrigin();
  const sections = listeners.map(
    (lines, index) => `listen l${index}\n bind @${index + 1}\n ${lines}\n server s ${origin.address}`,
  );
  const proxy = await start(` log-format "%ST %tsc %rc"\n${sections.join('\n')}`);
  let logged = 0;
  return {
    proxy,
    send: async (listener: number, text: string) => (await dial(proxy.ports[listener + 1])).send(text),
    async accept() {
      const server = await origin.accept();
      await server.readHead();
      return server;
    },
    origin,
    nextLog: async () => (await proxy.logs(++logged))[logged - 1].replace(/ 0$/, ''),
  };
}

driverScenario('a server that fails is blamed for it', async (start) => {
  const { send, accept, nextLog } = await setUp(start, ['']);
  const failures: [act: (server: Wire) => void, log: string][] = [
    [(server) => server.close(), '502 SH--'],
    [(server) => server.reset(), '502 SH--'],
    [(server) => server.send('HTTP/1.1 200 OK\r\nCont').close(), '502 SH--'],
    [(server) => server.send('not http\r\n\r\n'), '502 PH--'],
    [(server) => server.send('HTTP/1.1 200 OK\r\nContent-Length: 1, 2\r\n\r\n'), '502 PH--'],
    [(server) => server.send('HTTP/1.1 101 Switching\r\n\r\n'), '502 PH--'],
  ];
  for (const [act, log] of failures) {
    const client = await send(0, GET);
    act(await accept());
    expect(await statusOf(client)).toBe('HTTP/1.1 502 Bad Gateway');
    expect(await nextLog()).toBe(log);
  }
  const client = await send(0, GET);
  const server = (await accept()).send(HALF);
  await client.readUntil('half');
  server.close();
  expect(await client.readToEnd()).toBe('');
  expect(await nextLog()).toBe('200 SD--');
});

scenario('each timeout has its code', async (start, target) => {
  const { send, accept, nextLog, origin } = await setUp(start, [
    'timeout http-request 50ms',
    'timeout server 200ms',
    'timeout client 200ms',
    'timeout http-keep-alive 50ms',
    'mode tcp\n log-format "- %ts"\n timeout tunnel 100ms',
    'mode tcp\n log-format "- %ts"\n timeout client-fin 100ms',
  ]);
  expect(await statusOf(await send(0, 'GET / HT'))).toBe('HTTP/1.1 408 Request Time-out');
  expect(await nextLog()).toBe('408 cR--');

  const unanswered = await send(1, GET);
  await accept();
  expect(await statusOf(unanswered)).toBe('HTTP/1.1 504 Gateway Time-out');
  expect(await nextLog()).toBe('504 sH--');

  await send(1, GET);
  (await accept()).send(HALF);
  expect(await nextLog()).toBe('200 sD--');

  // The manual promises this, but 2.6.12 waits for the server's timeout instead.
  if (target !== 'haproxy') {
    const uploader = await send(2, 'PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: 8\r\n\r\n');
    await accept();
    uploader.send('half');
    expect(await statusOf(uploader)).toBe('HTTP/1.1 408 Request Time-out');
    expect(await nextLog()).toBe('408 cD--');
  }

  const idler = await send(3, GET);
  (await accept()).send('HTTP/1.1 204 No Content\r\n\r\n');
  expect(await idler.readToEnd()).toBe('HTTP/1.1 204 No Content\r\n\r\n');
  expect(await nextLog()).toBe('204 ----');

  await send(4, 'x');
  await origin.accept();
  expect(await nextLog()).toMatch(/^- [cs]D$/);

  await send(5, 'x');
  (await origin.accept()).shutdown();
  expect(await nextLog()).toBe('- cD');
});

driverScenario('a client that leaves is blamed for it, but a half-close is no leaving', async (start) => {
  const { send, accept, nextLog } = await setUp(start, ['', 'option abortonclose', 'timeout client 300ms']);
  (await send(0, 'GET / HT')).shutdown();
  expect(await nextLog()).toBe('400 CR--');

  const patient = (await send(0, GET)).shutdown();
  (await accept()).send(`${HALF}full`);
  expect(await patient.readToEnd()).toContain('halffull');
  expect(await nextLog()).toBe('200 ----');

  const impatient = await send(1, GET);
  const abandoned = await accept();
  impatient.close();
  await abandoned.readToEnd();
  abandoned.close();
  expect(await nextLog()).toMatch(/^(400|-1) C[HL]--$/);

  const endless = `HTTP/1.1 200 OK\r\nContent-Length: 999999999\r\n\r\n${'x'.repeat(20_000_000)}`;
  const vanishing = await send(0, GET);
  (await accept()).send(endless);
  await vanishing.readHead();
  vanishing.reset();
  expect(await nextLog()).toBe('200 CD--');

  (await send(2, GET)).socket.pause();
  (await accept()).send(endless);
  expect(await nextLog()).toBe('200 cD--');
});

scenario('with no server to reach, the answer is 503, and the connection stays open', async (start) => {
  const proxy = await start(`
  log-format "%b/%s %ST %B %tsc %Tw/%Tc/%Tr"
  retries 0
frontend nowhere\n bind @1
listen refused\n bind @2\n server s 127.0.0.1:${await freePort()}`);
  const client = (await dial(proxy.port)).send(GET);
  expect(await client.readUntil('</html>\n')).toBe(
    'HTTP/1.1 503 Service Unavailable\r\ncontent-length: 107\r\ncache-control: no-cache\r\ncontent-type: text/html\r\n\r\n' +
      '<html><body><h1>503 Service Unavailable</h1>\nNo server is available to handle this request.\n</body></html>\n',
  );
  expect(await statusOf(client.send(GET))).toBe('HTTP/1.1 503 Service Unavailable');
  await (await dial(proxy.ports[2])).send(GET).readHead();
  const [first, , third] = await proxy.logs(3);
  expect(first).toBe('nowhere/<NOSRV> 503 217 SC-- -1/-1/-1');
  expect(third).toMatch(/^refused\/s 503 217 SC-- \d+\/-1\/-1$/);
});
