// A ```haproxy block is a config, or a part of one, that lints without an error. The `$ ` lines of a ```console block
// succeed against the demo, in the order of their page. What cannot be run stands in ```sh or ```text.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { HAPROXYCTL, haproxyctl, run, scratchFolder } from '../support/programs.ts';

const ROOT = join(import.meta.dirname, '../..');
/** The references are generated, and their examples are checked where they are defined. */
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(join(ROOT, page)),
);
const SECTION = /^(global|defaults|frontend|backend|listen|peers|resolvers|cache|userlist|ring|http-errors)\b/;
/** A part of a config may name what the rest would define. */
const ELSEWHERE = /^(missing-|unknown-(acl|backend|table))/;

function blocksOf(page: string, language: string) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms'))].map(([, block]) => block);
}

function commandsOf(page: string) {
  const lines = blocksOf(page, 'console').flatMap((block) => block.replaceAll('\\\n', '').split('\n'));
  return lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
}

/** A shell with `haproxyctl` in it, in a folder with the demo's files and the examples. */
function shellIn(cwd: string, socket?: string) {
  const prelude = `set -o pipefail; haproxyctl() { '${process.execPath}' '${HAPROXYCTL}' "$@"; }`;
  const env = { HOME: cwd, HAPROXY_SOCKET: socket, HAPROXY_CONFIG: join(cwd, 'none.cfg') };
  return (command: string) => run('bash', ['-c', `${prelude}\n${command}`], { cwd, env });
}

async function startDemo() {
  const demo = spawn(process.execPath, [HAPROXYCTL, 'demo'], { env: { TMPDIR: scratchFolder() } });
  const exited = once(demo, 'exit');
  onTestFinished(async () => {
    demo.stdin.end();
    await exited;
  });
  const [greeting] = await once(demo.stderr, 'data');
  const socket = /socket is (\S+)/.exec(String(greeting))?.[1];
  if (!socket) throw new Error(`the demo did not start: ${greeting}`);
  cpSync(join(ROOT, 'examples'), join(dirname(socket), 'examples'), { recursive: true });
  return shellIn(dirname(socket), socket);
}

test('the configs in the manual lint without an error', async () => {
  const files = PAGES.flatMap((page) =>
    blocksOf(page, 'haproxy').map((block, index) => [
      `${page.replace('/', '-')}-${index + 1}.cfg`,
      SECTION.test(block.replace(/^(#.*\n)+/, ''))
        ? block
        : `defaults\n  mode http\nlisten example\n  bind :80\n${block}`,
    ]),
  );
  const cwd = scratchFolder(Object.fromEntries(files));
  const { stdout } = await haproxyctl(['lint', '--json', ...files.map(([name]) => name)], { cwd });
  expect(JSON.parse(stdout).filter(({ severity, rule }) => severity === 'error' && !ELSEWHERE.test(rule))).toEqual([]);
});

test('the commands in the manual succeed against the demo', { timeout: 240_000 }, async () => {
  const shell = await startDemo();
  const failures = [];
  for (const page of PAGES) {
    for (const command of commandsOf(page)) {
      const { status, stderr } = await shell(command);
      if (status !== 0) failures.push({ page, command, status, stderr });
    }
  }
  expect(failures).toEqual([]);
});

test.each(readdirSync(join(ROOT, 'examples/ci')))(
  'the steps of examples/ci/%s pass on a sound config',
  async (name) => {
    const steps = readFileSync(join(ROOT, 'examples/ci', name), 'utf8').match(/(?<=- |run: )haproxyctl .*/g) ?? [];
    const cwd = scratchFolder();
    cpSync(join(ROOT, 'examples/routing'), cwd, { recursive: true });
    expect(steps).toHaveLength(3);
    expect(await shellIn(cwd)(steps.join(' && '))).toMatchObject({ status: 0 });
  },
);
