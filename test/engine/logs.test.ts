import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';

/** Leaves what is the same in every run. */
const steady = (line: string) =>
  line
    .replace(/\d{4}-\d\d-\d\dT[\d:]{8}\.\d{6}[+-]\d\d:\d\d/, 'ISO')
    .replace(/\w{3} [ \d]\d [\d:]{8}/, 'BSD')
    .replace(/\d\d\/\w{3}\/\d{4}:[\d:]{8}(\.\d{3}| \+0000)/, 'DATE')
    .replace(/\[\d+\]:/, '[PID]:')
    .replace(/edge \d+ - /, 'edge PID - ')
    .replace(/(127\.0\.0\.1):\d+/g, '$1:PORT');

scenario('every syslog format, with len, levels and structured data', async (start) => {
  const formats = ['local', 'rfc3164', 'rfc5424', 'priority', 'short', 'timed', 'iso'];
  const proxy = await start(`
frontend web
  bind @1
  no log
  log-tag edge
  ${formats.map((format) => `log stdout format ${format} local1`).join('\n')}
  log stdout format short local1 notice
  log stdout format short local1 debug debug
  log stdout len 80 format raw local1
  log-format "%[str(x)] %HP"
  log-format-sd '[id@1 status="%ST"]'`);
  const path = `/${'a'.repeat(90)}`;
  await request(proxy.port, path);
  expect((await proxy.logs(9)).map((line) => steady(line).replace(path, '/PATH'))).toEqual([
    '<142>BSD edge[PID]: x /PATH',
    '<142>BSD localhost edge[PID]: x /PATH',
    '<142>1 ISO - edge PID - [id@1 status="503"] x /PATH',
    '<142>x /PATH',
    '<6>x /PATH',
    '<6>ISO x /PATH',
    'ISO x /PATH',
    '<7>x /PATH',
    `x ${path}`.slice(0, 79),
  ]);
});

scenario('the standard formats, and which streams are logged at which level', async (start) => {
  const origin = await httpOrigin('ok', ({ url }, response) =>
    response.writeHead(Number(url?.slice(1)), { 'content-length': 2 }).end('ok'),
  );
  const server = `server s ${origin.address}`;
  const { ports, logs } = await start(`
listen http\n bind @1\n option httplog\n ${server}
listen tcp\n bind @2\n mode tcp\n option tcplog\n option dontlognull\n ${server}
listen plain\n bind @3\n ${server}
listen early\n bind @4\n option logasap\n log-format "%ST %B"\n ${server}
listen errors
  bind @5
  no log
  log stdout format short local0
  option dontlog-normal
  option log-separate-errors
  log-format %ST
  error-log-format "unreadable %ST"
  ${server}`);
  let count = 0;
  const next = async () =>
    steady((await logs(++count))[count - 1]).replace(/ \d+(\/\d+){2}(\/\d+\/\d+)? (?=\d)/, ' TIMERS ');
  await request(ports[1], '/200');
  expect(await next()).toBe(
    '127.0.0.1:PORT [DATE] http http/s TIMERS 200 103 - - ---- 1/1/0/0/0 0/0 "GET /200 HTTP/1.1"',
  );
  await (await dial(ports[2])).shutdown().readToEnd();
  await request(ports[2], '/200');
  expect(await next()).toBe('127.0.0.1:PORT [DATE] tcp tcp/s TIMERS 96 -- 1/1/0/0/0 0/0');
  await request(ports[3], '/200');
  expect(await next()).toBe('Connect from 127.0.0.1:PORT to 127.0.0.1:PORT (plain/HTTP)');
  await request(ports[4], '/200');
  expect(await next()).toMatch(/^200 \+\d+$/);
  await request(ports[5], '/200');
  await request(ports[5], '/500');
  expect(await next()).toBe('<3>500');
  await (await dial(ports[5])).send('\x01\r\n\r\n').readToEnd();
  expect(await next()).toBe('<3>unreadable 400');
});

scenario('logs go to UDP with sampling, and through a ring to TCP and to show events', async (start) => {
  const udp = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void udp.close());
  await once(udp, 'listening');
  const datagrams: string[] = [];
  udp.on('message', (message) => datagrams.push(`${message}`));
  const tcp = await rawOrigin();
  const proxy = await start(`
ring recent
  format short
  server syslog ${tcp.address} log-proto octet-count
frontend web
  bind @1
  log 127.0.0.1:${udp.address().port} format raw sample 2-3:4 local0
  log ring@recent local0
  log-format %HP`);
  const syslog = await tcp.accept();
  for (const path of ['/1', '/2', '/3', '/4']) await request(proxy.port, path);
  expect(await syslog.readUntil('/4')).toBe('5 <6>/15 <6>/25 <6>/35 <6>/4');
  await expect.poll(() => datagrams).toEqual(['/2\n', '/3\n']);
  const follower = (await dial(proxy.socket)).send('show events recent -w\n');
  expect(await follower.readUntil('/4\n')).toBe('<6>/1\n<6>/2\n<6>/3\n<6>/4\n');
  await request(proxy.port, '/5');
  expect(await follower.readUntil('\n')).toBe('<6>/5\n');
  expect((await follower.shutdown().readToEnd()).trim()).toBe('');
  expect(await proxy.command('show events recent -w')).toContain('<6>/5\n');
});
