import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkConfig, parseConfig } from '@haproxyctl/engine/config';
import { expect, test } from 'vitest';
import { findProgram, run, scratchFolder, testWith } from '../support/programs.ts';

const HEAD = 'listen a\n mode http\n bind 127.0.0.1:8000\n';

/** Lines that follow HEAD, and the one rule that they break. */
const REFUSED = {
  'unknown-keyword': ['optoin httplog', 'http-request sett-header a b', 'server s :1 chek', 'http-request lua.a'],
  'misplaced-keyword': [
    'nbthread 2',
    'http-response set-path /',
    'defaults\n acl a src ::1',
    'frontend f\n server s :1',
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
  ],
  'bad-address': ['bind 80', 'bind 127.0.0.300:80', 'bind udp@:81', 'server s 127.0.0.1:80-81'],
  'bad-name': ['acl a/b src ::1', 'acl or src ::1', 'backend a/b'],
  'bad-defaults': ['backend b from none', 'defaults d\n http-request deny\nlisten b'],
  'bad-condition': ['http-request deny if { src ::1'],
  'bad-acl': [
    'acl a src 10.0.0.0/33',
    'acl a dst_port 80,81',
    'acl a path -m foo',
    'acl a var(txn.a) 1',
    'acl a path_reg [a',
  ],
  'bad-expression': ['acl a pathh /', 'http-request set-var(txn.a) status', 'http-request set-var(txn.a) path,lowr'],
  'duplicate-name': ['backend a', 'server s :1\n server s :2', 'server s :1 id 1\n server t :1 id 1'],
  'unknown-acl': ['http-request deny if b\n acl b src ::1'],
  'unknown-backend': ['default_backend b', 'use_backend a', 'acl a nbsrv(b) 0'],
  'unknown-server': ['use-server s if TRUE', 'server s :1 track t'],
  'unknown-table': ['stick on src', 'http-request track-sc0 src table b', 'acl a src_conn_rate gt 1'],
  'unknown-userlist': ['acl a http_auth(u)', 'userlist u\n user a groups g'],
  'unknown-section': ['server s :1 resolvers r', 'errorfiles e', 'stick-table type ip size 1 peers p'],
  'mode-mismatch': ['default_backend b\nbackend b'],
  'missing-setting': [
    'bind :81 ssl',
    'server s :1 ssl',
    'server s 127.0.0.1 check',
    'http-request capture path id 0',
    'cache c',
  ],
  conflict: ['cookie a insert rewrite', 'retry-on none 500'],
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
 option httpchk
 http-check expect !status 503
 server u 127.0.0.1:80;
 server s 127.0.0.1:1 check ssl verify none
 server t 127.0.0.1:+1 track s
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
