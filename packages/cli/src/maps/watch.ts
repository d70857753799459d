import { setTimeout as delay } from 'node:timers/promises';
import type { RuntimeClient } from '../runtime/client.ts';
import { reasonOf, UsageError } from '../support/errors.ts';
import { type InputOptions, readInput } from './input/read-input.ts';
import type { ManagedList, SyncOptions } from './managed-list.ts';
import { UpdateError, type UpdateResult } from './outcome.ts';
import { stampOf } from './stored-file.ts';

export interface WatchOptions extends InputOptions, Pick<SyncOptions, 'merge' | 'yes' | 'signal'> {
  /** Milliseconds between looks at the file. A change is synced once it has held still for that long. */
  interval?: number;
}

export type WatchEvent = { result: UpdateResult; warnings: string[] } | { error: unknown };

const DEFAULT_INTERVAL = 200;
/** The nodes are asked for their process ids once in this many looks at the file. */
const LOOKS_PER_PROBE = 5;
/** A failed sync is tried again after twice as long each time, up to this. */
const LONGEST_PAUSE = 60_000;

async function processesOf(fleet: RuntimeClient[]): Promise<string> {
  const pids = fleet.map(async (client) => {
    // An open connection would keep an old worker alive, and hold one of the socket's few slots.
    const info = await client.info().catch(() => undefined);
    client.close();
    return info?.Pid ?? 'down';
  });
  return (await Promise.all(pids)).join();
}

/**
 * Syncs at once, and again whenever the file changes or a node is reloaded, until the signal ends it. Failures are
 * events too, and the same one is told once. It polls by path, which no rename, link swap or network mount defeats.
 */
export async function* watchList(
  list: ManagedList,
  path: string,
  options: WatchOptions = {},
): AsyncGenerator<WatchEvent> {
  if (path === '-') throw new UsageError('standard input cannot be watched');
  const { signal, interval = DEFAULT_INTERVAL } = options;
  let processes = await processesOf(list.fleet);
  let previous = await stampOf(path);
  let tried: string | undefined;
  let complaint: string | undefined;
  let pause = interval * LOOKS_PER_PROBE;
  let retryAt = Number.POSITIVE_INFINITY;
  for (let look = 1; !signal?.aborted; look++) {
    const stamp = await stampOf(path);
    if (look % LOOKS_PER_PROBE === 0) processes = await processesOf(list.fleet);
    const state = `${stamp} ${processes}`;
    // A file that is still being written, or is missing in the middle of a save, is left for the next look.
    if (stamp === previous && (state !== tried || performance.now() >= retryAt)) {
      if (state !== tried) [complaint, pause] = [undefined, interval * LOOKS_PER_PROBE];
      [tried, retryAt] = [state, Number.POSITIVE_INFINITY];
      const event = await syncOnce(list, path, options);
      if ('result' in event) yield event;
      else if (!signal?.aborted) {
        if (reasonOf(event.error) !== complaint) yield event;
        complaint = reasonOf(event.error);
        // An unreadable input stays so until it changes. Anything else may pass by itself.
        if (event.error instanceof UpdateError) retryAt = performance.now() + pause;
        pause = Math.min(pause * 2, LONGEST_PAUSE);
      }
    }
    previous = stamp;
    await delay(interval, undefined, { signal }).catch(() => {});
  }
}

async function syncOnce(list: ManagedList, path: string, options: WatchOptions): Promise<WatchEvent> {
  try {
    const input = await readInput(list.kind, path, options);
    return { result: await list.sync(input, options), warnings: input.warnings };
  } catch (error) {
    return { error };
  }
}
