import { expect, test } from 'vitest';
import { evaluateCondition, parseAddress, parseSize, parseTime, toBytes, toText } from '../../src/config/index.ts';

test('times are read in milliseconds, rounded up', () => {
  const times = ['250', '1500us', '30s', '15min', '2h', '24d', '25d', '1.5s', '5S', '-1', ''];
  const bad = undefined;
  expect(times.map((text) => parseTime(text))).toEqual([
    250,
    2,
    30_000,
    900_000,
    7_200_000,
    2_073_600_000,
    bad,
    bad,
    bad,
    bad,
    bad,
  ]);
  expect(parseTime('3', 's')).toBe(3000);
});

test('sizes count in powers of 1,024', () => {
  expect(['512', '100k', '1M', '2g', '1kb', ''].map(parseSize)).toEqual([
    512,
    102_400,
    2 ** 20,
    2 ** 31,
    undefined,
    undefined,
  ]);
});

test.each([
  [':80', { kind: 'ip', host: '0.0.0.0', family: 4, port: 80 }],
  [':::443', { host: '::', family: 6, port: 443 }],
  ['[::1]', { host: '::1', port: undefined }],
  ['ipv6@*:80-90', { host: '::', port: 80, lastPort: 90 }],
  ['db.test:+1000', { host: 'db.test', isName: true, family: undefined, portOffset: 1000 }],
  ['udp4@log.test:514', { socketType: 'dgram', family: 4 }],
  ['quic6@:443', { socketType: 'quic', host: '::' }],
  ['/run/a@b.sock', { kind: 'unix', path: '/run/a@b.sock' }],
  ['dgram+unix@log', { kind: 'unix', socketType: 'dgram', path: 'log' }],
  ['abns@name', { kind: 'abns', path: 'name' }],
  ['fd@3', { kind: 'fd', fd: 3 }],
  ['fd@x', { kind: 'invalid' }],
  [':70000', { kind: 'invalid', reason: "port '70000' is above 65535" }],
  ['ipv4@::1:80', { kind: 'invalid', reason: "'::1' is not an IPv4 address" }],
  ['ftp@a:1', { kind: 'invalid', reason: "unknown address prefix 'ftp@'" }],
])('the address %s', (text, expected) => {
  expect(parseAddress(text)).toMatchObject(expected);
});

test('bytes decode as UTF-8 where they can, and as Latin-1 where not', () => {
  expect([toBytes('é'), toText('\xc3\xa9'), toText('\xe9')]).toEqual(['\xc3\xa9', 'é', 'é']);
});

test.each([
  ['', false],
  ['0x10', true],
  ['1 || 0 && 0', true],
  ['!(1 || 0) || !!0', false],
  ['defined(A) && !defined(B)', true],
  ['streq("$A",yes) && strneq("$B",yes)', true],
  ['feature(OPENSSL) && !feature(LUA)', true],
  ['version_atleast(2.6-dev3) && version_atleast(2.6.12) && version_before(2.7)', true],
  ['version_atleast(2.10)', false],
])('the condition %j is %s', (condition, expected) => {
  expect(evaluateCondition(condition, { env: { A: 'yes' }, features: ['OPENSSL'], release: '2.6.12' })).toBe(expected);
});

test.each(['nonsense', '1 1', '(1', 'streq(a)', '1 &&', '"a', `${'('.repeat(101)}1`])(
  'the condition %j is refused',
  (text) => {
    expect(() => evaluateCondition(text)).toThrow(/predicate|expected|takes|quote|nested/);
  },
);
