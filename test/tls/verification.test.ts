import { X509Certificate } from 'node:crypto';
import { expect } from 'vitest';
import { request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';
import { authority, certificate, dialTls, getOn, getOverTls, httpsOrigin, revocationList } from '../support/tls.ts';

const ANSWER = 'http-request return status 200 content-type text/plain lf-string';
const root = authority('root');
const middle = authority('middle', { issuer: root });
const site = certificate('a.test', { issuer: root, dnsNames: ['a.test', '*.wild.test'] });
const subject = [
  ['C', 'SE'],
  ['OU', 'one'],
  ['OU', 'two, three'],
  ['CN', 'Åsa'],
] as const;
const good = certificate('good', { issuer: root, subject });
const revoked = certificate('revoked', { issuer: root });
const expired = certificate('expired', { issuer: root, days: -1 });
const files = {
  'site.pem': site.pem,
  'ca.pem': root.cert,
  'crl.pem': revocationList(root, revoked),
  'good.pem': good.pem,
};

scenario('verifies clients, and tells rules about their certificates', async (start) => {
  const proxy = await start(
    `
frontend web
  bind @1 ssl crt site.pem ca-file ca.pem verify required crl-file crl.pem
  bind @2 ssl crt site.pem ca-file ca.pem verify optional crt-ignore-err 10
  bind @3 ssl crt site.pem ca-file ca.pem verify optional crt-ignore-err all ca-ignore-err all
  bind @4 ssl crt site.pem
  log-format -
  error-log-format "%[fc_err] %[fc_err_str] %[ssl_c_err] %[ssl_c_ca_err]"
  http-request set-log-level silent
  ${ANSWER} "%[ssl_c_s_dn]|%[ssl_c_s_dn(ou,-1)]|%[ssl_c_s_dn(,0,rfc2253)]|%[ssl_c_i_dn(CN)]" if { path /names }
  ${ANSWER} "%[ssl_c_serial,hex] %[ssl_c_sha1,hex] %[ssl_c_version] %[ssl_c_sig_alg] %[ssl_c_notafter,length] %[ssl_c_der,base64]" if { path /facts }
  ${ANSWER} "%[ssl_c_chain_der,base64]" if { path /chain }
  ${ANSWER} "used=%[ssl_c_used] has=%[ssl_fc_has_crt] verify=%[ssl_c_verify] err=%[ssl_c_err] ca=%[ssl_c_ca_err]@%[ssl_c_ca_err_depth]"`,
    { files },
  );
  const [, strict, lenient, careless, open] = proxy.ports;
  const as = ({ cert, key }: typeof good, chain = '') => ({ cert: cert + chain, key });
  const x509 = new X509Certificate(good.cert);
  expect(await getOverTls(strict, as(good), '/names')).toBe(
    '/C=SE/OU=one/OU=two, three/CN=\xc3\x85sa|two, three|CN=\\C3\\85sa,OU=two\\, three,OU=one,C=SE|root',
  );
  expect(await getOverTls(strict, as(good), '/facts')).toBe(
    `${x509.serialNumber} ${x509.fingerprint.replaceAll(':', '')} 3 ecdsa-with-SHA256 13 ${x509.raw.toString('base64')}`,
  );
  expect(await getOverTls(lenient, as(certificate('deep', { issuer: middle }), middle.cert), '/chain')).toBe(
    new X509Certificate(middle.cert).raw.toString('base64'),
  );

  const first = await dialTls(strict, as(good));
  expect(await getOn(first)).toBe('used=1 has=1 verify=0 err=0 ca=0@0');
  expect(await getOverTls(strict, { session: await first.session })).toBe('used=1 has=0 verify=0 err=0 ca=0@0');
  expect(await getOverTls(lenient)).toBe('used=0 has=0 verify=0 err=0 ca=0@0');
  expect(await getOverTls(lenient, as(expired))).toBe('used=1 has=1 verify=10 err=10 ca=0@0');
  const stranger = authority('stranger');
  const foreign = as(certificate('foreign', { issuer: stranger }), stranger.cert);
  expect(await getOverTls(careless, foreign)).toBe('used=1 has=1 verify=19 err=0 ca=19@1');

  const anonymous = await dialTls(open);
  await getOn(anonymous);
  const refusals = [
    [strict, {}, '34 SSL handshake failure 0 0'],
    [strict, { session: await anonymous.session }, '34 SSL handshake failure 0 0'],
    [strict, as(revoked), '31 SSL client certificate not trusted 23 0'],
    [strict, as(expired), '31 SSL client certificate not trusted 10 0'],
    [lenient, foreign, '30 SSL client CA chain cannot be verified 0 19'],
    // That its age is forgiven does not make up for its being signed by nobody, or by a namesake of the CA.
    [lenient, as(certificate('self', { days: -1 })), '31 SSL client certificate not trusted 18 0'],
    [
      lenient,
      as(certificate('forged', { issuer: authority('root'), days: -1 })),
      '31 SSL client certificate not trusted 7 0',
    ],
  ] as const;
  for (const [index, [port, options, line]] of refusals.entries()) {
    expect(await getOverTls(port, options), line).toBe('refused');
    expect((await proxy.logs(index + 1))[index]).toBe(line);
  }
});

scenario('verifies servers by CA and name, presents a certificate, and resumes', async (start) => {
  const origin = await httpsOrigin({ ...site, ca: root.cert, requestCert: true, rejectUnauthorized: false });
  const impostor = await httpsOrigin(certificate('a.test'));
  const proxy = await start(
    `
  retries 0
listen web
  bind @1
  option http-server-close
  log-format "%s %ST %[bc_err_str] %[var(txn.tls)]"
  http-response set-var-fmt(txn.tls) "%[ssl_bc]/%[ssl_bc_protocol]/%[ssl_bc_is_resumed]/%[ssl_s_s_dn(CN)]/%[ssl_bc_alpn]"
  use-server %[path,field(2,/)] if TRUE
  default-server ssl ca-file ca.pem weight 1
  server named ${origin.address} sni req.hdr(host) verifyhost never.test alpn http/1.1
  server fixed ${origin.address} verifyhost a.test crt good.pem no-ssl-reuse
  server wrong ${origin.address} verifyhost b.test
  server impostor ${impostor.address}
  server trusting ${impostor.address} verify none`,
    { files },
  );
  const cases = [
    ['named', 'x.wild.test', 'x.wild.test - http/1.1 new', '200 Success 1/TLSv1.3/0/a.test/http/1.1'],
    ['named', 'x.wild.test', 'x.wild.test - http/1.1 resumed', '200 Success 1/TLSv1.3/1/a.test/http/1.1'],
    ['fixed', 'h', '- \xc3\x85sa - new', '200 Success 1/TLSv1.3/0/a.test/'],
    ['fixed', 'h', '- \xc3\x85sa - new', '200 Success 1/TLSv1.3/0/a.test/'],
    ['trusting', 'h', '- - - new', '200 Success 1/TLSv1.3/0/a.test/'],
    ['named', 'b.test', '503', '503 Server presented an SSL certificate different from the expected one -'],
    ['wrong', 'h', '503', '503 Server presented an SSL certificate different from the configured one -'],
    ['impostor', 'h', '503', '503 SSL handshake failure -'],
  ];
  for (const [index, [server, host, body, line]] of cases.entries()) {
    const reply = await request(proxy.port, `/${server}`, { headers: { host } });
    expect(reply.body, server).toContain(body);
    expect((await proxy.logs(index + 1))[index]).toBe(`${server} ${line}`);
  }
});

scenario('checks servers over TLS', async (start) => {
  const origin = await httpsOrigin(site);
  const proxy = await start(
    `
backend plain
  default-server check inter 10s ca-file ca.pem
  server inherits ${origin.address} ssl
  server elsewhere ${origin.address} ssl port ${origin.port}
  server stated ${origin.address} check-ssl check-sni a.test
  server misnamed ${origin.address} check-ssl check-sni b.test
backend scripted
  option httpchk
  http-check connect ssl sni x.wild.test alpn http/1.1
  http-check send meth GET uri /
  http-check expect string "x.wild.test - http/1.1"
  server script ${origin.address} check inter 10s ca-file ca.pem
global
  max-spread-checks 1ms`,
    { files },
  );
  const statuses = async () =>
    (await proxy.command('show stat -1 4 -1'))
      .split('\n')
      .slice(1, -2)
      .map((line) => line.split(','))
      .map((row) => `${row[1]} ${row[36]}`);
  await expect
    .poll(statuses)
    .toEqual(['inherits L6OK', 'elsewhere L4OK', 'stated L6OK', 'misnamed L6RSP', 'script L7OK']);
});
