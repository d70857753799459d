import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { expect, test } from 'vitest';
import { haproxyctl, scratchFolder } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';
import { authority, certificate, dialTls, getOn, getOverTls } from '../support/tls.ts';

const ANSWER = 'http-request return status 200 content-type text/plain lf-string';

scenario('picks a certificate by SNI from files, folders, bundles and lists', async (start) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'sites'));
  const split = certificate('split.test');
  const sites = {
    'a.pem': certificate('wild', { dnsNames: ['*.wild.test'] }).pem,
    'b.pem': certificate('www.wild.test').pem,
    'c.crt': split.cert,
    'c.crt.key': split.key,
    '.hidden': 'junk',
  };
  for (const [name, text] of Object.entries(sites)) writeFileSync(join(folder, 'sites', name), text);
  const proxy = await start(
    `
frontend web
  bind @1 ssl crt default.pem crt ${folder}/sites/ crt dual.pem crt-list list alpn http/1.1
  bind @2 ssl crt default.pem strict-sni
  ${ANSWER} "%[ssl_f_s_dn(cn)] %[ssl_f_key_alg] %[ssl_fc_alpn] %[ssl_fc_protocol]"`,
    {
      files: {
        'default.pem': certificate('default.test').pem,
        'dual.pem.rsa': certificate('dual.test', { rsa: true }).pem,
        'dual.pem.ecdsa': certificate('dual.test').pem,
        'listed.pem': certificate('listed.test').pem,
        list: '# sites\n\nlisted.pem [alpn spdy/3 ssl-max-ver TLSv1.2] *.list.test !no.list.test\n',
      },
    },
  );
  const ask = (servername?: string, options: ConnectionOptions = {}, port = proxy.port) =>
    getOverTls(port, { servername, ...options });
  const chosen = {
    '': 'default.test',
    'other.test': 'default.test',
    'X.Wild.Test': 'wild',
    'www.wild.test': 'www.wild.test',
    'x.y.wild.test': 'default.test',
    'wild.test': 'default.test',
    'split.test': 'split.test',
    'x.list.test': 'listed.test',
    'no.list.test': 'default.test',
    'listed.test': 'default.test',
  };
  for (const [name, expected] of Object.entries(chosen)) expect((await ask(name)).split(' ')[0], name).toBe(expected);

  const ALPNProtocols = ['spdy/3', 'http/1.1'];
  expect(await ask('x.list.test', { ALPNProtocols })).toBe('listed.test id-ecPublicKey spdy/3 TLSv1.2');
  expect(await ask('dual.test', { ALPNProtocols })).toBe('dual.test id-ecPublicKey http/1.1 TLSv1.3');
  const old = { maxVersion: 'TLSv1.2', ciphers: 'ECDHE-RSA-AES128-GCM-SHA256', ALPNProtocols: ['gopher'] } as const;
  expect(await ask('dual.test', old as object)).toBe('dual.test rsaEncryption  TLSv1.2');

  expect(await ask('default.test', {}, proxy.ports[2])).toMatch(/^default.test/);
  for (const servername of ['other.test', '']) {
    await expect(dialTls(proxy.ports[2], { servername })).rejects.toThrow(/unrecognized name/);
  }
});

scenario('holds to versions, ciphers and curves, and to their global defaults', async (start, target) => {
  const root = authority('root');
  const middle = authority('middle', { issuer: root });
  const folder = scratchFolder({ 'middle.pem': middle.cert + root.cert });
  // HAProxy finds a shared chain only by key identifiers, which these certificates lack.
  const ownChain = target === 'haproxy' ? middle.cert : '';
  const proxy = await start(
    `
global
  ssl-default-bind-options ssl-min-ver TLSv1.3
  ssl-default-bind-ciphersuites TLS_AES_128_GCM_SHA256
  ssl-default-bind-ciphers ECDHE-ECDSA-AES128-GCM-SHA256:ECDHE-ECDSA-AES256-GCM-SHA384
  issuers-chain-path ${folder}
  ssl-skip-self-issued-ca
  crt-base .
frontend web
  bind @1 ssl crt site.pem
  bind @2 ssl crt site.pem force-tlsv12 curves P-384:P-256
  bind @3 ssl crt site.pem force-tlsv12 prefer-client-ciphers
  ${ANSWER} "%[ssl_fc_protocol] %[ssl_fc_cipher] %[ssl_fc_use_keysize]"`,
    { files: { 'site.pem': certificate('a.test', { issuer: middle }).pem + ownChain } },
  );
  const verifying = { ca: root.cert, servername: 'a.test', rejectUnauthorized: true };
  expect(await getOverTls(proxy.port, verifying)).toBe('TLSv1.3 TLS_AES_128_GCM_SHA256 128');
  expect(await getOverTls(proxy.port, { maxVersion: 'TLSv1.2' })).toBe('refused');
  const ciphers = 'ECDHE-ECDSA-AES256-GCM-SHA384:ECDHE-ECDSA-AES128-GCM-SHA256';
  const client = await dialTls(proxy.ports[2], { ciphers });
  expect(client.socket.getEphemeralKeyInfo()).toMatchObject({ name: 'secp384r1' });
  expect(await getOn(client)).toBe('TLSv1.2 ECDHE-ECDSA-AES128-GCM-SHA256 128');
  expect(await getOverTls(proxy.ports[3], { ciphers })).toBe('TLSv1.2 ECDHE-ECDSA-AES256-GCM-SHA384 256');

  const renegotiating = await dialTls(proxy.ports[3]);
  renegotiating.socket.renegotiate({}, () => {});
  await renegotiating.readToEnd();
  expect(renegotiating.error?.message).toMatch(/no renegotiation/);
});

test('names the line and the cause of each file that cannot be used', async () => {
  const [site, other] = [certificate('a.test'), certificate('b.test')];
  const faults = {
    'crt none.pem': "cannot read 'none.pem': no such file or directory",
    'crt keyless.pem': "cannot use 'keyless.pem': it holds no private key",
    'crt mixed.pem': "cannot use 'mixed.pem': its private key does not belong to its certificate",
    'crt cut.pem': "cannot use 'cut.pem': certificate 1 is damaged",
    'crt site.pem ciphers NONSENSE': "'ciphers' or 'ciphersuites' names none that OpenSSL knows",
    'crt site.pem no-tlsv12 no-tlsv13': 'these options leave no version of TLS enabled',
    'crt site.pem verify required ca-file list': "cannot use 'list': it holds no certificate in PEM form",
    'crt site.pem tls-ticket-keys list': "cannot use 'list': line 1 is not a key of 48 or 80 bytes in base64",
    'crt-list list': "line 2 of 'list': unknown ssl keyword colour",
  };
  const binds = Object.keys(faults).map((options, index) => `  bind unix@${index}.sock ssl ${options}\n`);
  const cwd = scratchFolder({
    'haproxy.cfg': `frontend web\n  timeout client 1s\n${binds.join('')}`,
    'site.pem': site.pem,
    'keyless.pem': site.cert,
    'mixed.pem': site.cert + other.key,
    'cut.pem': site.pem.replace(/\n.{64}\n/, '\n'),
    list: 'site.pem\r\nsite.pem [colour red]\r\n',
  });
  const { status, stderr } = await haproxyctl(['run', '-c', '-f', 'haproxy.cfg'], { cwd });
  expect(status).toBe(1);
  for (const [index, message] of Object.values(faults).entries()) {
    expect(stderr.split('\n').find((line) => line.includes(`haproxy.cfg:${index + 3}`))).toContain(message);
  }
});
