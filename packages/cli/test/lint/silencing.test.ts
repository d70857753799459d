import { expect, test } from 'vitest';
import { brief, lint } from './support.ts';

const config = (lines: string) => `frontend a\n bind :1\n${lines}\nfrontend b\n bind :2\n timeout client 9`;

test.each([
  [' timeout client 1 # haproxyctl: ignore time-without-unit -- a test\n timeout http-request 2', [4, 7]],
  [' # haproxyctl: ignore unused-acl, time-without-unit\n\n timeout client 1\n timeout http-request 2', [6, 9]],
  [' timeout client 1\n # haproxyctl: ignore-section time-without-unit\n timeout http-request 2', [8]],
  [' timeout client 1\n # haproxyctl: ignore-section time-without-unit', [3]],
  [' timeout client 1 # haproxyctl: ignore-file time-without-unit', []],
  [' timeout client 1 # haproxyctl: ignore unused-acl', [3, 6]],
])('%j', (lines, left) => {
  expect(lint(config(lines)).map(({ line }) => line)).toEqual(left);
});

test('a comment that silences nothing says so', () => {
  expect(lint('# haproxyctl: ignore unused-acls\n# haproxyctl: ignore\n# haproxyctl: skip unused-acl')).toMatchObject([
    { rule: 'bad-silencing-comment', hint: "Did you mean 'unused-acl'?" },
    { rule: 'bad-silencing-comment', line: 2 },
    { rule: 'bad-silencing-comment', line: 3 },
  ]);
});

test('settings turn a rule off, or change its severity', () => {
  expect(brief(config(''), { rules: { 'time-without-unit': 'off' } })).toEqual([]);
  expect(lint(config(''), { rules: { 'time-without-unit': 'error' } })).toMatchObject([{ severity: 'error' }]);
});
