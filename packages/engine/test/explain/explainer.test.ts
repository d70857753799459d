import { expect, test } from 'vitest';
import { parseConfig } from '../../src/config/index.ts';
import { Explainer } from '../../src/explain/explainer.ts';

const DEFAULTS = 'defaults\n mode http\n';

/** The lines of `text` count from 3. */
function explain(text: string, url = 'http://a.test/', question = {}) {
  const config = parseConfig([{ file: 'a.cfg', text: `${DEFAULTS}${text}\n` }], { env: {}, keepUnset: true });
  return new Explainer(config).explain({ url, ...question });
}

const listen = (lines: string) => `listen web\n bind :80\n server s s.internal:80\n${lines}`;
const doubts = async (lines: string, url?: string) =>
  (await explain(listen(lines), url)).caveats.map(({ line, message }) => `${line} ${message}`);

test('steps come in the order in which they run, with what each saw and changed', async () => {
  const { steps, request, response } = await explain(
    `frontend web
      bind :80
      acl api path_beg /api
      use_backend app if api
      http-response del-header server
      http-request set-header host b.test if !api || { hdr(x) 2 }
      tcp-request connection set-src-port int(7)
    backend app
      option forwardfor
      server s 10.0.0.1:80`,
    'http://a.test/api',
    { headers: [['X', '1, 2']], response: { headers: [['Server', 'old']] } },
  );
  const path = { name: 'api', matched: true, samples: [{ expression: 'path', value: '/api' }] };
  expect(steps).toMatchObject([
    { line: 9, samples: [{ expression: 'int(7)', value: 7 }], changes: [{ what: 'source', to: '192.0.2.1:7' }] },
    {
      line: 8,
      acls: [path, { name: '{ hdr(x) 2 }', matched: true, samples: [{ value: '1' }, { value: '2' }] }],
      changes: [{ what: 'header', name: 'host', from: 'a.test', to: 'b.test' }],
    },
    {
      file: 'a.cfg',
      line: 6,
      proxy: 'web',
      rule: 'use_backend app if api',
      acls: [path],
      changes: [{ what: 'backend', to: 'app' }],
    },
    { line: 11, proxy: 'app', changes: [{ name: 'x-forwarded-for', from: null, to: '192.0.2.1' }] },
    { rule: 'balance roundrobin', changes: [{ what: 'server', to: 's' }] },
    { line: 7, side: 'response', changes: [{ name: 'server', from: 'old', to: null }] },
  ]);
  expect(request?.headers).toEqual({ x: ['1, 2'], host: ['b.test'], 'x-forwarded-for': ['192.0.2.1'] });
  expect(response).toEqual({ status: 200, headers: { 'content-length': ['0'] }, body: '' });
});

const FRONTENDS = `frontend plain\n bind :80\nfrontend inner\n bind 10.0.0.1:80\nfrontend six\n bind :::80 v6only
frontend secure\n bind :443 ssl crt /none.pem\n bind quic4@:443 ssl crt /none.pem\nfrontend range\n bind :9000-9010
frontend off\n bind :81\n disabled\nfrontend a\n bind 10.0.0.2:82\nfrontend b\n bind 10.0.0.3:82`;

test.each([
  ['http://a.test/', {}, 'plain'],
  ['/path', {}, 'plain'],
  ['http://10.0.0.1', {}, 'inner'],
  ['http://a.test', { dst: '10.0.0.1' }, 'inner'],
  ['http://[2001:db8::1]/', {}, 'six'],
  ['https://a.test', {}, 'secure'],
  ['a.test/x', { sni: 'b.test' }, 'secure'],
  ['http://a.test:9005', {}, 'range'],
  ['http://a.test', { frontend: 'b' }, 'b'],
])('%s with %j arrives at %s', async (url, question, frontend) => {
  expect((await explain(FRONTENDS, url, question)).frontend).toBe(frontend);
});

test('a URL without a port finds the one frontend that routes, and a port that is a variable may be any', async () => {
  const stats = 'listen stats\n bind :8404\n stats uri /\n';
  const web = (port: string) => `${stats}listen web\n bind "*:${port}"\n server s 10.0.0.1:80`;
  expect(await explain(web('8080'))).toMatchObject({ frontend: 'web', notes: [expect.stringContaining('port 80')] });
  expect((await explain(web('$PORT'), 'http://a.test:7/')).frontend).toBe('web');
});

test.each([
  ['http://a.test:81', {}, 'no frontend listens on port 81'],
  ['http://a.test:82', {}, 'several frontends listen on port 82'],
  ['http://a.test:443', {}, "'secure' at :443 expects TLS"],
  ['https://a.test:80', {}, "'plain' at :80 does not speak TLS"],
  ['tcp://a.test:80', {}, "'plain' at :80 expects HTTP"],
  ['ftp://a.test', {}, 'is not an http'],
  ['http://a.test:99999', {}, 'not from 1 to 65535'],
  ['/', { frontend: 'plan' }, "no frontend named 'plan'"],
  ['/', { src: 'me' }, "'me' is not an IP address"],
  ['/', { headers: [['a', 'b\r\nc: d']] }, 'holds a line break'],
  ['/', { down: ['x/y'] }, "no server 'x/y'"],
  ['/', { tables: { t: {} } }, "no stick table 't'"],
])('%s with %j is refused', async (url, question, message) => {
  await expect(explain(FRONTENDS, url, question)).rejects.toThrow(message);
});

