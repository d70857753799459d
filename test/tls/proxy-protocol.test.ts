import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { driverScenario, scenario, startProxy } from '../support/proxy.ts';
import { authority, certificate, dialTls, getOn } from '../support/tls.ts';
import { dial, rawOrigin, Wire } from '../support/wire.ts';

const ANSWER = `http-request return status 200 content-type text/plain lf-string`;
const ADDRESSES = `${ANSWER} "%[fc_rcvd_proxy] %[src]:%[src_port] %[dst] %[fc_src] %[fc_pp_authority] %[fc_pp_unique_id]"`;
const GET = 'GET / HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n';
const V1 = 'PROXY TCP4 192.0.2.1 192.0.2.2 1234 443\r\n';
const root = authority('root');
const files = { 'site.pem': certificate('a.test').pem, 'ca.pem': root.cert };

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex').toString('latin1');
const sized = (text: string) => String.fromCharCode(text.length >> 8, text.length & 0xff) + text;
const field = (type: number, value: string) => String.fromCharCode(type) + sized(value);
const v2 = (kind: string, body: string) => `\r\n\r\n\0\r\nQUIT\n${hex(kind)}${sized(body)}`;
const ENDS = hex('c0000201 c0000202 04d2 01bb');

scenario('takes the addresses from either version, and logs a header that it refuses', async (start) => {
  const proxy = await start(`
frontend web
  bind @1 accept-proxy
  log-format -
  error-log-format "%[fc_err_str] %ts"
  http-request set-log-level silent
  tcp-request session reject if { src 192.0.2.66 }
  ${ADDRESSES}
frontend mixed
  bind @2
  no log
  tcp-request connection expect-proxy layer4 if { src 127.0.0.9 }
  ${ADDRESSES}`);
  const ask = async (header: string, port = proxy.port, localAddress?: string) =>
    (await (await dial(port, { localAddress })).send(header + GET).readToEnd()).split('\r\n\r\n')[1]?.trim();
  const own = /^1 127.0.0.1:\d+ 127.0.0.1 127.0.0.1$/;
  expect(await ask(V1)).toBe('1 192.0.2.1:1234 192.0.2.2 127.0.0.1');
  expect(await ask('PROXY TCP6 2001:db8::1 ::2 1 2\r\n')).toBe('1 2001:db8::1:1 ::2 127.0.0.1');
  expect(await ask('PROXY UNKNOWN\r\n')).toMatch(own);
  expect(await ask(v2('20 00', ''))).toMatch(own);
  expect(await ask(v2('21 11', ENDS + field(2, 'a.test') + field(0xe0, 'own') + field(5, 'id-1')))).toBe(
    '1 192.0.2.1:1234 192.0.2.2 127.0.0.1 a.test id-1',
  );
  expect(await ask(V1.replace('2.1', '2.66'))).toBeUndefined();
  expect(await ask(V1, proxy.ports[2], '127.0.0.9')).toBe('1 192.0.2.1:1234 192.0.2.2 127.0.0.9');
  expect(await ask('', proxy.ports[2])).toMatch(/^0 127.0.0.1:/);

  const invalid = 'Received an invalid PROXY protocol header';
  const refusals = [
    [GET, 'Received something which does not look like a PROXY protocol header'],
    ['PROXY UDP4 192.0.2.1 192.0.2.2 1 2\r\n', 'Received an unhandled protocol in the PROXY protocol header'],
    ['PROXY TCP4 192.0.2.1 192.0.2.2 1 x\r\n', invalid],
    [v2('21 11', ENDS + field(3, 'oops')), invalid],
    [v2('21 11', 'short'), invalid],
    ['PROXY TCP4 192.', 'Truncated PROXY protocol header received'],
    ['', 'Connection closed while waiting for PROXY protocol header'],
  ];
  const before = (await proxy.logs(0)).length;
  for (const [index, [bytes, reason]] of refusals.entries()) {
    expect(await (await dial(proxy.port)).send(bytes).shutdown().readToEnd()).toBe('');
    expect((await proxy.logs(before + index + 1)).at(-1)).toBe(`${reason} PR`);
  }
});

