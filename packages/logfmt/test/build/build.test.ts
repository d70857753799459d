import { expect, test } from 'vitest';
import {
  buildFormat,
  explainFormat,
  FormatBuilder,
  lintFormat,
  PRESETS,
  parseFormat,
  presetFormat,
  RELEASES,
  renderExample,
  TAGS,
} from '../../src/index.ts';

const user = { name: 'user', expression: 'var(txn.user)' };

test('the builder writes flags, names and literal text, and checks the result', () => {
  const builder = new FormatBuilder()
    .defaults({ Q: true })
    .text(' 5% ')
    .tag('Ta', { Q: false })
    .expression('src', { name: 'ip' });
  expect(builder.build()).toBe('%{+Q}o 5%% %{-Q}Ta%(ip)[src]');
  expect(() => builder.build({ mode: 'tcp', release: '3.0' })).toThrow("'%Ta' needs HTTP mode");
});

test('fields become text, a JSON template before 3.0, and named items from then on', () => {
  const fields = ['client_ip', 'status', 'request', user];
  expect(buildFormat(fields)).toBe('%ci %ST %{+Q}r %{+Q,+E}[var(txn.user)]');
  expect(buildFormat(fields, { as: 'json' })).toBe(
    '%{+json}o %(client_ip)ci %(status)ST %(request)r %(user)[var(txn.user)]',
  );
  expect(buildFormat(fields, { as: 'json', release: '2.8' })).toBe(
    '{"client_ip":"%ci","status":%ST,"request":"%HM %[capture.req.uri,json(utf8s)] %HV","user":"%[var(txn.user),json(utf8s)]"}',
  );
});

test.each([
  [['statsu'], {}, "unknown field 'statsu'"],
  [['status', 'status'], {}, 'given twice'],
  [[], {}, 'at least one field'],
  [['log_origin'], { release: '3.0' }, "no tag '%OG'"],
  [['status'], { as: 'cbor', release: '2.8' }, 'cannot write CBOR'],
  [['request_headers'], { as: 'json', release: '2.8' }, 'cannot escape'],
])('refuses %j with %j', (fields, options, message) => {
  expect(() => buildFormat(fields, options)).toThrow(message);
});

test('a format of every field is clean in every shape', () => {
  const fields = [...new Set(TAGS.map(({ field }) => field))];
  const escapable = fields.filter((field) => !/_cookie|_headers|origin/.test(field));
  expect(lintFormat(buildFormat(fields))).toEqual([]);
  for (const release of ['2.6', '3.4']) {
    const format = buildFormat(escapable, { as: 'json', release });
    expect(lintFormat(format, { release, logLength: 8192 })).toEqual([]);
    expect(Object.keys(JSON.parse(renderExample(parseFormat(format, release))))).toEqual(escapable);
  }
});

test.each(RELEASES.slice(1))('the presets are clean on %s', (release) => {
  for (const preset of PRESETS) expect(lintFormat(presetFormat(preset, { release }), { release })).toEqual([]);
  for (const preset of ['tcp', 'clf', 'json']) {
    expect(lintFormat(presetFormat(preset, { release, mode: 'tcp' }), { release, mode: 'tcp' })).toEqual([]);
  }
});

test('explain names each item, with the flags that reach it', () => {
  expect(explainFormat(parseFormat('%{+Q}o %Ci %ST %[src,ipmask(24)]')).map(Object.values)).toEqual([
    ['%{+Q}o', null, null, null, 'Flags for the items that follow: +Q puts text in double quotes'],
    ['%Ci', 'client_ip', 'address', '"192.0.2.10"', 'The address of the client (old spelling of %ci, quoted)'],
    ['%ST', 'status', 'number', '200', 'The HTTP status sent to the client'],
    ['%[src,ipmask(24)]', null, 'address', '"192.0.2.0"', 'The address of the client, through ipmask(24) (quoted)'],
  ]);
});