test('what cannot be run is a caveat only for the requests that reach it', async () => {
  const lines = `acl listed src -f /none/list.acl
    http-request lua.check if { path /lua }
    http-request deny if { path /listed } listed
    http-request deny if { path /new } { req.cook_names -m found }
    http-request do-resolve(txn.ip,dns) hdr(host) if { path /dns }
    http-request deny if { path /luck } { rand(2) 5 }`;
  expect(await doubts(lines)).toEqual([]);
  expect(await doubts(lines, '/lua')).toEqual(["7 skipped: the engine has no action 'lua.check' in 'http-request'"]);
  expect(await doubts(lines, '/listed')).toEqual([
    "6 taken not to match: cannot read '/none/list.acl': no such file or directory",
  ]);
  expect(await doubts(lines, '/new')).toEqual([
    "9 taken not to match: the engine has no sample fetch named 'req.cook_names'",
  ]);
  expect(await doubts(lines, '/dns')).toEqual(['10 skipped: no name is looked up here']);
  expect(await doubts(lines, '/luck')).toEqual(['11 rand(2) is random']);
});

test('lines that are left out count if they bear on routing, in a proxy that the request has passed', async () => {
  expect(await doubts('filter spoe config x\nhtp-request deny\nhttp-request deny if { path "$SECRET" }')).toEqual([
    "7 left out: unknown keyword 'htp-request' in a 'listen' section",
    "6 left out: the engine does not support 'filter' here",
    '8 a variable in "$SECRET" is not set',
  ]);
  const harmless = `log nowhere.invalid local0\n errorfile 503 /none.http\n compression algo gzip\n guid x\n log-steps all
    server t t.invalid:443 ssl verify required ca-file /none.pem check resolvers dns\n http-request set-fc-mark 1
    http-request pause 1s\n http-request cache-use none\n http-request set-var(txn.a) src,debug(a,stdout)
    backend other\n filter spoe config x`;
  expect(await doubts(harmless)).toEqual([]);
});

test('a late ACL or a doubled name, for which HAProxy would not start, casts doubt on the answer', async () => {
  expect(await doubts('http-request deny if late\nacl late path /late')).toEqual([
    "6 HAProxy would not start: there is no ACL named 'late'",
  ]);
  expect(await doubts('default_backend app\nbackend app\nbackend app')).toEqual([
    "8 HAProxy would not start: there is already a backend named 'app', at line 7",
  ]);
  expect(await doubts('backend aside\nbackend aside')).toEqual([]);
});

test('a reply keeps its status when its file is missing', async () => {
  const lines =
    'http-request deny status 429 errorfile /none.http if { path /a }\nhttp-request return status 202 content-type a/b file /none';
  expect(await explain(listen(lines), '/a')).toMatchObject({ status: 429, backend: null, caveats: [] });
  expect(await explain(listen(lines), '/b')).toMatchObject({ status: 202, endedIn: 'web', caveats: [] });
});

test("a peers section's table can be filled, and bad contents are refused", async () => {
  const text = `${listen('http-request track-sc0 src table p/t\nhttp-request deny if { sc0_get_gpc0 gt 0 }')}
    peers p\n peer a a.invalid:1\n table t type ip size 9 store gpc0`;
  const withEntry = (key: string, data: object) => explain(text, '/', { tables: { 'p/t': { [key]: data } } });
  expect((await withEntry('192.0.2.1', { gpc0: 1 })).status).toBe(403);
  expect((await withEntry('192.0.2.2', { gpc0: 1 })).backend).toBe('web');
  await expect(withEntry('nonsense', {})).rejects.toThrow("'nonsense' is no key");
  await expect(withEntry('192.0.2.1', { gpc1: 1 })).rejects.toThrow("does not store 'gpc1'");
});

test('TCP: waiting is skipped, a race is pointed out, and a switch to HTTP is told once', async () => {
  const text = (rules: string) => `frontend in\n mode tcp\n bind :443\n${rules}
    use_backend next if { req.ssl_sni a.test }\n default_backend web
    backend next\n mode tcp\n server s abns@inner\nbackend web\n server s 10.0.0.1:80\nfrontend inner\n bind abns@inner`;
  const waiting = text('tcp-request inspect-delay 1h\ntcp-request content accept if { req.len gt 0 }');
  expect(await explain(waiting, 'tls://a.test')).toMatchObject({
    backend: 'next',
    caveats: [],
    notes: [expect.stringContaining("'inner'")],
  });
  expect((await explain(text(''), 'tls://a.test')).caveats).toMatchObject([
    { message: expect.stringContaining('may find nothing') },
  ]);
  const switched = await explain(waiting, 'http://a.test:443/x');
  expect(switched.request?.uri).toBe('/x');
  expect(switched.steps.map(({ rule }) => rule.split(' ')[0])).toEqual([
    'tcp-request',
    'use_backend',
    'default_backend',
    'balance',
  ]);
  const silent = await explain(waiting.replace('default_backend web', 'default_backend next'), 'tcp://a.test:443');
  expect(silent).toMatchObject({ backend: 'next', steps: [{ matched: false, waited: 3_600_000 }, {}, {}, {}] });
});
