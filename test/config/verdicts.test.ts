import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkEngineConfig } from '@haproxyctl/engine';
import { checkConfig, parseConfig } from '@haproxyctl/engine/config';
import { expect, test } from 'vitest';
import { findProgram, run, scratchFolder, testWith } from '../support/programs.ts';
import { scenario } from '../support/proxy.ts';

const HEAD = 'listen a\n mode http\n bind 127.0.0.1:8000\n';

/** Lines that follow HEAD, and the one rule that they break. */
const REFUSED = {
  'unknown-keyword': ['optoin httplog', 'http-request sett-header a b', 'server s :1 chek', 'http-request lua.a'],
  'misplaced-keyword': [
    'nbthread 2',
    'http-response set-path /',
    'defaults\n acl a src ::1',
    'frontend f\n server s :1',
    'frontend f\n http-request set-timeout server 1s',
    'backend b\n tcp-request content switch-mode http',
    'tcp-request content use-service prometheus-exporter',
  ],
  'old-spelling': ['contimeout 5', 'reqadd X:\\ 1'],
  'bad-argument': [
    'timeout client 1.5s',
    'timeout client 25d',
    'retries 3 4',
    'no option httplog',
    'balance fastest',
    'log 127.0.0.1 local9',
    'server s :1 weight 300',
    'server s :1 inter 0',
    'stick-table type ip',
    'stick-table type ip size 1 store conn_rate',
    'http-request set-header a b c',
    'http-request set-var(a) src',
    'http-request return string a',
    'http-request replace-path (a b',
    'redirect prefix /a code 300',
    'errorloc 418 /a',
    'option forwardfor except 10.0.0.0-8',
    'http-request deny deny_status 418',
    'http-request return status 600',
    'http-request return file /etc/passwd',
    'http-error status 418 content-type a string b',
    'http-response redirect prefix /a',
    'http-request sc-inc-gpc(0,3)',
    'http-request track-sc3 src\n stick-table type ip size 1',
    'http-request set-var(txn.a,ifso) src',
    'http-request capture path len 0',
    'http-check expect status 300-200',
    'log stdout sample 1-2,2:5 local0',
    'log stdout sample 3:2 local0',
    'stick-table type ip size 0',
    'stick-table type ip size 1 store gpc(101)',
    'stick-table type ip size 1 store gpc_rate(2)',
    'stick-table type ip size 1 store gpc0(1s)',
    'bind :81 nice 2000',
    'hash-balance-factor 100',
    'server s :1 resolve-opts allow-dup-ip,dup',
    'capture request header a len 5 b',
    'bind :81 proto fcgi',
    'stats show-node a!b',
    'global\n tune.http.maxhdr 0',
    'global\n nbthread 65',
    'global\n set-var txn.a int(1)',
    'global\n h1-case-adjust a B',
  ],
  'bad-address': [
    'bind 80',
    'log 127..0.1 local0',
    'dispatch 127.0.0.1',
    'bind 127.0.0.300:80',
    'bind udp@:81',
    'server s 127.0.0.1:80-81',
    'source 127.0.0.1:1-5',
    'log-forward f\n dgram-bind 127.0.0.1',
  ],
  'bad-name': ['acl a/b src ::1', 'acl or src ::1', 'backend a/b'],
  'bad-defaults': ['backend b from none', 'defaults d\n http-request deny\nlisten b'],
  'bad-condition': ['http-request deny if { src ::1'],
  'bad-acl': [
    'acl a src 10.0.0.0/33',
    'acl a dst_port 80,81',
    'acl a path -m foo',
    'acl a var(txn.a) 1',
    'acl a path_reg [a',
    'acl a path -u one /',
  ],
  'bad-expression': [
    'acl a pathh /',
    'http-request set-var(txn.a) status',
    'http-request set-var(txn.a) path,lowr',
    'stick-table type ip size 1\n stick on method',
    'server s :1 sni status',
    'frontend f\n acl a nbsrv 0',
  ],
  'duplicate-name': [
    'backend a',
    'server s :1\n server s :2',
    'server s :1 id 1\n server t :1 id 1',
    'id 1\n id 2',
    'bind :81 id 1 id 2',
    'acl a path -u 1 /\nbackend b\n http-request deny if { path -u 1 / }',
    'filter compression\n filter compression',
    'global\n crt-base /a\n crt-base /b',
  ],
  'unknown-acl': ['http-request deny if b\n acl b src ::1', 'backend b\n use_backend a if c'],
  'unknown-backend': ['default_backend b', 'use_backend a', 'backend b\n default_backend c', 'acl a nbsrv(b) 0'],
  'unknown-server': ['use-server s if TRUE', 'server s :1 track t'],
  'unknown-table': ['stick on src', 'http-request track-sc0 src table b', 'acl a src_conn_rate gt 1'],
  'unknown-userlist': ['acl a http_auth(u)', 'userlist u\n user a groups g', 'acl a http_auth_group(u) g\nuserlist u'],
  'unknown-section': [
    'server s :1 resolvers r',
    'errorfiles e',
    'stick-table type ip size 1 peers p',
    'filter cache c',
  ],
  'mode-mismatch': [
    'default_backend b\nbackend b',
    'server s :1 check check-proto h2',
    'server s :1 proto none',
    'backend b\n server s :1 redir http://a',
  ],
  'missing-setting': [
    'bind :81 ssl',
    'server s :1 ssl',
    'server s 127.0.0.1 check',
    'http-request capture path id 0',
    'cache c',
    'fcgi-app f',
    'server s :1 proto fcgi',
    'use-fcgi-app f\nfcgi-app f\n docroot /',
    'filter trace\n compression algo gzip',
    'http-request send-spoe-group e g',
  ],
  conflict: [
    'cookie a insert rewrite',
    'retry-on none 500',
    'tcp-check send a\n tcp-check connect',
    'option httpchk\n http-check expect status 200\n http-check send meth GET',
    'option httpchk\n http-check connect\n http-check expect status 200',
    'http-check send hdr Host a hdr host b',
    'server s :1 track t\n server t :1 track s',
    'server s :1 check\n http-check disable-on-404\nbackend b\n server t :1 track a/s',
    'server s :1 ssl verify none ssl-min-ver TLSv1.3 ssl-max-ver TLSv1.2',
    'stick-table type ip size 1 store gpc(2) store gpc1',
    'bind :81-82 id 1',
    'balance source\n option transparent',
    'stats auth a:b\n stats http-request deny',
    'filter compression\n http-request cache-use c\ncache c\n total-max-size 1',
    'cache c\n total-max-size 1\n max-object-size 524289',
    'peers p\n bind :1\n peer a :2',
  ],
};

