import { X509Certificate } from 'node:crypto';
import { expect } from 'vitest';
import { scenario } from '../support/proxy.ts';
import { authority, certificate, getOverTls, revocationList } from '../support/tls.ts';

const root = authority('root');
const [first, renewed, added] = ['first', 'renewed', 'added'].map((name) =>
  certificate(name, { issuer: root, dnsNames: [`${name}.test`] }),
);

const config = (options: string) => `
global
  nbthread 2
  stats socket "\${SOCKET}" level admin
frontend web
  mode http
  timeout client 20s
  bind @1 ssl crt-list list ${options}
  http-request return status 200 content-type text/plain lf-string "%[ssl_f_s_dn(CN)]"`;

/** What several clients at once are told, so that both threads have a say. */
async function answers(port: number, options = {}) {
  return [...new Set(await Promise.all(Array.from({ length: 8 }, () => getOverTls(port, options))))].join();
}

scenario('replaces, adds and removes certificates while it runs', async (start) => {
  const proxy = await start(config(''), {
    bare: true,
    files: { list: 'site.pem\n', 'site.pem': first.pem + root.cert },
  });
  const says = async (line: string, reply: string) => expect(await proxy.command(line)).toBe(`${reply}\n\n`);
  const x509 = new X509Certificate(first.cert);
  await says(
    'show ssl cert site.pem',
    `Filename: site.pem
Status: Used
Serial: ${x509.serialNumber}
notBefore: ${x509.validFrom}
notAfter: ${x509.validTo}
Subject Alternative Name: DNS:first.test
Algorithm: EC256
SHA1 FingerPrint: ${x509.fingerprint.replaceAll(':', '')}
Subject: /CN=first
Issuer: /CN=root
Chain Subject: /CN=root
Chain Issuer: /CN=root
OCSP Response Key: `,
  );
  await says(
    'set ssl cert site.pem <<\njunk\n',
    "unable to load certificate from file 'site.pem'.\nCan't load the payload\nCan't update site.pem!",
  );
  await says(`set ssl cert site.pem <<\n${added.pem}`, 'Transaction created for certificate site.pem!');
  await says('abort ssl cert site.pem', "Transaction aborted for certificate 'site.pem'!");
  await says('commit ssl cert site.pem', "No ongoing transaction! !\nCan't commit site.pem!");
  await says(`set ssl cert site.pem <<\n${renewed.cert}`, 'Transaction created for certificate site.pem!');
  await says('show ssl cert', '# transaction\n*site.pem\n# filename\nsite.pem');
  expect(await proxy.command('commit ssl cert site.pem')).toMatch(/^The transaction must contain at least a/);
  await proxy.command(`set ssl cert site.pem.key <<\n${first.key}`);
  await says(
    'commit ssl cert site.pem',
    "inconsistencies between private key and certificate loaded 'site.pem'.\nCan't commit site.pem!",
  );
  expect(await answers(proxy.port)).toBe('first');
  await says(`set ssl cert site.pem.key <<\n${renewed.key}`, 'Transaction updated for certificate site.pem!');
  await says('commit ssl cert site.pem', 'Committing site.pem.\nSuccess!');
  expect(await answers(proxy.port)).toBe('renewed');

  await says('new ssl cert new.pem', "New empty certificate store 'new.pem'!");
  await says('add ssl crt-list list new.pem', "Can't edit the crt-list: certificate 'new.pem' is empty!");
  await proxy.command(`set ssl cert new.pem <<\n${added.pem}`);
  await says('commit ssl cert new.pem', 'Committing new.pem\nSuccess!');
  const inserted = "Inserting certificate 'new.pem' in crt-list 'list'.\nSuccess!";
  await says('add ssl crt-list list new.pem', inserted);
  await says('add ssl crt-list list <<\nnew.pem [ssl-min-ver TLSv1.3] *.more.test\n', inserted);
  await says('show ssl crt-list -n list', '# list\nsite.pem:1\nnew.pem:2\nnew.pem:3 [ssl-min-ver TLSv1.3] *.more.test');
  expect(await answers(proxy.port, { servername: 'added.test' })).toBe('added');
  expect(await answers(proxy.port, { servername: 'x.more.test' })).toBe('added');
  expect(await answers(proxy.port, { servername: 'x.more.test', maxVersion: 'TLSv1.2' })).toBe('refused');

  await says('del ssl cert new.pem', "Can't remove the certificate: certificate 'new.pem' in use, can't be deleted!\n");
  expect(await proxy.command('del ssl crt-list list new.pem')).toContain('preceded by colons (2, 3)!');
  expect(await proxy.command('del ssl crt-list list site.pem')).toContain('it is used as default certificate');
  await says('del ssl crt-list list new.pem:3', "Entry 'new.pem' deleted in crtlist 'list'!");
  await says('del ssl crt-list list new.pem', "Entry 'new.pem' deleted in crtlist 'list'!");
  await says('del ssl cert new.pem', "Certificate 'new.pem' deleted!");
  expect(await answers(proxy.port, { servername: 'added.test' })).toBe('renewed');
  await says('operator; new ssl cert x', '\nPermission denied');
});

scenario('replaces CA files and revocation lists while it runs', async (start) => {
  const other = authority('other');
  const [member, outsider] = [certificate('member', { issuer: root }), certificate('outsider', { issuer: other })];
  const as = ({ cert, key }: typeof member) => ({ cert, key });
  const proxy = await start(config('verify required ca-file ca.pem crl-file crl.pem'), {
    bare: true,
    files: { list: 'site.pem\n', 'site.pem': first.pem, 'ca.pem': root.cert, 'crl.pem': revocationList(root) },
  });
  expect(await answers(proxy.port, as(member))).toBe('first');
  expect(await answers(proxy.port, as(outsider))).toBe('refused');
  expect(await proxy.command('set ssl ca-file ca.pem <<\njunk\n')).toBe("Invalid payload\nCan't update ca.pem!\n\n");

  const changes = [
    ['ca-file ca.pem', root.cert + other.cert],
    ['crl-file crl.pem', revocationList(root, member) + revocationList(other)],
  ];
  for (const [file, text] of changes) {
    expect(await proxy.command(`set ssl ${file} <<\n${text}`)).toMatch(/^transaction created for C(A|RL) c/);
    expect(await proxy.command(`commit ssl ${file}`)).toMatch(/^Committing c.*\nSuccess!\n/);
  }
  expect(await answers(proxy.port, as(member))).toBe('refused');
  expect(await answers(proxy.port, as(outsider))).toBe('first');
  expect(await proxy.command('show ssl ca-file')).toContain('\nca.pem - 2 certificate(s)\n');
  expect(await proxy.command('show ssl crl-file crl.pem')).toContain(
    `Revoked Certificates:\n    Serial Number: ${member.serial.toString('hex').toUpperCase()}\n`,
  );
});
