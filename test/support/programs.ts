import { type SpawnOptions, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished, test } from 'vitest';

export const HAPROXYCTL = join(import.meta.dirname, '../../packages/cli/bin/run.js');

export function findProgram(name: string) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** `test`, skipped visibly where one of the programs is missing. In CI it runs anyway, and so fails. */
export function testWith(...programs: string[]) {
  return test.skipIf(!process.env.CI && !programs.every(findProgram));
}

/** A folder that goes away with the test, holding the given files. */
export function scratchFolder(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'hctl-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

type RunOptions = SpawnOptions & { input?: string | Buffer };

/** Runs a program to its end, without blocking the servers that live in the test's own process. */
export function run(program: string, args: string[], { input, env, ...options }: RunOptions = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...env }, stdio: 'pipe' });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  // A program may exit without reading its input.
  child.stdin.on('error', () => {}).end(input);
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
}

/** Runs the built command line. Unless a test says otherwise, it finds no socket and no settings of this machine. */
export function haproxyctl(args: string[], options: RunOptions = {}) {
  const home = scratchFolder();
  const env = { HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: home, HAPROXY_CONFIG: join(home, 'none.cfg') };
  return run(process.execPath, [HAPROXYCTL, ...args], {
    cwd: home,
    ...options,
    env: { ...env, HAPROXY_SOCKET: undefined, ...options.env },
  });
}
