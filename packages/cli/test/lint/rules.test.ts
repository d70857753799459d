import { describe, expect, test } from 'vitest';
import { WARNING_RULES } from '../../src/lint/rules/index.ts';
import { brief, lint } from './support.ts';

test.each(WARNING_RULES)('$name finds its wrong example, and passes the right one', (rule) => {
  const { name, wrong, right, files, withoutDefaults } = rule;
  const options = { files, defaults: withoutDefaults ? '' : undefined };
  expect(lint(wrong, options)).toMatchObject([{ rule: name, severity: 'warning', hint: expect.any(String) }]);
  expect(lint(right, options)).toEqual([]);
});

/** Lines of a frontend, which count from 1. It can reach the backends `a` and `b`. */
function inFrontend(lines: string, rule: string, options = {}) {
  const text = `frontend web\n bind :80\n${lines.replaceAll('; ', '\n')}\nbackend a\nbackend b`;
  return lint(text, options).flatMap((finding) =>
    finding.rule === rule ? { ...finding, line: finding.line - 2 } : [],
  );
}

describe('unreachable-rule', () => {
  test.each([
    ['use_backend a if { path_beg /app }; use_backend b if { path_beg /apple }', 'GET /apple'],
    ['use_backend a; use_backend b', 'GET /'],
    ['use_backend a if TRUE; default_backend b', 'GET /'],
    ['use_backend a if { path_beg -i /a /b }; use_backend b if { method PUT } { path /A/1 /b/2 }', 'PUT /A/1'],
    [
      'use_backend a if { hdr_end(host) .a.test }; use_backend b if { req.hdr(Host) x.a.test }',
      'GET / with host: x.a.test',
    ],
    ['http-request allow if { path_beg /a }; http-request deny if { path /a/b } !LOCALHOST', 'matches first'],
    ['use_backend a unless LOCALHOST; use_backend b if !LOCALHOST', 'matches first'],
  ])('%s', (lines, example) => {
    expect(inFrontend(lines, 'unreachable-rule')).toMatchObject([
      { line: 2, message: expect.stringContaining(example) },
    ]);
  });

  test.each([
    'use_backend a if { path_beg /app/ }; use_backend b if { path_beg /apple }',
    'use_backend a if { path_beg /app } LOCALHOST; use_backend b if { path_beg /apple }',
    'use_backend a if { path_beg /app }; use_backend b if { path_beg /apple /pear }',
    'use_backend a if { path_beg /app }; use_backend b if { path_beg -i /apple }',
    'use_backend a if { path_beg /app }; use_backend b if !{ path_beg /apple }',
    'use_backend a if { path_beg /app }; use_backend a if { path_beg /apple }',
    'use_backend a if { rand(2) 0 }; use_backend b if { rand(2) 0 }',
    'use_backend %[path,map(x.map)]; default_backend b',
    'http-request deny if { path /a }; http-request set-path /a; http-request tarpit if { path /a }',
  ])('not %s', (lines) => {
    expect(inFrontend(lines, 'unreachable-rule')).toEqual([]);
  });
});

const SNI = 'mode tcp; use_backend a if { req_ssl_sni a.test }';
const TABLE = 'stick-table type ip size 1k store gpc0,http_req_rate(10s)';

test.each([
  ['sni-without-wait', `tcp-request inspect-delay 5s; ${SNI}`, 'req.ssl_hello_type'],
  ['sni-without-wait', `tcp-request content accept if { req.ssl_hello_type 1 }; ${SNI}`, 'inspect-delay'],
  [
    'counter-not-stored',
    `${TABLE}; http-request track-sc0 src; http-request deny if { sc1_get_gpc0 gt 0 }`,
    'track-sc1',
  ],
  ['counter-not-stored', `${TABLE}; http-request deny if { src,table_conn_cur(web) gt 1 }`, 'conn_cur'],
  ['counter-not-stored', `${TABLE}; http-request track-sc0 src; http-request sc-inc-gpc1(0)`, 'gpc1'],
  [
    'counter-not-stored',
    `${TABLE}; http-request track-sc2 src; http-request deny if { sc_conn_rate(2) gt 1 }`,
    'conn_rate(10s)',
  ],
  ['map-not-loaded', 'http-request del-map(./x.map) %[src] if { src,map_ip(x.map) -m found }', "'x.map'"],
  ['header-cut-at-comma', 'http-request deny if { hdr_sub(User-Agent) "KHTML, like" }', 'req.fhdr(User-Agent) -m sub'],
  ['time-without-unit', 'stick-table type ip size 1k expire 30', '30s'],
  ['impossible-pattern', 'http-request deny if { hdr(host) *.a.test }', '-m end .a.test'],
  ['acl-never-matches', 'mode tcp; use_backend a if { hdr(host) a.test }', 'mode http'],
  ['acl-never-matches', 'acl failed status 500; http-request deny if failed', 'later'],
])('%s: %s', (rule, lines, hint) => {
  expect(inFrontend(lines, rule)).toMatchObject([{ hint: expect.stringContaining(hint) }]);
});

