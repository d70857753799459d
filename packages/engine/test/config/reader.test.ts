import { describe, expect, test } from 'vitest';
import { describeSetting, filePath, parseConfig, parseLines, placeIn } from '../../src/config/index.ts';
import { read, section, spelled } from './support.ts';

const wordsOf = (line: string, options = {}) => read(`global\n description ${line}\n`, options).global.settings[0].args;
const faults = (text: string) =>
  read(text).diagnostics.map(({ place, rule }) => `${place.line}:${place.column}:${rule}`);

describe('words', () => {
  test('are cut alike once V8 has compiled the reader', () => {
    const lines = parseLines('  bind :80\n  rspadd a:\\ b # c\n  acl d hdr(e) "f" }\n'.repeat(5000));
    expect(new Set(lines.map(({ tokens }) => tokens.map(({ raw }) => raw).join('|')))).toEqual(
      new Set(['bind|:80', 'rspadd|a:\\ b', 'acl|d|hdr(e)|"f"|}']),
    );
  });

  test.each([
    ['a\\ b "c d"\'e\\n\' # f', ['a b', 'c de\\n']],
    ['a#b', ['a']],
    ['\\x41\\t\\#\\\\ \\. \\$ "\\$"', ['A\t#\\', '\\.', '\\$', '$']],
    ['$A "$A" "${A}x" \'$A\'', ['$A', '1 2', '1 2x', '$A']],
    ['"${A[*]}" "${B-x y}" "a${EMPTY-x}"', ['1', '2', 'x y', 'a']],
    ['"${.FILE}:${.LINE}:$.SECTION"', ['a.cfg:2:global']],
    ['a "$B" b', ['a']],
  ])('%s', (line, expected) => {
    expect(wordsOf(line, { env: { A: '1 2', EMPTY: '' } }).map(({ text }) => text)).toEqual(expected);
  });

  test('a variable that is not set can be kept', () => {
    expect(wordsOf('"${B}:80"', { keepUnset: true })).toMatchObject([{ text: '${B}:80', unset: true }]);
  });

  test('an offset finds its column through quotes, escapes and variables', () => {
    const [word] = wordsOf('"a\\tb$A"c', { env: { A: 'xy' } });
    expect([0, 1, 2, 3, 4, 5, 6].map((offset) => placeIn(word, offset).column)).toEqual([15, 16, 18, 19, 19, 22, 23]);
  });

  test('faults name their column, and the next line is still read', () => {
    expect(faults('global\n node "a\n node \\xZZ\n node "a$"\n nodes a\n daemon')).toEqual([
      '2:7:syntax',
      '3:7:syntax',
      '4:9:syntax',
      '5:2:unknown-keyword',
      '6:8:missing-final-newline',
    ]);
  });

  test('setenv counts from the next line on', () => {
    const { global } = read('global\n setenv A 1\n presetenv A 2\n node "$A"\n unsetenv A\n log-tag "${A-none}"\n');
    expect(spelled(global)).toEqual(expect.arrayContaining(['node 1', 'log-tag none']));
  });
});

describe('conditional blocks', () => {
  test('only the first branch that holds is read', () => {
    const text =
      'global\n.if 0\n.if nonsense\n node a\n.endif\n.elif 1\n node b\n.elif 1\n node c\n.else\n node d\n.endif\n';
    expect(read(text)).toMatchObject({ diagnostics: [], global: { settings: [{ args: [{ text: 'b' }] }] } });
  });

  test('unbalanced blocks and messages are reported', () => {
    expect(faults('.endif\n.if 1\n.alert "no"\n.else\n.else\n')).toEqual([
      '1:1:conditional-block',
      '2:1:conditional-block',
      '3:1:user-message',
      '5:1:conditional-block',
    ]);
  });
});

describe('defaults', () => {
  const config = read(`defaults base
  mode http
  timeout client 1s
  timeout server 2s
  option dontlognull
  stats uri /a
  option httpchk GET /a
  http-check expect status 200
  default-server inter 1s
defaults more from base
  retries 5
frontend web
  default option dontlognull
  stats enable
backend app
  server a :1
  default-server check
  server-template s 2-3 :2 weight 5 source :0 usesrc clientip backup
backend own from base
  option httpchk
defaults
backend bare
`);

  test('each side takes its own settings, and its own stats lines replace the inherited ones', () => {
    expect(config.diagnostics).toEqual([]);
    expect(spelled(section(config, 'web'))).toEqual(['mode http', 'timeout client 1s', 'stats enable']);
    expect(
      section(config, 'app').settings.map(({ keyword, inheritedFrom }) => `${inheritedFrom?.name}: ${keyword}`),
    ).toEqual([
      'base: mode',
      'base: timeout server',
      'base: stats uri',
      'base: option httpchk',
      'base: http-check expect',
      'more: retries',
    ]);
  });

  test('a check of its own drops the inherited steps, and a new defaults section starts afresh', () => {
    expect(spelled(section(config, 'own'))).not.toContain('http-check expect status 200');
    expect(section(config, 'bare').settings).toEqual([]);
  });

  test('default-server counts for the servers below it', () => {
    const slot = ['inter 1s', 'check', 'weight 5', 'source :0 usesrc clientip', 'backup'];
    expect(section(config, 'app').servers.map((server) => [server.name, spelled(server)])).toEqual([
      ['a', ['inter 1s']],
      ['s2', slot],
      ['s3', slot],
    ]);
  });

  test("a named section's rules come before the proxy's own", () => {
    const ruled = read('defaults d\n http-request allow\nfrontend f\n http-request deny\n');
    expect(spelled(section(ruled, 'f'))).toEqual(['http-request allow', 'http-request deny']);
  });
});

