import { expect, test } from 'vitest';
import { brief, DEFAULTS, fix, lint } from './support.ts';

const WEB = 'frontend web\n bind :80\n';

test('a column is exact through quotes, escapes and characters of several bytes', () => {
  const line = ' log-format "\\"é\\" "%ci\\ %nope';
  const [finding] = lint(WEB + Buffer.from(line).toString('latin1')).filter(({ rule }) => rule === 'unknown-tag');
  expect(line.slice(finding.column - 1, finding.endColumn - 1)).toMatch(/^%?nope$/);
});

test('an inherited format is judged in the mode of each frontend, and reported once', () => {
  const text =
    ' log-format "%ci %Ta"\nfrontend a\n bind :1\nfrontend b\n bind :2\n mode tcp\nfrontend c\n bind :3\n mode tcp';
  expect(lint(text, { target: '2.8' })).toMatchObject([{ line: 1, rule: 'http-only-tag', severity: 'error' }]);
  expect(lint(text, { target: '3.2' }).filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('a format that no frontend keeps cannot stop the start', () => {
  expect(lint(` log-format %nope\n${WEB} option httplog`)).toMatchObject([
    { rule: 'overridden-format', severity: 'warning' },
    { rule: 'unknown-tag', severity: 'warning' },
  ]);
});

test('formats in rules are judged in their own phase', () => {
  const findings = brief(`${WEB} http-request set-header A %[req.hdr(a)]
    http-request set-header B %[status]
    http-response set-header C %[req.hdr(a)]
    http-request redirect location /%[nope]
    use_backend %[res.hdr(a)]`);
  expect(findings).toEqual([
    '4:unavailable-sample',
    '5:unavailable-sample',
    '6:invalid-sample',
    '7:unavailable-sample',
  ]);
});

test("a format is held against its frontend's listeners, captures and variables", () => {
  const format = ' log-format "%sslv %[capture.req.hdr(0)] %[var(txn.a)]"';
  expect(brief(WEB + format)).toEqual(['3:no-tls-listener', '3:unfilled-capture', '3:unset-variable']);
  const filled = ' bind :443 ssl crt a.pem\n http-request capture src len 40\n http-request set-var(txn.a) src\n';
  expect(brief(WEB + filled + format)).toEqual([]);
});

test('an unquoted format is reported where it is cut', () => {
  expect(lint(`${WEB} log-format %ci\\ %cp %ST`)).toMatchObject([
    { rule: 'unquoted-format', severity: 'error', column: 21 },
  ]);
  expect(lint(`${WEB} log-format %ci#%cp`)).toMatchObject([
    { rule: 'unquoted-format', severity: 'warning', column: 16 },
  ]);
});

test.each([
  ['log-format  %Ci:%Cp\\ "%st"  # %Ci', 'log-format  %ci:%cp\\ "%ST"  # %Ci'],
  ['log-format "${NAME} %Ci"', 'log-format "${NAME} %ci"'],
  ['log-format %Ci\\ %cp %ST # why', 'log-format "%ci %cp %ST" # why'],
  ['http-request set-header A %Ci if TRUE', 'http-request set-header A %ci if TRUE'],
])('--fix makes %s', (before, after) => {
  expect(fix(`${DEFAULTS}${WEB}\t${before}\n`)).toBe(`${DEFAULTS}${WEB}\t${after}\n`);
});
