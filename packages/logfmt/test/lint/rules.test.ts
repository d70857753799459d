import { describe, expect, test } from 'vitest';
import { FORMAT_RULES, formatErrors, lintFormat, RELEASES, STANDARD_FORMATS } from '../../src/index.ts';

const rulesOf = (text, context) => [...new Set(lintFormat(text, context).map(({ rule }) => rule))];
const NO_CAPTURES = { captures: { request: [], response: [], cookie: false } };

test.each(FORMAT_RULES)('$name reports its bad example alone, and its fixes mend it', ({ name, example }) => {
  const { bad, good, context } = example;
  expect(rulesOf(bad, context)).toEqual([name]);
  expect(rulesOf(good, context)).toEqual([]);
  const edits = lintFormat(bad, context).flatMap(({ fix }) => fix?.edits ?? []);
  const fixed = edits.reduceRight(
    (text, edit) => text.slice(0, edit.span.start) + edit.text + text.slice(edit.span.end),
    bad,
  );
  if (edits.length > 0) expect(fixed).toBe(good);
});

test.each(Object.entries(STANDARD_FORMATS))('the standard format %s is clean', (_, format) => {
  expect(lintFormat(format, { ...NO_CAPTURES, logLength: 1024 })).toEqual([]);
});

describe('the releases that refuse a format', () => {
  test.each([
    ['http', '%Ci', '2.6 2.8 3.0 3.2 3.4'],
    ['tcp', '%st', '2.4 2.6 2.8 3.0 3.2 3.4'],
    ['tcp', '%Ta', '2.4 2.6 2.8 3.0'],
    ['tcp', '%ST %rt', '3.0'],
    ['tcp', '%tsc %hr', ''],
    ['http', '%OG', '2.4 2.6 2.8 3.0'],
    ['http', '%(n:float)B', '3.0 3.2 3.4'],
    ['http', '%[ssl_fc_curve]', '2.4 2.6 2.8'],
    ['http', '%[req.ver]', '2.4 2.6 2.8 3.0 3.2'],
    ['http', '%[uuid(7)]', '2.4 2.6 2.8'],
    ['http', '%[lua.mine,lua.other(1)]', ''],
  ])('%s: %s', (mode, format, releases) => {
    expect(RELEASES.filter((release) => formatErrors(format, { mode, release }).length > 0).join(' ')).toBe(releases);
  });
});

test.each([
  ['%{+Q+X}ci', {}, ['useless-flag']],
  ['%{+json}o %(a)ci', { release: '2.8' }, ['useless-flag', 'dropped-percent']],
  ['%{+json}o %(a)ci %(a)cp', {}, ['unnamed-item']],
  ['%HU', { mode: 'tcp' }, ['http-only-tag']],
  ['{"uri":%{+Q,+E}HU}', {}, ['unescaped-json']],
  ['{"host":"%[capture.req.hdr(0),hex]","at":%Ts.%ms}', {}, []],
  ['{"port":%sp}', {}, ['invalid-json']],
  ['{"bytes":%B}', { logsEarly: true }, ['invalid-json']],
  ['{"a":"%{+Q}b"}', {}, ['invalid-json']],
  ['{"a":%ST,}', {}, ['invalid-json']],
  ['%[capture.req.hdr(0)] %[capture.req.hdr(1)]', {}, ['ambiguous-fields']],
  ['%HP%HQ %Ts%ms', {}, []],
  ['%{+json}o %(uri)HU', { logLength: 1024 }, ['truncated-line']],
  ['%{+json}o %(uri)HU', { logLength: 2048 }, []],
  ['%r', { logLength: 1024, uriLength: 4096 }, ['truncated-line']],
  ['%hr %CC', NO_CAPTURES, ['unfilled-capture']],
  ['%hr', { captures: { request: ['Host', 'Authorization'], response: [], cookie: false } }, ['secret-in-log']],
  ['%[var(req.a)]', {}, ['unset-variable']],
  ['%[req.hdr(a)]', { use: 'unique-id-format' }, []],
  ['%[req.hdr(a)]', { use: 'value', places: ['frontend-http-response'] }, ['unavailable-sample']],
])('%s with %j', (format, context, rules) => {
  expect(rulesOf(format, context)).toEqual(rules);
});

test.each([
  ['%[req.hdr(host)]', "Add 'capture request header host len 64'"],
  ['%[path]', "Use '%HPO'."],
  ['%[src_prot]', "Did you mean 'src_port'?"],
  ['%[lower]', "'lower' is a converter"],
  ['%[src,field(1)]', 'Usage: field(integer,string[,integer])'],
  ['/caf%C3', 'URL escape'],
  ['%cix', "To write '%ci'"],
])('%s comes with a way out', (format, help) => {
  expect(lintFormat(format)[0].help).toContain(help);
});
