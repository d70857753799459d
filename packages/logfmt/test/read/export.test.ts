import { expect, test } from 'vitest';
import { exportFormat, STANDARD_FORMATS } from '../../src/index.ts';

test('a regular expression for lines in a syslog file', () => {
  const line =
    'Feb  6 12:14:14 lb1 haproxy[1]: 2001:db8::7:4431 [06/Feb/2026:12:14:14.655] web~ app/web1 10/0/30/-1/+9 200 +27 - - sH-- 1/1/1/1/0 0/0 {a|b} "GET /a HTTP/1.1"';
  expect({
    ...new RegExp(exportFormat(STANDARD_FORMATS.http, 'regex', { syslog: true })).exec(line)?.groups,
  }).toMatchObject({
    ...{ client_ip: '2001:db8::7', client_port: '4431', frontend: 'web', time_response: '-1', bytes_read: '27' },
    ...{ termination_state: 'sH--', request_headers: 'a|b', method: 'GET', uri: '/a' },
  });
});

test('Grok types its numbers', () => {
  expect(exportFormat('[%T] %ST %s', 'grok')).toBe(
    String.raw`^\[%{HTTPDATE:accept_date_gmt}\] %{INT:status:int} (?<server>[^ "]+?)$`,
  );
});

test('Grok gives 64 bits to the numbers that can outgrow 32', () => {
  expect(exportFormat('%cp %B %Tt', 'grok')).toBe(
    String.raw`^(?:%{INT:client_port:int}|-|"") \+?%{INT:bytes_read:long} \+?%{INT:time_total:long}$`,
  );
});

test('values that +json wrote come without their quotes, and a null gives none', () => {
  const pattern = exportFormat('%{+json}o %(a)b %(b)s %(c:str)ST %(d)sp %(e)HU %(f)hrl', 'regex');
  const line = String.raw`{"a": "app", "b": null, "c": "200", "d": null, "e": "/a\", ", "f": ["x]", null]}`;
  expect({ ...new RegExp(pattern).exec(line)?.groups }).toStrictEqual({
    ...{ backend: 'app', server: undefined, status: '200', server_port: undefined },
    ...{ uri: String.raw`/a\", `, request_headers: '["x]", null]' },
  });
});

test('VRL converts numbers, and keeps a quote from ending its pattern', () => {
  expect(exportFormat("'%ST'", 'vrl')).toBe(String.raw`. |= parse_regex!(.message, r'^\x27(?P<status>-?\d+)\x27$')
.status = parse_int(.status, 10) ?? null`);
});

test('no pattern is offered for CBOR', () => {
  expect(() => exportFormat('%{+cbor}o %(a)ST', 'regex')).toThrow('no pattern can read CBOR');
});
