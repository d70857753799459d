import { createCipheriv, generateKeyPairSync, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { request } from '../support/http.ts';
import { scenario } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

const BODY = String.raw`{"a":{"b":"x\ny"},"n":41,"f":1.5,"big":12345678,"t":true,"z":null,"l":[[1,2],{"k":"v"}],"u":"\u00e9"}`;
const TOKEN = [
  'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9',
  'eyJzdWIiOiIxMjM0NTY3ODkwIiwibmFtZSI6IkpvaG4gRG9lIiwiaWF0IjoxNTE2MjM5MDIyfQ',
  'SflKxwRJSMeKKF2QT4fwpMeJf36POk6yJV_adQssw5c',
].join('.');
const REQUEST = `POST /p/q;j=5?a=1&b=%20&a=2&e=&flag HTTP/1.1
host: h
x: 1, "a,b"
x: 7up
commas: a,,b,
ip: 1.2.3.4:80, 5.6.7.8x, ::1
cookie: a=1; b = two ; q="x;y"; c=3,d=4
cookie: a=9
accept-language: de, fr-CA;q=0.8, en;q=0.5
authorization: Basic YWw6YTpi
jwt: Bearer ${TOKEN}
long: ${'0123456789abcdefghi'.repeat(130)}
content-length: ${BODY.length}
connection: close

${BODY}`.replaceAll('\n', '\r\n');

const MAPS = {
  'beg.map': '/a one\n/a/b two\n/A upper\n',
  'end.map': '.test t\na.test a\nexample.com ex\n',
  're.map': '^/(\\w+)/(\\d+)$ \\2-\\1\n',
  'ipip.map': '10.0.0.0/8 1.1.1.1\n10.1.0.0/16 ::2\n2001:db8::/32 3.3.3.3\n',
  'n.map': '1:5 10\n7 20\n',
};

/** Each line of these files is `expression  =>  value`. They are evaluated in their order, on the request above. */
for (const name of ['converters', 'fetches']) {
  scenario(`${name} give HAProxy's values`, async (start) => {
    const lines = readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8')
      .trimEnd()
      .split('\n');
    const expressions = lines.map((line) => line.split('  =>  ')[0]);
    const proxy = await start(
      `userlist people
        user al insecure-password a:b
      frontend web
        bind @1
        timeout client 5s
        option http-buffer-request
        default_backend app
        stick-table type ip size 10 store gpc0,gpc0_rate(1m),http_req_cnt,http_req_rate(1m),conn_cur,conn_cnt,conn_rate(1m),sess_cnt
        http-request track-sc0 src
        http-request set-var(txn.n) int(3)
        http-request set-var(txn.s) str(hello)
        ${expressions.map((text, index) => `http-request set-var(txn.r${index}) ${text}`).join('\n')}
        http-request return content-type text/plain lf-string "${expressions.map((_, index) => `%[var(txn.r${index},NONE)]`).join('|')}"
      backend app
        server a 127.0.0.1:1 weight 7 maxconn 5 maxqueue 2
        server b 127.0.0.1:1 disabled
      backend arrays
        stick-table type string size 10 store gpc(2),gpc_rate(2,1m)`,
      { files: MAPS },
    );
    const [, body] = (await (await dial(proxy.port)).send(REQUEST).readToEnd()).split('\r\n\r\n');
    const shown = body.split('|').map((value) => (value === 'NONE' ? '(none)' : value || '(empty)'));
    expect(expressions.map((text, index) => `${text}  =>  ${shown[index]}`)).toEqual(lines);
  });
}

const CONDITIONS: [condition: string, holds: boolean][] = [
  ['{ path_beg /p }', true],
  ['{ path_beg /P }', false],
  ['{ path_beg -i /P }', true],
  ['{ path_end =5 .png }', true],
  ['{ path_dir p }', true],
  ['{ path_dir q }', false],
  ['{ path_sub q; }', true],
  ['{ path_len 8 }', true],
  ['{ path_reg -i ^/P/[[:alpha:]];j=\\d$ }', true],
  ['{ path_reg (?i)^/P/(?-i)Q }', false],
  ['{ hdr(x) 1 }', true],
  ['{ hdr(x,-1) 1 }', false],
  ['{ hdr_val(x) gt 6 }', true],
  ['{ hdr_val(x) 2:6 }', false],
  ['{ hdr_val(x) le 0 }', true],
  ['{ hdr_ip(ip) 1.2.0.0/16 }', true],
  ['{ hdr_ip(ip) ::/127 }', true],
  ['{ hdr(none) -m found }', false],
  ['{ hdr(x),map(beg.map) -m found }', false],
  ['{ cook(a) 1 }', true],
  ['{ urlp(a) 2 }', true],
  ['{ str(www.example.com:80) -m dom example.com }', true],
  ['{ str(xexample.com) -m dom example.com }', false],
  ['{ str(/a/b) -m beg -M -f beg.map }', true],
  ['{ str(B) -f letters.lst }', false],
  ['{ str(B) -i -f letters.lst }', true],
  ['{ str(-i) -- -i }', true],
  ['{ req.body,bytes(0,2) -m bin 7b22 }', true],
  ['{ str(010.0.0.1:80) -m ip 10.0.0.1 }', true],
  ['{ src 127.1 }', true],
  ['{ src 127.9.0.1/255.0.255.255 }', true],
  ['{ src ::ffff:127.0.0.0/104 }', true],
  ['{ int(9223372036854775807) gt 9223372036854775806 }', true],
  ['{ int(-3) lt 0 }', true],
  ['{ int(2) -m bool }', true],
  ['METH_POST HTTP_1.1 LOCALHOST HTTP_CONTENT HTTP', true],
  ['METH_GET || !TRUE', false],
  ['FALSE or METH_POST ! FALSE', true],
  ['either', true],
];

scenario('conditions hold where they do in HAProxy', async (start) => {
  const proxy = await start(
    `frontend web
      bind @1
      option http-buffer-request
      acl either path /none
      acl either method POST
      ${CONDITIONS.map(([text], index) => `http-request set-var(txn.c${index}) int(1) if ${text}`).join('\n')}
      http-request return content-type text/plain lf-string "${CONDITIONS.map((_, index) => `%[var(txn.c${index},0)]`).join('')}"`,
    { files: { ...MAPS, 'letters.lst': '# letters\r\n  a\r\n\r\nb' } },
  );
  const [, body] = (await (await dial(proxy.port)).send(REQUEST).readToEnd()).split('\r\n\r\n');
  expect(CONDITIONS.map(([text], index) => [text, body[index] === '1'])).toEqual(CONDITIONS);
});

// DES comes from the system's libcrypt.
const DES_USER = `user des ${process.platform === 'linux' ? 'password abNANd1rDfiNc' : 'insecure-password secret'}`;

scenario('userlists check plain and hashed passwords, and groups', async (start) => {
  const proxy = await start(`userlist staff
      group admins users sha512
      group others
      user plain insecure-password secret groups others
      ${DES_USER}
      user md5 password '$1$saltsalt$9xy1btjgzLYfb7hivXtC//'
      user sha256 password '$5$rounds=1000$pepper$JROTJSt4tiA47bQ/K0e5W4RN/7VOstexNBFc.0mB6w9'
      user sha512 password '$6$pepper$2Z6D7B1GHphRwAkDE2YJPR/Tz3pYzJVGFj5UOun/UCaxbGzjpckaQI2gu8BE7DfAQVvJ1RMHN0aDV0DT6ow8L.'
    frontend web
      bind @1
      http-request auth realm staff unless { http_auth(staff) }
      http-request return status 201 if { http_auth_group(staff) admins }
      http-request return status 200`);
  const statusOf = async (auth: string) => (await request(proxy.port, '/', { auth })).status;
  const logins = [
    'plain:secret',
    'des:wrong',
    'des:secret',
    'md5:secret',
    'sha256:secret',
    'sha512:secret',
    'sha512:wrong',
    'plain:',
    'nobody:secret',
  ];
  const statuses = [];
  for (const login of logins) statuses.push(await statusOf(login));
  expect(statuses).toEqual([200, 401, 200, 200, 200, 201, 401, 401, 401]);
  expect((await request(proxy.port)).headers['www-authenticate']).toBe('Basic realm="staff"');
});

scenario('signed tokens and sealed texts are checked', async (start) => {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const content = 'eyJhbGciOiJFUzI1NiJ9.e30';
  const signature = sign('sha256', Buffer.from(content), { key: privateKey, dsaEncoding: 'ieee-p1363' }).toString(
    'base64url',
  );
  const [key, nonce] = [Buffer.alloc(16, 1), Buffer.alloc(12, 2)];
  const cipher = createCipheriv('aes-128-gcm', key, nonce);
  const sealed = Buffer.concat([cipher.update('hidden'), cipher.final()]).toString('base64');
  const secrets = [nonce, key, cipher.getAuthTag()].map((bytes) => bytes.toString('base64'));
  const proxy = await start(
    `frontend web
      bind @1
      http-request return content-type text/plain lf-string "%[http_auth_bearer,jwt_verify(ES256,key.pem)] %[hdr(x),b64dec,aes_gcm_dec(128,${secrets})]"`,
    { files: { 'key.pem': publicKey.export({ type: 'spki', format: 'pem' }) } },
  );
  const ask = async (token: string, x: string) =>
    (await request(proxy.port, '/', { headers: { authorization: `Bearer ${token}`, x } })).body;
  expect(await ask(`${content}.${signature}`, sealed)).toBe('1 hidden');
  expect(await ask(`${content}a.${signature}`, 'AAAAAAAA')).toBe('0 ');
});
