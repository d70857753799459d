import { describe, expect, test, vi } from 'vitest';
import { compileWriter, EXAMPLE_VALUES, parseFormat, STANDARD_FORMATS } from '../../src/index.ts';

const SAMPLES = {
  none: undefined,
  empty: '',
  odd: 'a"]\\\n',
  five: 5,
  big: -(2n ** 63n),
  yes: true,
  bytes: Uint8Array.of(65, 0, 255),
};
const binding = {
  values: Object.fromEntries(Object.keys(EXAMPLE_VALUES).map((name) => [name, (values) => values[name]])),
  compileExpression:
    ({ fetch }) =>
    () =>
      SAMPLES[fetch.name],
};
const write = (format, values = {}, use = 'log') =>
  compileWriter(parseFormat(format), binding, { use })({ ...EXAMPLE_VALUES, ...values });

describe('plain lines', () => {
  test('the standard formats, in the local time zone', ({ onTestFinished }) => {
    vi.stubEnv('TZ', 'America/St_Johns');
    onTestFinished(() => vi.unstubAllEnvs());
    expect(write(STANDARD_FORMATS.http)).toBe(
      '192.0.2.10:51234 [06/Feb/2026:08:44:14.665] web~ app/web1 1/0/3/25/33 200 2750 - - ---- 12/9/4/2/0 0/0 ' +
        '{www.example.com} {text/html} "GET /shop/cart?item=42 HTTP/1.1"',
    );
    expect(write('%T|%Tl|%Ts.%ms')).toBe('06/Feb/2026:12:14:14 +0000|06/Feb/2026:08:44:14 -0330|1770380054.655');
  });

  test('a cached date moves on with the second', () => {
    const writer = compileWriter(parseFormat('%T %ms'), binding);
    expect([999, 1007].map((accept_date) => writer({ accept_date }))).toEqual([
      '01/Jan/1970:00:00:00 +0000 999',
      '01/Jan/1970:00:00:01 +0000 007',
    ]);
  });

  test.each([
    ['%Ci:%Cp %st', {}, '192.0.2.10:51234 200'],
    ['%B %Ta %Tt %Tr %rc', { logged_early: true, redispatched: true }, '+2750 +33 +43 25 +0'],
    [
      '%s %si:%sp %HM %{+Q}r',
      { server: undefined, server_ip: undefined, server_port: undefined, request: undefined },
      '<NOSRV> -:- <BADREQ> "<BADREQ>"',
    ],
    [
      '%{+X}o %ci %fi %si %cp %pid %ST',
      { client_ip: '2001:db8::7', frontend_ip: '::ffff:1.2.3.4' },
      '20010DB8000000000000000000000007 00000000000000000000FFFF01020304 0A00000B C822 04D2 200',
    ],
    ['%HP|%HPO|%HQ|%HV', { request: 'GET http://h/a"?b' }, 'http://h/a#22|/a#22|?b|HTTP/0.9'],
    [' a  %hr %hs b ', { request_headers: [], response_headers: undefined }, 'a b '],
    ['%[none] %[empty] %{+Q}[none] %{-M}[none] %[yes] %[bytes] %[big]', {}, '- - ""  1 A -9223372036854775808'],
  ])('%s', (format, values, line) => {
    expect(write(format, values)).toBe(line);
  });

  test('each use has its own spacing, empties and escapes', () => {
    const lines = ['log', 'unique-id', 'value', 'text'].map((use) => write(' a  %[none]|%{+Q}[odd]', {}, use));
    expect(lines).toEqual(['a -|"a"]\\\n"', 'a |a"]\\%0A', ' a  |a"]\\%0A', ' a  |"a"]\\\n"']);
  });

  test('refuses a format that it cannot write', () => {
    expect(() => write('%nope')).toThrow("unknown tag '%nope'");
    expect(() => write('%[src')).toThrow("'%[' has no closing ']'");
  });
});

describe('encoded lines', () => {
  test('+json on %o makes an object of the named items', () => {
    const format = '%{+json}o text %ci %(b)B %(code:str)ST %(odd)[odd] %(no)[none] %(n)[five] %(on:bool)[five] %(h)hrl';
    expect(write(format, { logged_early: true, request_headers: ['\xe9', undefined] })).toBe(
      '{"b": 2750, "code": "200", "odd": "a\\"]\\\\\\u000A", "no": null, "n": 5, "on": true, "h": ["\\u00E9", null]}',
    );
  });

  test('+json on an item encodes that item alone', () => {
    expect(write('at %{+json}b %{+json}ST %(:sint){+json}[yes]')).toBe('at "app" 200 1');
  });

  test('+cbor is hexadecimal, and raw with +bin', () => {
    expect(write('%{+cbor}o %(a)ST %(b)b %(c)[none] %(d)[big] %(e)B')).toBe(
      'BF616118C8616263617070' + '6163F6' + '61643B7FFFFFFFFFFFFFFF' + '6165190ABE' + 'FF',
    );
    expect(write('%{+cbor,+bin}o %(a)[bytes]')).toBe('\xbf\x61a\x43A\x00\xff\xff');
  });
});
