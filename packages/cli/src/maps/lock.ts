import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { errorCode, RefusedError } from '../support/errors.ts';

const RETRY_MS = 25;
const PATIENCE_MS = 120_000;

export interface LockOptions {
  signal?: AbortSignal;
  /** Called once, if someone else holds a lock. */
  onWait?: () => void;
}

/**
 * A lock is a listening socket. The kernel frees it however its holder ends, and nothing is left among the user's
 * files. Only Linux has sockets without a file, so elsewhere a dead holder's file must be removed.
 */
function addressOf(subject: string): string {
  const name = `haproxyctl-${createHash('sha256').update(subject).digest('hex').slice(0, 32)}.lock`;
  // Versions of Node differ in how they pad an abstract name, so it is given at full length.
  return process.platform === 'linux' ? `\0${name}`.padEnd(107, '.') : `/tmp/${name}`;
}

async function removeIfDead(path: string): Promise<void> {
  const probe = connect(path);
  const error = await once(probe, 'connect').catch((failure: unknown) => failure);
  probe.destroy();
  if (errorCode(error) === 'ECONNREFUSED') await rm(path, { force: true });
}

async function tryLock(address: string): Promise<Server | undefined> {
  const server = createServer((socket) => socket.destroy());
  try {
    await once(server.listen({ path: address, exclusive: true }), 'listening');
    return server;
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE') throw error;
    if (!address.startsWith('\0')) await removeIfDead(address);
    return undefined;
  }
}

/** Runs `work` while no other haproxyctl on this machine works on any of the subjects. */
export async function withLocks<T>(subjects: string[], options: LockOptions, work: () => Promise<T>): Promise<T> {
  const held: Server[] = [];
  const deadline = performance.now() + PATIENCE_MS;
  let waited = false;
  try {
    // Everyone takes them in one order, so no two can wait for each other.
    for (const subject of [...new Set(subjects)].sort()) {
      let server = await tryLock(addressOf(subject));
      for (; !server; server = await tryLock(addressOf(subject))) {
        if (!waited) options.onWait?.();
        waited = true;
        if (performance.now() > deadline) throw new RefusedError(`another update has held ${subject} for two minutes`);
        await delay(RETRY_MS);
        options.signal?.throwIfAborted();
      }
      held.push(server);
    }
    return await work();
  } finally {
    for (const server of held) server.close();
  }
}
