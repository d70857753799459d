// Installs and builds whatever is missing or stale, with nothing but Node and npm.
// All output goes to standard error, and standard input is left unread: both belong to the command that follows.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PNPM = 'pnpm@10.34.10';
const root = join(import.meta.dirname, '..');
// Under `npm install -g`, these would make every step below a global one too.
const env = { ...process.env, npm_config_global: undefined, npm_config_location: undefined, NODE_ENV: undefined };
const force = process.argv.includes('--force');

/**
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`setup: '${[command, ...args].join(' ')}' failed${error ? `: ${error.message}` : ''}`);
  process.exit(1);
}

function install() {
  const stamp = join(root, 'node_modules', '.installed-lockfile');
  const wanted = createHash('sha256')
    .update(readFileSync(join(root, 'pnpm-lock.yaml')))
    .digest('hex');
  if (!force && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  run('npx', ['--yes', PNPM, 'install', '--frozen-lockfile', '--ignore-scripts', '--config.confirmModulesPurge=false']);
  writeFileSync(stamp, wanted);
}

/** The compiler leaves the output of a deleted source behind, and oclif would go on offering it as a command. */
function removeOrphans() {
  for (const name of readdirSync(join(root, 'packages'))) {
    const dist = join(root, 'packages', name, 'dist');
    if (!existsSync(dist)) continue;
    for (const output of readdirSync(dist, { recursive: true, encoding: 'utf8' })) {
      const stem = /^(.*)\.(?:js|d\.ts)$/.exec(output)?.[1];
      const source = `${dist}/../src/${stem}`;
      if (stem && !existsSync(`${source}.ts`) && !existsSync(`${source}.tsx`)) rmSync(join(dist, output));
    }
  }
}

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function build() {
  removeOrphans();
  run(join(root, 'node_modules', '.bin', 'tsc'), ['--build']);
  for (const folder of ['logfmt', 'engine', 'cli'].map((name) => join(root, 'packages', name))) {
    if (changedAt(join(folder, 'dist/.tsbuildinfo')) > changedAt(join(folder, 'bundle/index.js'))) {
      run(process.execPath, ['scripts/bundle.js', folder]);
    }
  }
  for (const script of ['manifest', 'validators']) run(process.execPath, [`packages/cli/scripts/${script}.js`]);
}

install();
build();
