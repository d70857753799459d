import { constants, randomBytes } from 'node:crypto';
import type { ConnectionOptions } from 'node:tls';
import { expect, test } from 'vitest';
import { driverScenario, scenario, startProxy } from '../support/proxy.ts';
import { certificate, dialTls, getOn, getOverTls } from '../support/tls.ts';
import { dial } from '../support/wire.ts';

const ANSWER = 'http-request return status 200 content-type text/plain lf-string';
const files = { 'site.pem': certificate('a.test').pem };

async function newSession(port: number, options: ConnectionOptions = {}) {
  const wire = await dialTls(port, options);
  expect(await getOn(wire)).toMatch(/^0/);
  return wire.session;
}

scenario('resumes by ticket and by cache, in whichever thread', async (start) => {
  const proxy = await start(
    `
global
  nbthread 2
  stats socket "\${SOCKET}" level admin
frontend web
  mode http
  timeout client 20s
  bind @1 ssl crt site.pem
  bind @2 ssl crt site.pem no-tls-tickets
  ${ANSWER} "%[ssl_fc_is_resumed] %[thread]"`,
    { files, bare: true },
  );
  const ways: [number, ConnectionOptions][] = [
    [proxy.port, {}],
    [proxy.port, { maxVersion: 'TLSv1.2' }],
    [proxy.port, { maxVersion: 'TLSv1.2', secureOptions: constants.SSL_OP_NO_TICKET }],
    [proxy.ports[2], { maxVersion: 'TLSv1.2' }],
    [proxy.ports[2], {}],
  ];
  for (const [port, options] of ways) {
    const sessions = await Promise.all(Array.from({ length: 8 }, () => newSession(port, options)));
    const replies = await Promise.all(sessions.map((session) => getOverTls(port, { ...options, session })));
    expect(replies.map((reply) => reply[0]).join(''), JSON.stringify(options)).toBe('11111111');
  }
  const info = await proxy.command('show info');
  expect(info).toContain('CumSslConns: 80\n');
  expect(info).toContain('SslCacheLookups: 24\nSslCacheMisses: 0\n');
  const [names, values] = (await proxy.command('show stat web 1 -1')).split('\n').map((line) => line.split(','));
  expect(['ssl_sess', 'ssl_reused_sess'].map((name) => values[names.indexOf(name)])).toEqual(['40', '40']);
});

scenario('rotates ticket keys, and honours a ticket for as long as its key is kept', async (start) => {
  const keys = Array.from({ length: 6 }, () => randomBytes(80).toString('base64'));
  const proxy = await start(
    `frontend web\n bind @1 ssl crt site.pem tls-ticket-keys keys\n ${ANSWER} %[ssl_fc_is_resumed]`,
    { files: { ...files, keys: `${keys.slice(0, 4).join('\n')}\n` } },
  );
  expect(await proxy.command('show tls-keys')).toBe('# id (file)\n0 (keys)\n\n');
  expect(await proxy.command('set ssl tls-key keys YWJj')).toBe("'set ssl tls-key' received a key of wrong size.\n\n");
  const session = await newSession(proxy.port);
  expect(await proxy.command(`set ssl tls-key #0 ${keys[4]}`)).toBe('TLS ticket key updated!\n\n');
  expect(await proxy.command('show tls-keys *')).toBe(
    `# id secret\n# 0 (keys)\n0.0 ${keys[2]}\n0.1 ${keys[3]}\n0.2 ${keys[4]}\n\n`,
  );
  expect(await getOverTls(proxy.port, { session })).toBe('1');
  const newer = await newSession(proxy.port);
  await proxy.command(`set ssl tls-key keys ${keys[5]}`);
  expect(await getOverTls(proxy.port, { session })).toBe('0');
  expect(await getOverTls(proxy.port, { session: newer })).toBe('1');
});

