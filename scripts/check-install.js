// Installs the packed project as a stranger would, into an empty folder, and uses it there. It needs the npm registry.
// With --git it also installs from this repository's last commit, which builds everything once more.
// With --node PROGRAM it also runs the installed command on that other Node.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const flags = parseArgs({ options: { git: { type: 'boolean' }, node: { type: 'string' } } }).values;
const root = join(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'haproxyctl-install-'));
const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (probe.address());
probe.close();
const QUIET = ['--no-audit', '--no-fund', '--loglevel=error'];

/**
 * @param {string[]} command
 * @param {{ cwd?: string, input?: string, env?: NodeJS.ProcessEnv }} [options]
 */
function run([program, ...args], options) {
  return execFileSync(program, args, { cwd: scratch, encoding: 'utf8', stdio: 'pipe', ...options });
}

/**
 * @param {string} name
 * @param {string} source
 */
function install(name, source) {
  run(['npm', 'install', '--global', '--prefix', join(scratch, name), ...QUIET, source]);
  return join(scratch, name, 'bin/haproxyctl');
}

/**
 * @param {string} title
 * @param {string} program
 * @param {RegExp} driver
 * @param {string} [node]
 */
async function smokeTest(title, program, driver, node = process.execPath) {
  const env = { ...process.env, HOME: scratch, PATH: `${dirname(node)}:${process.env.PATH}` };
  assert.match(run([program, 'demo'], { env, input: 'show sess\nshow table\nshow map\n' }), /hosts\.map/);
  assert.match(run([program, 'lint', 'site.cfg'], { env }), /0\.3 ?s/);
  const engine = spawn(program, ['run', '-f', 'site.cfg'], {
    cwd: scratch,
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  try {
    for (;;) {
      assert.equal(engine.exitCode, null, 'the engine has stopped');
      const reply = await fetch(`http://127.0.0.1:${port}`).catch(() => new Promise((wake) => setTimeout(wake, 50)));
      if (reply instanceof Response && (await reply.text()) === 'hello') break;
    }
    const info = JSON.parse(run([program, '-s', join(scratch, 'admin.sock'), 'show', 'info', '--json'], { env }));
    assert.equal(info.Nbthread, 2);
    assert.match(info.Driver, driver);
  } finally {
    if (engine.kill()) await once(engine, 'exit');
  }
  console.log(`ok: ${title}`);
}

function checkLibraries() {
  const folder = join(scratch, 'libraries');
  mkdirSync(folder);
  for (const name of ['logfmt', 'engine', 'cli'])
    run(['npm', 'pack', ...QUIET, join(root, 'packages', name)], { cwd: folder });
  const tarballs = readdirSync(folder).map((file) => `./${file}`);
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  run(['npm', 'install', ...QUIET, ...tarballs, '@types/node@20'], { cwd: folder });
  const program = `import { RuntimeClient } from '@haproxyctl/cli';
    import { startEngine } from '@haproxyctl/engine';
    import { parseConfig } from '@haproxyctl/engine/config';
    import { parseFormat } from '@haproxyctl/logfmt';
    const items: number = parseFormat('%ci').items.length;
    console.log(items, typeof RuntimeClient, typeof startEngine, typeof parseConfig);`;
  writeFileSync(join(folder, 'use.ts'), program);
  const options = ['--strict', '--module', 'nodenext', '--types', 'node', '--skipLibCheck'];
  run([join(root, 'node_modules/.bin/tsc'), ...options, 'use.ts'], { cwd: folder });
  assert.equal(run([process.execPath, 'use.js'], { cwd: folder }), '1 function function function\n');
  console.log('ok: the three packages, with their types');
}

const CONFIG = `global
  nbthread 2
  stats socket ${join(scratch, 'admin.sock')}
frontend site
  mode http
  bind 127.0.0.1:${port}
  timeout client 300
  http-request return status 200 content-type text/plain string hello
`;

try {
  writeFileSync(join(scratch, 'site.cfg'), CONFIG);
  run(['npm', 'pack', ...QUIET, '--pack-destination', scratch], { cwd: root });
  const tarball = join(scratch, readdirSync(scratch).find((file) => file.endsWith('.tgz')) ?? '');
  const program = install('packed', tarball);
  await smokeTest('the tarball', program, /io_uring|epoll/);

  if (flags.node) await smokeTest(`on Node ${run([flags.node, '-v']).trim()}`, program, /io_uring|epoll/, flags.node);

  rmSync(join(scratch, 'packed/lib/node_modules/haproxyctl/node_modules/koffi'), { recursive: true });
  await smokeTest('without koffi', program, /node/);

  checkLibraries();
  if (flags.git) {
    await smokeTest('from git', install('cloned', `git+${pathToFileURL(root)}`), /io_uring|epoll/);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
