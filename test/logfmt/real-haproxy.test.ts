import { join } from 'node:path';
import { quoteWord } from '@haproxyctl/engine/config';
import { buildFormat, compileWriter, EXAMPLE_VALUES, formatErrors, parseFormat, TAGS } from '@haproxyctl/logfmt';
import fc from 'fast-check';
import { expect } from 'vitest';
import { findProgram, run, scratchFolder, testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

const test = testWith('haproxy');
const RELEASE = '2.6';
const from = (...choices) => fc.constantFrom(...choices);

const AGENT = 'a "b" ]\\#{|}\xe9\tz';
const REQUEST = 'GET http://h/a"b]{|}\\\xe9%20?q="x]\\ HTTP/1.1';
const COOKIE = 'c=a"b]#\\\xe9';

/** Sends the awkward request through one frontend for each format, and gives their lines in order. */
async function linesFor(formats: string[]) {
  const frontends = formats.map(
    (format, index) => `
frontend f${index}
  bind unix@f${index}.sock
  option accept-invalid-http-request
  capture request header agent len 50
  capture request header missing len 5
  capture request header empty len 5
  capture cookie c len 30
  http-request set-var(txn.agent) req.fhdr(agent)
  default_backend empty
  log-format ${quoteWord(format)}`,
  );
  const proxy = await startProxy('haproxy', `${frontends.join('')}\nbackend empty`);
  for (const index of formats.keys()) {
    const wire = await dial(join(proxy.folder, `f${index}.sock`));
    await wire
      .send(`${REQUEST}\r\nhost: h\r\nagent: ${AGENT}\r\ncookie: ${COOKIE}\r\nempty:\r\nconnection: close\r\n\r\n`)
      .readToEnd();
    await proxy.logs(index + 1);
  }
  return proxy.logs(formats.length);
}

test('the writer and HAProxy write the same lines for generated formats', async () => {
  const values = {
    ...EXAMPLE_VALUES,
    request: REQUEST,
    request_cookie: COOKIE,
    request_headers: [AGENT, undefined, ''],
    status: 503,
    termination_state: 'SC--',
  };
  for (const absent of 'server server_ip server_port unique_id ssl_version response_headers'.split(' '))
    values[absent] = undefined;
  const samples = { 'txn.agent': AGENT, 5: 5, '410042': Uint8Array.of(65, 0, 66) };
  const binding = {
    values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, () => value])),
    compileExpression:
      ({ fetch }) =>
      () =>
        samples[fetch.args[0].value],
  };

  const names = 'r HM HU HP HPO HQ HV CC CS hr hrl hs hsl s si sp ID sslv ST ts tsc rc o'.split(' ');
  const item = fc.tuple(
    from('', '', '{+Q}', '{-Q}', '{+E}', '{+Q,+E}', '{-M}', '{+X}', '{+Q+E}', '{Q}'),
    from(...names, '[var(txn.agent)]', '[var(txn.none)]', '[int(5)]', '[bin(410042)]'),
    from('', ' ', ' ', '  ', '|', ' - ', '%%', '%/'),
  );
  const formats = fc
    .sample(fc.array(item, { minLength: 8, maxLength: 12 }), 40)
    .map((items) => items.map((parts) => `%${parts.join('')}`).join(''));

  const lines = await linesFor(formats);
  expect(formats.map((format) => [format, compileWriter(parseFormat(format, RELEASE), binding)(null)])).toEqual(
    formats.map((format, index) => [format, lines[index]]),
  );
});

test('a built JSON format stays JSON whatever the client sends', async () => {
  const fields = [
    'method',
    'uri',
    'path',
    'query',
    'status',
    'server_port',
    { name: 'agent', expression: 'var(txn.agent)' },
  ];
  const [line] = await linesFor([buildFormat(fields, { as: 'json', release: RELEASE })]);
  // `json(utf8s)` drops the byte E9, which is not UTF-8.
  expect(JSON.parse(line)).toEqual({
    method: 'GET',
    uri: '/a"b]{|}\\%20?q="x]\\',
    path: '/a"b]{|}\\%20',
    query: '?q="x]\\',
    status: 503,
    server_port: '-',
    agent: 'a "b" ]\\#{|}\tz',
  });
});

test('the linter finds an error exactly where haproxy -c does', { timeout: 120_000 }, async () => {
  const fetch = from(
    ...'src src() src(1) str str(a) str(a,b) str("a)]") int(1) int(a) int bin(41) bin(4) bool(1) ipv6(::1) date(1,ms) date(,)'.split(
      ' ',
    ),
    ...'var(txn.a) var(a) req.hdr(a) res.hdr(a) path status capture.req.hdr(0) be_name ssl_fc_sni ssl_fc_curve nope'.split(
      ' ',
    ),
  );
  const converter = from(
    ...'hex lower not ipmask(24) ipmask(24,) ipmask ipmask(33) field(1,a) field(0,a) json(utf8s) json(x) add(1) add(x)'.split(
      ' ',
    ),
    ...['regsub(a,b,g)', 'regsub([,b)', 'concat(,,)', 'param(a)', '', ' hex'],
  );
  const item = fc.oneof(
    from(...TAGS.map(({ name }) => name), 'Ci', 'st', 'cix', 'o'),
    fc.tuple(fetch, fc.array(converter, { maxLength: 1 })).map((calls) => `[${calls.flat().join(',')}]`),
  );
  const format = fc.tuple(
    from('%', '%', '%', '%', '%{+Q}', '%{+Z}', '%(a)', '%{+Q', '% ', '%%'),
    item,
    from('', '', ' ', '%%', '%/', '%'),
  );
  const use = from(
    ['log-format', {}],
    ['unique-id-format', { use: 'unique-id-format' }],
    ['http-response set-header a', { use: 'value', places: ['frontend-http-response', 'backend-http-response'] }],
  );

  const disagreements = [];
  for (const [mode, [directive, context], parts] of fc.sample(fc.tuple(from('http', 'http', 'tcp'), use, format), 80)) {
    const text = parts.join('');
    const config = `listen a\n  bind 127.0.0.1:1\n  mode ${mode}\n  log stdout local0\n  ${directive} ${quoteWord(text)}\n`;
    const { status } = await run(findProgram('haproxy'), ['-c', '-f', 'a.cfg'], {
      cwd: scratchFolder({ 'a.cfg': config }),
    });
    const errors = formatErrors(text, { ...context, mode, release: RELEASE });
    if (errors.length > 0 !== (status !== 0)) disagreements.push([mode, directive, text, status]);
  }
  expect(disagreements).toEqual([]);
});
