import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haproxyctl, run, scratchFolder, testWith } from '../support/programs.ts';

const DEFAULTS = 'defaults\n  mode http\n  timeout client 30s\n';
const WEB = 'frontend web\n  bind :80\n';
const OLD_TAG = `${DEFAULTS}${WEB}  log-format "%Ci %ST" # caf\xe9\n`;
const SHORT_TIMEOUT = `${DEFAULTS}${WEB}  timeout http-request 5\n`;

function lintIn(files: Record<string, string | Buffer>) {
  const cwd = scratchFolder(files);
  return { cwd, lint: (...args: string[]) => haproxyctl(['lint', ...args], { cwd }) };
}

test('an error gives a code frame and status 1; a clean config gives nothing', async () => {
  const { lint } = lintIn({ 'old.cfg': OLD_TAG, 'clean.cfg': DEFAULTS + WEB });
  const { status, stdout } = await lint('old.cfg', 'clean.cfg');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^old\.cfg:6:15: error: .* \[old-tag\]\n/);
  expect(stdout).toContain(' 6 |   log-format "%Ci %ST" # café\n   |               ^^^\n');
  expect(await lint('clean.cfg')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('warnings fail the run only beyond --max-warnings', async () => {
  const { status, stdout } = await haproxyctl(['lint', '-', '--json'], { input: SHORT_TIMEOUT });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: '<stdin>', line: 6, column: 24, severity: 'warning', rule: 'time-without-unit' },
  ]);
  expect(
    await haproxyctl(['lint', '-', '--max-warnings', '0', '--output', 'github'], { input: SHORT_TIMEOUT }),
  ).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::warning file=<stdin>,line=6,col=24/),
  });
});

test('-f joins files into one config, and a missing file does not hide the others', async () => {
  const { lint } = lintIn({ 'a.cfg': `${DEFAULTS}${WEB}  default_backend app\n`, 'b.cfg': 'backend app\n' });
  expect(await lint('-f', 'a.cfg', '-f', 'b.cfg')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(await lint('none.cfg', 'a.cfg')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('[unknown-backend]'),
    stderr: 'error: cannot read none.cfg: no such file or directory\n',
  });
});

test('the settings nearest to a config give its target and rules', async () => {
  const { cwd, lint } = lintIn({ '.haproxyctl.json': '{"lint": {"rules": {"old-tags": "off"}}}', 'a.cfg': OLD_TAG });
  mkdirSync(join(cwd, 'legacy'));
  writeFileSync(
    join(cwd, 'legacy/.haproxyctl.json'),
    '{"lint": {"target": "2.4", "rules": {"time-without-unit": "off"}}}',
  );
  writeFileSync(join(cwd, 'legacy/a.cfg'), `${OLD_TAG}  timeout http-request 5\n`);
  const { status, stdout, stderr } = await lint('a.cfg', 'legacy/a.cfg', '--json');
  expect(JSON.parse(stdout)).toMatchObject([{ file: 'legacy/a.cfg', severity: 'warning', rule: 'old-tag' }]);
  expect(stderr).toContain("there is no rule 'old-tags'\nDid you mean 'old-tag'?");
  expect(status).toBe(2);
});

test('--fix changes only what it must, in the encoding that the file came in', async () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const latin1 = (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
  const { cwd, lint } = lintIn({
    'a.cfg': latin1(OLD_TAG),
    'b.cfg': utf16(OLD_TAG),
    'c.cfg': SHORT_TIMEOUT,
    'd.cfg': `\ufeff${OLD_TAG}`,
  });
  const { ino } = statSync(join(cwd, 'c.cfg'));
  const { stdout, stderr } = await lint('--fix', 'a.cfg', 'b.cfg', 'c.cfg', 'd.cfg', '--json');
  expect(stderr).toBe('Fixed a.cfg.\nFixed b.cfg.\nFixed d.cfg.\n');
  expect(readFileSync(join(cwd, 'd.cfg'), 'utf8')).toBe(OLD_TAG.replace('%Ci', '%ci'));
  expect(JSON.parse(stdout).map(({ rule }) => rule)).toEqual(['encoding', 'time-without-unit']);
  expect(readFileSync(join(cwd, 'a.cfg'))).toEqual(latin1(OLD_TAG.replace('%Ci', '%ci')));
  expect(readFileSync(join(cwd, 'b.cfg'))).toEqual(utf16(OLD_TAG.replace('%Ci', '%ci')));
  expect(statSync(join(cwd, 'c.cfg')).ino).toBe(ino);
});

testWith('git')('--diff changes nothing, and prints a patch that gives the same as --fix', async () => {
  const { cwd, lint } = lintIn({ 'a.cfg': OLD_TAG.trimEnd() });
  const { status, stdout } = await lint('--diff', 'a.cfg');
  expect(status).toBe(1);
  expect(readFileSync(join(cwd, 'a.cfg'), 'utf8')).toBe(OLD_TAG.trimEnd());
  expect(await run('git', ['apply', '-p0'], { cwd, input: stdout })).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, 'a.cfg'), 'utf8')).toBe(OLD_TAG.replace('%Ci', '%ci'));
});

test('wrong usage gives status 2', async () => {
  const runs = await Promise.all(
    [[], ['--fix', '-'], ['a.cfg', '--target', '1.8']].map((args) => haproxyctl(['lint', ...args])),
  );
  expect(runs.map(({ status, stdout }) => [status, stdout])).toEqual([
    [2, ''],
    [2, ''],
    [2, ''],
  ]);
});

test('the hooks and the example CI jobs hold commands that pass a clean config', async () => {
  const paths = ['.pre-commit-hooks.yaml', 'examples/ci/github-actions.yml', 'examples/ci/gitlab-ci.yml'];
  const text = paths.map((path) => readFileSync(join(import.meta.dirname, '../..', path), 'utf8')).join('');
  const commands = [...text.matchAll(/(?:entry:|run:|-) haproxyctl lint([^>\n]*)/g)].map(([, args]) =>
    args.split(' ').filter(Boolean),
  );
  const { lint } = lintIn({ 'haproxy.cfg': DEFAULTS + WEB });
  const runs = await Promise.all(commands.map((args) => lint(...new Set([...args, 'haproxy.cfg']))));
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
});
