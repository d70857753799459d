import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const HAPROXYCTL = join(import.meta.dirname, '../../packages/cli/bin/run.js');
/** For `node --import`: the program's last line on standard error is then its peak memory, in KiB. */
export const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'haproxyctl-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs a real HAProxy on the folder's haproxy.cfg, which must open admin.sock there. */
export async function withHaproxy<T>(folder: string, work: (socket: string) => Promise<T>): Promise<T> {
  const socket = join(folder, 'admin.sock');
  const haproxy = spawn('haproxy', ['-db', '-q', '-f', 'haproxy.cfg'], { cwd: folder, stdio: 'ignore' });
  try {
    await once(haproxy, 'spawn');
    while (!existsSync(socket)) {
      if (haproxy.exitCode !== null) throw new Error('haproxy did not start');
      await sleep(20);
    }
    return await work(socket);
  } finally {
    haproxy.kill();
  }
}
