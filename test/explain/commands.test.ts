import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haproxyctl, scratchFolder } from '../support/programs.ts';

const EXAMPLE = join(import.meta.dirname, '../../examples/routing');
const CONFIG = join(EXAMPLE, 'haproxy.cfg');
const explain = (...args: string[]) => haproxyctl(['config', 'explain', 'haproxy.cfg', ...args], { cwd: EXAMPLE });

function runCases(text: string | Buffer, config = CONFIG, ...flags: string[]) {
  return haproxyctl(['config', 'test', config, 'cases.yaml', ...flags], { cwd: scratchFolder({ 'cases.yaml': text }) });
}

test('explain tells each rule with its place, values and rewrites, and keeps control characters from the terminal', async () => {
  const { status, stdout } = await explain('https://shop.test/api/orders', '-X', 'PUT', '-H', 'X-Odd: \x9b2J');
  expect(status).toBe(0);
  expect(stdout).toContain(`  ✓ haproxy.cfg:18  use_backend api if { path_beg /api/ }
                      { path_beg /api/ } is true: path = "/api/orders"
                      → backend api
backend api
  ✓ haproxy.cfg:22  http-request replace-path /api(/.*) \\1
                      uri: /api/orders → /orders
`);
  expect(stdout).toContain('The server gets\n  PUT /orders\n');
  expect(stdout).not.toContain('\x9b');
  expect(stdout).toMatch(/\nResult: goes to backend api, server api1 \(api1.internal:8080\)\n$/);
});

test('explain --json has no backend where the proxy answers, and wrong usage exits with 2', async () => {
  const [passed, denied, lost, bare] = await Promise.all([
    explain('https://shop.test/admin', '--src', '10.0.0.1', '--down', 'app/web1', '--json'),
    explain('https://shop.test/', '--table', 'web 192.0.2.1 http_req_rate=200', '--json'),
    explain('http://shop.test:81/'),
    explain(),
  ]);
  expect(JSON.parse(passed.stdout)).toMatchObject({ frontend: 'web', backend: 'app', server: 'web2', status: null });
  expect(JSON.parse(denied.stdout)).toMatchObject({ frontend: 'web', backend: null, server: null, status: 429 });
  expect(lost).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('web (:80, :443)') });
  expect(bare).toMatchObject({ status: 2, stderr: 'error: Name a config, and then a URL.\n' });
});

test('the example passes, and reaches every rule', async () => {
  const { status, stdout } = await haproxyctl(['config', 'test', 'haproxy.cfg', 'cases.yaml'], { cwd: EXAMPLE });
  expect([status, stdout.split('\n').at(-2)]).toEqual([0, '7 passed, 0 failed. 8 of 8 rules reached.']);
});

test('a failure names its case, the difference and the rules that no case reached', async () => {
  const { status, stdout } = await runCases(`- url: https://a.test/\n  expect: { backend: app }
- name: by luck\n  url: https://a.test/\n  expect: { server: web1, headers: { X-None: 1 } }\n`);
  expect(status).toBe(1);
  expect(stdout).toContain(`✓ GET https://a.test/
✗ by luck (cases.yaml:3)
    server: expected "web1", got "web1" or "web2"
    headers.X-None: expected "1", got none
`);
  expect(stdout).toContain('haproxy.cfg:18  use_backend api if { path_beg /api/ }  (tested, never true)\n');
  expect(stdout).toContain('haproxy.cfg:22  http-request replace-path /api(/.*) \\1\n');
});

test('a map is found beside the config, UTF-16 JSON is read, and --strict fails a case in doubt', async () => {
  const folder = scratchFolder({
    'a.cfg': `frontend web\n mode http\n bind :80\n http-request lua.a if { path /lua }
      use_backend %[req.hdr(host),map(/none/haproxy/hosts.map)]\nbackend café\n mode http\n server s s.invalid:80\n`,
    'hosts.map': 'a.test café\n',
  });
  const cases = ['/', '/lua'].map((path) => ({ url: `http://a.test${path}`, expect: { backend: 'café' } }));
  const text = Buffer.from(`\ufeff${JSON.stringify({ cases }, null, '\t').replaceAll('\n', '\r\n')}`, 'utf16le');
  const { status, stdout } = await runCases(text, join(folder, 'a.cfg'), '--strict', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    cases: [{ passed: true }, { passed: false, mismatches: [] }],
    unreached: [],
  });
});

test.each([
  ['cases:\n  - url: /\n    expect: { backnd: a }\n', "cases.yaml:3: cases.0.expect has an unknown key 'backnd'"],
  ['cases:\n  - url: /\n    url: /a\n', 'cases.yaml:3: Map keys must be unique'],
  ['cases:\n  - { url: /, src: me, expect: { status: 200 } }\n', "cases.yaml:2: the source 'me' is not an IP address"],
])('a bad file is refused with its line: %j', async (text, message) => {
  expect(await runCases(text)).toEqual({ status: 2, stdout: '', stderr: `error: ${message}\n` });
});