test('old spellings are read as their successors, in the order in which they ran', () => {
  const config = read(
    'listen a :80\n reqadd X:\\ 1\n http-request allow\n acl b src ::1\n block if b\n contimeout 5\n',
  );
  const { binds, settings } = section(config, 'a');
  expect(binds[0].address).toMatchObject({ text: ':80', place: { line: 1, column: 10 } });
  expect(settings.map(({ place }) => place.line)).toEqual([4, 6, 5, 3, 2]);
  expect(config.diagnostics.map(({ severity }) => severity)).toEqual(Array(4).fill('warning'));
});

test.each([
  ['backend b\n timeout conect 1s', "did you mean 'timeout connect'?"],
  ['backend b\n forwardfor', "did you mean 'option forwardfor'?"],
  ['backend b\n server s :1 wieght 5', "did you mean 'weight'?"],
  ['backend b\n nbthread 2', "move it to a 'global' section"],
  ['backend b\nfronted f', "did you mean 'frontend'?"],
])('%j gets a hint', (text, hint) => {
  expect(read(`${text}\n`).diagnostics).toMatchObject([{ severity: 'error', hint }]);
});

test('a section ends with its file, and default-path follows the files', () => {
  const config = parseConfig([
    { file: 'etc/a.cfg', text: 'global\n default-path config\n stats socket /s level admin\n' },
    { file: 'etc/d/b.cfg', text: ' daemon\nhttp-errors e\n errorfile 503 x.http\n' },
  ]);
  expect(config.diagnostics).toMatchObject([{ rule: 'misplaced-keyword', place: { file: 'etc/d/b.cfg', line: 1 } }]);
  expect(spelled(config.global.binds[0])).toEqual(['level admin']);
  expect(filePath(config, section(config, 'e').settings[0].args[1])).toBe('etc/d/x.http');
});

test('a byte order mark, UTF-16 and CRLF are read', () => {
  const text = 'global\r\n node a # é\r\n';
  const saved = [Buffer.from(text, 'latin1'), Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, 'utf16le')];
  const configs = saved.map((bytes) => read(bytes.toString('latin1')));
  expect(configs.map(({ global }) => spelled(global))).toEqual(Array(3).fill(['node a']));
  expect(configs.map(({ diagnostics }) => diagnostics[0]?.rule)).toEqual([undefined, 'encoding', 'encoding']);
});

test('a file that has no lines to read gets one error, with the cause', () => {
  expect(read('global\r daemon\r').diagnostics).toMatchObject([{ message: expect.stringContaining('CR alone') }]);
  expect(read('g\0l\0\n').diagnostics).toMatchObject([{ message: expect.stringContaining('NUL byte') }]);
});

test('the limits are reported', () => {
  expect(faults(`backend b\n acl a src${' ::1'.repeat(62)}\n server-template s 300000 :1\n`)).toEqual([
    '2:256:limit',
    '3:20:limit',
  ]);
  expect(faults(`#${'a'.repeat(2 ** 20)}\n`)).toEqual(['1:1:limit']);
});

test('a rule is told apart into action, expressions, formats and condition', () => {
  const proxy = section(
    read('listen a\n http-request return hdr X %ci lf-string %ft if a\n http-response set-var(txn.a) status\n'),
    'a',
  );
  const [reply, variable] = proxy.settings.map((setting) => describeSetting(setting, proxy));
  expect(reply).toMatchObject({
    action: { text: 'return' },
    formats: [{ text: '%ci' }, { text: '%ft' }],
    condition: [{ text: 'if' }, { text: 'a' }],
    places: ['frontend-http-request', 'backend-http-request'],
  });
  expect(variable).toMatchObject({
    args: [{ text: 'txn.a', place: { column: 24 } }, {}],
    expressions: [{ text: 'status' }],
  });
});