driverScenario('logs each failed handshake with its cause, and has no stream before one is done', async (start) => {
  const proxy = await start(
    `
frontend web
  bind @1 ssl crt site.pem name secure
  option httpslog
  http-request return status 200
frontend impatient
  bind @2 ssl crt site.pem
  timeout client 100ms
  log-format -
  error-log-format "%[fc_err_str] %ts"
frontend detailed
  bind @3 ssl crt site.pem
  log-format -
  error-log-format "%[ssl_fc_err,hex] %[ssl_fc_err_str] %[ssl_fc_sni] %ts"`,
    { files },
  );
  let count = 0;
  const logged = async () => (await proxy.logs(++count))[count - 1];
  const idle = await dial(proxy.port);
  await expect.poll(() => proxy.command('show info')).toContain('CurrSslConns: 1\n');
  expect(await proxy.command('show sess')).not.toContain('fe=web');
  idle.shutdown();
  expect(await logged()).toMatch(/^127.0.0.1:\d+ \[.*\] web\/secure: Connection closed during SSL handshake$/);
  (await dial(proxy.port)).send('GET / HTTP/1.1\r\n\r\n');
  expect(await logged()).toMatch(/web\/secure: SSL handshake failure$/);
  (await dial(proxy.ports[2])).send('\x16\x03\x01\x02\x00\x01');
  expect(await logged()).toBe('Timeout during SSL handshake PR');
  await getOverTls(proxy.ports[3], { servername: 'a.test', maxVersion: 'TLSv1.2', ciphers: 'AES128-SHA' });
  expect(await logged()).toBe('000000000A0000C1 error:0A0000C1:SSL routines::no shared cipher a.test PR');
  await getOverTls(proxy.port, { servername: 'a.test' });
  expect(await logged()).toMatch(
    /web~ web\/<NOSRV> .* "GET \/ HTTP\/1.1" 0\/0000000000000000\/0\/0\/0 a.test\/TLSv1.3\/TLS_AES_256_GCM_SHA384$/,
  );
  await expect.poll(() => proxy.command('show info')).toContain('CurrSslConns: 0\n');
});

test('gives the hello and the secrets to rules, and holds to maxsslconn and maxsslrate', async () => {
  const proxy = await startProxy(
    'engine',
    `
global
  maxsslconn 1
  maxsslrate 3
  tune.ssl.capture-buffer-size 400
  tune.ssl.keylog on
frontend web
  bind @1 ssl crt site.pem
  log-format -
  ${ANSWER} "%[ssl_fc_client_random,hex,lower] %[ssl_fc_client_traffic_secret_0]" if { path /secret }
  ${ANSWER} "%[ssl_fc_protocol_hello_id] %[ssl_fc_cipherlist_hex(1)] %[ssl_fc_eclist_bin(1),hex] %[ssl_fc_unique_id,hex] %[ssl_fc_session_key,hex,length]"`,
    { files },
  );
  const free = () => expect.poll(() => proxy.command('show info')).toContain('CurrSslConns: 0\n');
  const options = { maxVersion: 'TLSv1.2', ciphers: 'ECDHE-ECDSA-AES128-GCM-SHA256', ecdhCurve: 'P-256' } as const;
  // With a newer OpenSSL, a client offers the signalling suite 00FF only if it would take TLS 1.0.
  const only = await dialTls(proxy.port, {
    ...options,
    minVersion: 'TLSv1',
    ciphers: `${options.ciphers}:@SECLEVEL=0`,
  });
  const unique = only.socket.getFinished()?.toString('hex').toUpperCase();
  expect(await getOverTls(proxy.port)).toBe('refused');
  expect(await getOn(only)).toBe(`771 C02B00FF 0017 ${unique} 96`);
  await free();

  const began = Date.now();
  for (let count = 0; count < 5; count++) {
    expect(await getOverTls(proxy.port, {}, '/secret')).toMatch(/^[\da-f]{64} [\da-f]{96}$/);
    await free();
  }
  expect(Date.now() - began).toBeGreaterThan(300);
});
