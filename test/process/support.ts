import { readFileSync } from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import { run } from '../support/programs.ts';
import { commandFor, type Target } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

// These tests start many processes one after another, which takes long on a busy machine.
vi.setConfig({ testTimeout: 150_000 });
export const SLOW = { timeout: 60_000 };

export const DEFAULTS = 'defaults\n mode http\n timeout connect 10s\n timeout client 20s\n timeout server 20s\n';

/** Runs `haproxy` or `haproxyctl run` to its end. */
export function runProxy(target: Target, args: string[], cwd: string) {
  const [program, ...first] = commandFor(target);
  return run(program, [...first, ...args], { cwd, env: { HAPROXYCTL_DRIVER: target.split('/')[1] } });
}

export async function ask(socket: string, lines: string) {
  // HAProxy's master refuses clients for a moment after each load.
  const wire = await vi.waitFor(() => dial(socket), SLOW);
  return wire.send(`${lines}\n`).shutdown().readToEnd();
}

/** A daemon whose parent has gone may stay a zombie, where nothing reaps orphans. */
export function isRunning(pid: number) {
  try {
    return !/^\d+ \(.*\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

/** Reads a daemon's id, and sees to it that the daemon ends with the test. */
export function adoptDaemon(pidFile: string) {
  const pid = Number(readFileSync(pidFile, 'latin1'));
  expect(pid).toBeGreaterThan(1);
  onTestFinished(() => void (isRunning(pid) && process.kill(pid, 'SIGTERM')));
  return pid;
}

export function accepts(port: number) {
  return dial(port).then(
    (wire) => wire.close() ?? true,
    () => false,
  );
}
