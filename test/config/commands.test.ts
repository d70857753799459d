import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { haproxyctl, scratchFolder } from '../support/programs.ts';

const MESSY = '\n  global\n\tnode   "a  b"   # é \n\n\n# web\nfrontend  web\n.if 1\nbind :80\n.endif\nbackend app';
const TIDY =
  'global\n    node "a  b" # é\n\n# web\nfrontend web\n    .if 1\n      bind :80\n    .endif\n\nbackend app\n';

test('fmt lays files out in their own encoding, and --check changes nothing', async () => {
  const forms = {
    'latin1.cfg': (text: string) => Buffer.from(text, 'latin1'),
    'windows.cfg': (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'wide.cfg': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  };
  const saved = (text: string) => Object.fromEntries(Object.entries(forms).map(([name, save]) => [name, save(text)]));
  const cwd = scratchFolder({ ...saved(MESSY), 'tidy.cfg': TIDY, 'notes.txt': MESSY });
  const onDisk = () => Object.fromEntries(Object.keys(forms).map((name) => [name, readFileSync(join(cwd, name))]));
  const stdout = 'latin1.cfg\nwide.cfg\nwindows.cfg\n';

  expect(await haproxyctl(['config', 'fmt', '--check', '.'], { cwd })).toMatchObject({ status: 1, stdout });
  expect(onDisk()).toEqual(saved(MESSY));
  expect(await haproxyctl(['config', 'fmt', '.'], { cwd })).toMatchObject({ status: 0, stdout });
  expect(onDisk()).toEqual(saved(TIDY));
  expect(await haproxyctl(['config', 'fmt', '--check', '.'], { cwd })).toMatchObject({ status: 0, stdout: '' });
});

test('fmt filters standard input, and refuses what it cannot read', async () => {
  const cwd = scratchFolder({ 'binary.cfg': 'a\0b' });
  expect(await haproxyctl(['config', 'fmt', '-'], { input: MESSY })).toMatchObject({ status: 0, stdout: TIDY });
  expect(await haproxyctl(['config', 'fmt', 'binary.cfg'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('NUL byte'),
  });
  expect(await haproxyctl(['config', 'fmt', 'none.cfg'], { cwd })).toEqual({
    status: 2,
    stdout: '',
    stderr: 'error: cannot read none.cfg: no such file or directory\n',
  });
});

test('dump applies defaults, and gives the origin of each setting', async () => {
  const cwd = scratchFolder({
    'a.cfg': 'defaults base\n timeout server 1s\n retries 1\n default-server inter 1s check\n',
    'b.cfg': 'backend app\n retries 2\n description "$WHO"\n server s 127.0.0.1:80 inter 2s\n',
  });
  const options = { cwd, env: { WHO: 'Zoë and co' } };
  expect((await haproxyctl(['config', 'dump', 'a.cfg', 'b.cfg'], options)).stdout).toBe(`global

backend app
    timeout server 1s  # a.cfg:2, from defaults base
    retries 2  # b.cfg:2
    description "Zoë and co"  # b.cfg:3
    server s 127.0.0.1:80 check inter 2s  # b.cfg:4
`);
  const { stdout } = await haproxyctl(['config', 'dump', '-f', '.', '--json'], options);
  expect(JSON.parse(stdout).sections).toMatchObject([
    {
      kind: 'backend',
      name: 'app',
      settings: [
        { keyword: 'timeout server', args: ['1s'], file: 'a.cfg', line: 2, inheritedFrom: { name: 'base', line: 1 } },
        { keyword: 'retries', args: ['2'], file: 'b.cfg', inheritedFrom: null },
        { keyword: 'description', args: ['Zoë and co'] },
      ],
      servers: [
        { name: 's', address: '127.0.0.1:80', options: [{ keyword: 'check' }, { keyword: 'inter', args: ['2s'] }] },
      ],
    },
  ]);
});

test('check reads the files that a config names, and reports every fault', async () => {
  const good =
    'listen web\n mode http\n bind 127.0.0.1:8000\n timeout client 1s\n timeout server 1s\n timeout connect 1s\n';
  const cwd = scratchFolder({
    'good.cfg': good,
    'bad.cfg': `${good} acl a src -f none.lst\n blance first\n filter trace\n`,
  });
  expect(await haproxyctl(['config', 'check', 'good.cfg'], { cwd })).toMatchObject({ status: 0 });
  const { status, stdout } = await haproxyctl(['config', 'check', 'bad.cfg', '--json'], { cwd });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: 'bad.cfg', line: 7, severity: 'error', message: expect.stringContaining('none.lst') },
    { line: 8, column: 2, rule: 'unknown-keyword', hint: "did you mean 'balance'?" },
    { line: 9, message: expect.stringContaining('does not support') },
  ]);
});
