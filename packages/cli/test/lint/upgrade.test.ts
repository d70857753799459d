import { expect, test } from 'vitest';
import { fix, lint } from './support.ts';

const lines = (...all: string[]) => all.map((line) => `${line}\n`).join('');

test('a rewrite keeps indentation, alignment, comments, variables, line ends and bytes', () => {
  const before = lines(
    'defaults\r',
    '\tcontimeout   "${T-5000}"  # d\xe9lai\r',
    '\toption   http-tunnel # why\r',
    '\tgrace 1s\r',
  );
  const after = lines('defaults\r', '\ttimeout connect   "${T-5000}"  # d\xe9lai\r', '\t# why\r', '\tgrace 1s\r');
  expect(fix(before)).toBe(after);
});

test('the address of a header becomes a bind line, indented like the lines below it', () => {
  expect(fix('listen  web  :80 # shop\n\n\tmode http')).toBe(
    lines('listen  web # shop', '\tbind :80', '', '\tmode http'),
  );
});

test('rules end up in the order in which they ran, with their comments', () => {
  expect(
    fix(
      lines(
        'listen web',
        '  mode http',
        '  # for the app',
        '  reqadd X-A:\\ 1',
        '  rspadd X-B:\\ 2',
        '  reqidel ^X-A:',
        '  http-request set-header X-C 3',
        '  acl bad src 10.0.0.1',
        '  block if bad',
        '  http-response del-header X-B',
      ),
    ),
  ).toBe(
    lines(
      'listen web',
      '  mode http',
      '  acl bad src 10.0.0.1',
      '  http-request deny if bad',
      '  http-request set-header X-C 3',
      '  http-request del-header X-A',
      '  # for the app',
      '  http-request add-header X-A 1',
      '  http-response del-header X-B',
      '  http-response add-header X-B 2',
    ),
  );
});

test('processes become threads, along with their CPUs', () => {
  expect(
    fix(
      lines(
        'global',
        ' nbproc 2',
        ' cpu-map 2 1',
        ' stats socket /a process 2 level user',
        'frontend a',
        ' bind-process 2',
      ),
    ),
  ).toBe(lines('global', ' nbthread 2', ' cpu-map 1/2 1', ' stats socket /a level user', 'frontend a'));
});

test('monitor-net follows the mode, wherever that is stated', () => {
  expect(fix(lines('listen a', ' monitor-net 10.0.0.1', ' mode http'))).toContain(
    'http-request return status 200 if { src 10.0.0.1 }',
  );
  expect(fix(lines('listen a', ' monitor-net 10.0.0.1'))).toContain(
    'tcp-request connection reject if { src 10.0.0.1 }',
  );
});

test.each([
  [' http-request allow if LOCALHOST\n reqadd A:\\ b', 'would skip the new rule'],
  [' reqiallow ^Host:\\ a\n reqideny ^Host:', 'makes exceptions'],
  [' stick-table type ip size 1k\n appsession ID len 32 timeout 1h', 'only one'],
  [' balance roundrobin\n reqadd "A: ${VALUE}"', 'environment variable'],
  [' balance roundrobin\n reqrep foo bar', 'replace-header'],
])('%j is left alone, with advice', (rules, advice) => {
  const text = `listen web\n bind :80\n${rules}`;
  expect(fix(`${text}\n`)).toBe(`${text}\n`);
  expect(lint(text).find(({ line, rule }) => line === 4 && rule === 'old-spelling')).toMatchObject({
    severity: 'error',
    fixable: false,
    hint: expect.stringContaining(advice),
  });
});

test('no rule is moved into or out of a conditional block', () => {
  const text = lines('listen a', ' mode http', ' reqadd A:\\ b', '.if 1', ' http-request del-header A', '.endif');
  expect(fix(text)).toBe(text);
});

test('a silenced line stays as it is, though the rules around it are rewritten', () => {
  const kept = ' reqadd B:\\ 2 # haproxyctl: ignore old-spelling';
  expect(fix(lines('listen a', ' mode http', ' reqadd A:\\ 1', kept))).toBe(
    lines('listen a', ' mode http', ' http-request add-header A 1', kept),
  );
});

test('a file of carriage returns is not made to pass by a last line feed', () => {
  expect(fix('global\r maxconn 5\r')).toBe('global\r maxconn 5\r');
});
