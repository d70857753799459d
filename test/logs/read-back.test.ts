import { expect } from 'vitest';
import { httpOrigin, request } from '../support/http.ts';
import { haproxyctl, testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

const URI = '/a"b]c?x=\\1%20';
const AGENT = 'Bot/1 (a|b} "c" #] \\';

async function parse(lines: string[], ...flags: string[]) {
  const { stdout, stderr, status } = await haproxyctl(['log', 'parse', '--strict', ...flags], {
    input: Buffer.from(lines.join('\n'), 'latin1'),
  });
  expect(status, stderr).toBe(0);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

const FORMATS = [
  'option httplog',
  'option httplog clf',
  'option httpslog',
  `log-format '%f %ci:%cp %b/%s %HM %HU %HV %ST %B %tsc %hr %hs'`,
  `log-format '%{+Q,+E}o %f|%ci|%b|%s|%r|%ST|%B|%tsc|%hrl|%hsl'`,
  `log-format '%{+X}o %Ts.%ms %ci %cp %ft %b %s %HM %HP%HQ %{-X}ST %B %tsc %hr %hs'`,
  `log-format '{"fe":"%f","ip":"%ci","be":"%b","srv":"%s","m":"%HM","u":"%[capture.req.uri,json(utf8s)]","st":%ST,"b":%B,"end":"%tsc","ua":"%[capture.req.hdr(0),json(utf8s)]","by":"%[capture.res.hdr(0)]"}'`,
];

testWith('haproxy')('lines in many formats read back to what was sent', async () => {
  const origin = await httpOrigin('web1', (_, response) => response.writeHead(201, { 'x-by': 'web1' }).end('hello'));
  const frontends = FORMATS.map(
    (format, index) => `frontend f${index}
      bind @${index + 1}
      ${format}
      ${index % 2 ? 'capture request header User-Agent len 99' : 'http-request capture req.fhdr(User-Agent) len 99'}
      ${index % 2 ? 'capture response header X-By len 9' : 'declare capture response len 9\nhttp-response capture res.hdr(x-by) id 0'}
      default_backend app`,
  );
  const proxy = await startProxy('haproxy', `${frontends.join('\n')}\nbackend app\nserver web1 ${origin.address}`);
  for (const index of FORMATS.keys()) {
    await request(proxy.ports[index + 1], URI, {
      method: 'PUT',
      headers: { 'user-agent': AGENT },
      localAddress: '127.0.0.9',
    });
    await proxy.logs(index + 1);
  }
  const lines = await proxy.logs(FORMATS.length);
  const sent = {
    client_ip: '127.0.0.9',
    backend: 'app',
    server: 'web1',
    method: 'PUT',
    uri: URI,
    status: 201,
    termination_state: '----',
  };
  const captures = { request_headers: { 'user-agent': AGENT }, response_headers: { 'x-by': 'web1' } };

  const records = await parse(lines, '--config', proxy.configFile);
  expect(records).toMatchObject(FORMATS.map((_, index) => ({ ...sent, ...captures, frontend: `f${index}` })));
  expect(new Set(records.map((record) => record.bytes_read)).size).toBe(1);
  expect(await parse(lines.slice(0, 3))).toMatchObject([sent, sent, sent]);
});

testWith('haproxy')('every header that HAProxy writes is passed over, and its messages become events', async () => {
  const headers = ['rfc3164', 'rfc5424', 'local', 'iso', 'timed', 'short', 'priority'];
  const proxy = await startProxy(
    'haproxy',
    `listen web
       bind @1
       option httplog
       log-format-sd '%{+Q,+E}o [a@1 uri=%HU]'
       ${headers.map((format) => `log stdout format ${format} local0`).join('\n')}
       http-request return status 204
       server web1 127.0.0.1:1`,
  );
  const copies = headers.length + 1;
  await request(proxy.port, URI);
  await proxy.logs(copies);
  await proxy.command('disable server web/web1');
  const records = await parse(await proxy.logs(3 * copies));
  expect(records).toMatchObject(
    [
      { uri: URI, status: 204, server: '<NOSRV>' },
      { event: 'server_state', backend: 'web', server: 'web1', state: 'DOWN' },
      { event: 'no_server', backend: 'web' },
    ].flatMap((record) => Array(copies).fill(record)),
  );
});

testWith('haproxy')('odd connections are records too', async () => {
  const proxy = await startProxy(
    'haproxy',
    `frontend web
       bind @1
       bind @2 accept-proxy
       option httplog
       option logasap
       http-request return status 200
     frontend plain
       bind @3
       mode tcp
       option tcplog
     frontend bare
       bind @4
       http-request return status 200`,
  );
  const get = (path: string) => `GET ${path} HTTP/1.0\r\n\r\n`;
  const visits: [listener: number, text: string, record: object][] = [
    [
      1,
      'nonsense\r\n\r\n',
      {
        request: '<BADREQ>',
        status: 400,
        termination_state: 'PR--',
        time_response: -1,
        marked: ['time_active', 'bytes_read'],
      },
    ],
    [1, get(`/${'a'.repeat(2000)}`), { truncated: true, method: 'GET', uri: expect.stringMatching(/^\/a{800,1000}$/) }],
    [2, `PROXY TCP6 2001:db8::7 ::1 4431 80\r\n${get('/')}`, { client_ip: '2001:db8::7', client_port: 4431 }],
    [2, get('/no-proxy-header'), { event: 'connection_error', frontend: 'web', client_ip: '127.0.0.1' }],
    [3, '', { frontend: 'plain', server: '<NOSRV>', termination_state: 'SC' }],
    [4, get('/'), { frontend: 'bare', frontend_port: proxy.ports[4] }],
  ];
  for (const [index, [listener, text]] of visits.entries()) {
    await (await dial(proxy.ports[listener])).send(text).readToEnd();
    await proxy.logs(index + 1);
  }
  const lines = await proxy.logs(visits.length);
  const expected = visits.map(([, , record]) => record);
  expect(await parse(lines)).toMatchObject(expected);
  expect(await parse(lines, '--config', proxy.configFile)).toMatchObject(expected);
});