test.each([
  ['sni-without-wait', `tcp-request inspect-delay 5s; tcp-request content capture req.ssl_sni len 64; ${SNI}`],
  ['host-with-port', 'use_backend a if { hdr(host) a.test a.test:443 }; use_backend b if { hdr_dom(host) b.test }'],
  ['host-with-port', 'http-request replace-header Host (.*):.* \\1; use_backend a if { hdr(host) a.test }'],
  ['header-cut-at-comma', 'http-request deny if { hdr_sub(user-agent) -i bot } or { req.hdr(accept) a/b }'],
  ['counter-not-stored', `${TABLE}; http-request track-sc0 src; http-request deny if { sc_inc_gpc0(0) gt 1 }`],
  [
    'unset-variable',
    'http-request deny if { src,set-var(txn.a) 10.0.0.1 } { var(txn.a) -m found } { var(proc.b) -m found }',
  ],
  ['time-without-unit', 'timeout client 50000; timeout http-request 300ms'],
  ['unused-backend', 'use_backend %[req.hdr(host),map(x.map)]'],
  ['unused-backend', 'use_backend a if { nbsrv(b) eq 0 }'],
  ['open-admin-page', 'stats uri /; stats auth a:b; stats admin if TRUE'],
])('no %s: %s', (rule, lines) => {
  expect(inFrontend(lines, rule)).toEqual([]);
});

test('a backend sees what its frontends track, capture and wait for', () => {
  expect(
    brief(`frontend web
      bind :80
      ${TABLE}
      capture request header Origin len 64
      http-request track-sc0 src
      default_backend app
    backend app
      http-request deny if { sc0_http_req_rate gt 9 } { capture.req.hdr(0) -m found }
      http-request deny if { sc0_conn_cur gt 9 } { capture.req.hdr(1) -m found }`),
  ).toEqual(['9:counter-not-stored', '9:unfilled-capture']);
});

test('entries of a map are reported on their own lines, and only the first few of many', () => {
  const files = { 'ips.map': `# networks\n10.0.0.0/8 a\n10.0.0.0/33 b\n  # old\n${'10.0.0.0/8 c\n'.repeat(13)}` };
  const findings = lint('frontend web\n bind :80\n use_backend %[src,map_ip(/etc/haproxy/ips.map)]', { files });
  expect(findings.slice(0, 3)).toMatchObject([
    { file: expect.stringMatching(/ips\.map$/), line: 3, rule: 'malformed-entry' },
    { line: 4, column: 3, rule: 'malformed-entry' },
    { line: 5, rule: 'doubled-entry' },
  ]);
  expect(findings.slice(11)).toMatchObject([{ message: expect.stringContaining('and 3 more') }]);
});

test.each([
  ['end', 'a.test 1\nba.test 2\n', [2]],
  ['dom', 'a.test 1\nba.test 2\nb.a.test 3\nc.a.test 1\n', [3]],
  ['dir', '/a/ 1\n/ab 2\n/x/a/y 3\n', [3]],
  ['sub', 'bot 1\nrobots 2\n', [2]],
  ['beg', '/a 1\n/a/b 2\n', []],
])('hidden entries under map_%s', (method, content, lines) => {
  const findings = lint(`frontend web\n bind :80\n use_backend %[base,map_${method}(a.map)]`, {
    files: { 'a.map': content },
  });
  expect(findings.map(({ line }) => line)).toEqual(lines);
});