const ACCEPTED = `maxconn 10k
 timeout client 15min
 log 127.0.0.1:514 sample 1:4 local0 info
 declare capture request len 8
 acl a hdr_beg(host),lower -i a
 acl a path_reg (?i)^/(?<n>a++|[]a[:digit:]])\\Q(\\E$
 acl a src 10.0.0.0/255.0.0.0 ::1/128
 acl a sc0_conn_rate ge 1:5
 http-request capture path id 0 if !a or { status 200 } METH_GET
 http-request track-sc0 src table p/t
 http-request deny deny_status 429 content-type text/plain string "no"
 use_backend %[path]
 http-request deny status 418
 default_backend overridden
 default_backend c
 email-alert mailers unused
 option httpchk
 http-check send-state
 http-check connect
 http-check send meth GET
 http-check expect !status 503
 http-check connect
 server v 127.0.0.1:1 agent-check port 2 check check-proto h2
 server u 127.0.0.1:80;
 server s 127.0.0.1:1 check ssl verify none
 server t 127.0.0.1:+1 track s
backend c
 mode http
defaults unused
 log-format %[nbsrv(missing)]
defaults
resolvers r
 nameserver a udp@127.0.0.1:53
log-forward f
 dgram-bind udp@127.0.0.1:514
 log stdout local0
peers p
 table t type string len 8 size 1k store gpc(2),http_req_rate(10s)
backend b
 bind :81
frontend b
 default_backend missing
 disabled`;

const CASES = [
  ...Object.entries(REFUSED).flatMap(([rule, texts]) => texts.map((text) => ({ text, rules: [rule] }))),
  { text: ACCEPTED, rules: [] },
].map(({ text, rules }) => ({ lines: text, text: `${HEAD} ${text}\n`, rules }));

test.each(CASES)('$lines breaks $rules', ({ text, rules }) => {
  const errors = checkConfig(parseConfig([{ file: 'a.cfg', text }])).filter(({ severity }) => severity === 'error');
  expect(errors.map(({ rule }) => rule)).toEqual(rules);
});

test('the engine refuses them too, but for old spellings and what a later release allows', async () => {
  const taken = [];
  for (const { lines, text } of CASES.filter(({ rules }) => rules.length > 0)) {
    const diagnostics = await checkEngineConfig(parseConfig([{ file: 'a.cfg', text }]));
    if (!diagnostics.some(({ severity }) => severity === 'error')) taken.push(lines);
  }
  expect(taken).toEqual([
    'contimeout 5',
    'reqadd X:\\ 1',
    'filter compression\n http-request cache-use c\ncache c\n total-max-size 1',
  ]);
});

scenario('a ring that is missing stops the start, as lint says', async (start) => {
  const text = 'frontend web\n bind @1\n log ring@buf0 local0\n log ring@gone local0\n';
  await expect(start(text)).rejects.toThrow(/ring (named )?'gone'/);
  expect(checkConfig(parseConfig([{ file: 'a.cfg', text: text.replace('@1', ':80') }]))).toMatchObject([
    { severity: 'error', place: { line: 4, column: 11 }, message: "there is no 'ring' section named 'gone'" },
  ]);
});

scenario('two backends of one name stop the start', async (start) => {
  await expect(start('frontend web\n bind @1\nbackend app\nbackend app')).rejects.toThrow(/backend (named )?'app'/);
});

scenario('a disabled frontend may name backends that are gone', async (start) => {
  const proxy = await start(`
    frontend old
      disabled
      bind @2
      use_backend gone if TRUE
      default_backend gone
    frontend web
      bind @1`);
  expect(await proxy.command('show stat')).toMatch(/^web,FRONTEND,/m);
});

testWith('haproxy')('HAProxy refuses the same configs', { timeout: 120_000 }, async () => {
  const file = join(scratchFolder(), 'a.cfg');
  const disagreements = [];
  for (const { text, rules } of CASES) {
    writeFileSync(file, text);
    const { status, stderr } = await run(findProgram('haproxy') ?? 'haproxy', ['-c', '-f', file]);
    if ((status === 0) !== (rules.length === 0)) disagreements.push({ text, stderr });
  }
  expect(disagreements).toEqual([]);
});
