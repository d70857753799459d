import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/programs.ts';
import { History, withoutSecrets } from '../../src/prompt/history.ts';

const record = (line: string, version = 1) => `${JSON.stringify({ version, line })}\n`;

async function open(path: string, warnings: string[] = []) {
  const history = new History(path, (message) => warnings.push(message));
  await history.load();
  return history;
}

test('two prompts share one private file, and a line counts once', async () => {
  const path = join(scratchFolder(), 'state', 'history.jsonl');
  const [one, two] = [await open(path), await open(path)];
  await one.add('show info');
  await two.add('shwo stat', true);
  await one.add('show info');
  expect((await open(path)).entries).toEqual(['shwo stat', 'show info']);
  expect((await open(path)).successes).toEqual(['show info']);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test.each([
  'set ssl tls-key 0 c2VjcmV0',
  'show info; set dynamic-cookie-key backend app hunter2',
  'set anon global-key 1234',
  'add map api-keys.map k3y customer',
  'set var proc.password str(hunter2)',
  'add acl a.acl eyJhbGciOiJIUzI1NiJ9.e30.x',
  'set ssl cert a.pem <<\nabc\n',
  ' show info',
])('%j stays off the disk', (line) => {
  expect(withoutSecrets(line)).toBeUndefined();
});

test('a payload is cut off, and harmless lines are kept', () => {
  expect(withoutSecrets('add map a.map <<\nk3y customer\n')).toBe('add map a.map <<');
  expect(withoutSecrets('show map tokens.map | head')).toBe('show map tokens.map | head');
});

test('damaged records and those of a later release cost nothing else', async () => {
  const text = `${record('new', 2)}${record('old').repeat(4000)}${record('show \x1b[2Jinfo')}{"version":1,"li`;
  const path = join(scratchFolder({ history: text }), 'history');
  await (await open(path)).add('show stat');
  expect((await open(path)).entries).toEqual(['old', 'show [2Jinfo', 'show stat']);
  expect(readFileSync(path, 'utf8')).toMatch(/^\{"version":2/);
  expect(statSync(path).size).toBeLessThan(text.length * 0.6);
});

test('a file that cannot be used gets one warning', async () => {
  const folder = scratchFolder();
  const warnings: string[] = [];
  const history = await open(folder, warnings);
  await history.add('show info');
  expect(warnings).toEqual([`History will not be kept: cannot read ${folder}: it is a folder`]);
  expect(history.entries).toEqual(['show info']);
});