// HAProxy 2.6 refuses a header that does not come in one piece.
test('waits for a header and a hello that come a byte at a time', async () => {
  const proxy = await startProxy('engine', `frontend web\n bind @1 accept-proxy ssl crt site.pem\n ${ADDRESSES}`, {
    files,
  });
  const relay = await rawOrigin();
  for (const header of [V1, v2('21 11', ENDS)]) {
    const client = new Wire(connect({ port: relay.port, host: '127.0.0.1', rejectUnauthorized: false }));
    const [near, far] = [await relay.accept(), await dial(proxy.port)];
    const start = await near.read(5);
    const hello = start + (await near.read(start.charCodeAt(3) * 256 + start.charCodeAt(4)));
    for (const byte of header + hello.slice(0, 12)) {
      far.send(byte);
      await proxy.command('show version');
    }
    far.send(hello.slice(12));
    near.socket.pipe(far.socket).pipe(near.socket);
    expect((await getOn(client)).trim()).toBe('1 192.0.2.1:1234 192.0.2.2 127.0.0.1');
  }
});

driverScenario('sends the header before anything else, TLS included', async (start) => {
  const origin = await rawOrigin();
  const proxy = await start(
    `
listen one
  mode tcp
  bind @1 accept-proxy
  server s ${origin.address} send-proxy
listen two
  mode tcp
  bind @2 ssl crt site.pem ca-file ca.pem verify optional alpn x
  unique-id-format id-7
  tcp-request session set-src ipv4(192.0.2.1)
  tcp-request session set-dst ipv4(192.0.2.2)
  tcp-request session set-src-port int(1234)
  tcp-request session set-dst-port int(443)
  server s ${origin.address} send-proxy-v2-ssl-cn proxy-v2-options authority,unique-id,ssl-cipher,cert-key,cert-sig
listen outer
  bind @3 accept-proxy
  server s unix@inner.sock ssl verify none send-proxy-v2 proxy-v2-options crc32c,authority
frontend inner
  bind unix@inner.sock accept-proxy ssl crt site.pem
  ${ANSWER} "%[src]:%[src_port] %[fc_pp_authority] %[ssl_fc]"`,
    { files },
  );
  (await dial(proxy.port)).send(`${V1}hello`);
  expect(await (await origin.accept()).readUntil('hello')).toBe(`${V1}hello`);

  const { cert, key } = certificate('client', { issuer: root });
  (await dialTls(proxy.ports[2], { cert, key, servername: 'a.test', ALPNProtocols: ['x'] })).send('hello');
  const tls = [
    hex('07 00000000'),
    field(0x21, 'TLSv1.3'),
    field(0x22, 'client'),
    field(0x25, 'EC256'),
    field(0x24, 'ecdsa-with-SHA256'),
    field(0x23, 'TLS_AES_256_GCM_SHA384'),
  ];
  expect(await (await origin.accept()).readUntil('hello')).toBe(
    `${v2('21 11', ENDS + field(1, 'x') + field(2, 'a.test') + field(5, 'id-7') + field(0x20, tls.join('')))}hello`,
  );

  // The second client must not get the connection that was opened in the first one's name.
  for (const name of ['a.test', 'b.test']) {
    const client = (await dial(proxy.ports[3])).send(v2('21 11', ENDS + field(2, name)));
    expect(await getOn(client)).toBe(`192.0.2.1:1234 ${name} 1`);
  }
});

scenario('a check sends the header in its own name', async (start) => {
  const [one, two, three] = [await rawOrigin(), await rawOrigin(), await rawOrigin()];
  await start(`
global
  max-spread-checks 1ms
backend plain
  server one ${one.address} check inter 10s port ${one.port} check-send-proxy
  server two ${two.address} check inter 10s send-proxy-v2
backend scripted
  option tcp-check
  tcp-check connect send-proxy
  tcp-check send ping
  tcp-check expect string pong
  server three ${three.address} check inter 10s`);
  const own = (port: number, rest = '') => new RegExp(`^PROXY TCP4 127.0.0.1 127.0.0.1 \\d+ ${port}\r\n${rest}$`);
  expect(await (await one.accept()).readUntil('\n')).toMatch(own(one.port));
  expect(await (await two.accept()).read(16)).toBe(v2('20 00', ''));
  expect(await (await three.accept()).readUntil('ping')).toMatch(own(three.port, 'ping'));
});
