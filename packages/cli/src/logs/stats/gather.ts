import { once } from 'node:events';
import { open, stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { ProgressBar } from '../../output/progress.ts';
import { formatBytes } from '../../output/units.ts';
import { FileError } from '../../support/file-error.ts';
import { nameOf } from '../../support/text-file.ts';
import { isPlainFile, readChunks, STANDARD_INPUT } from '../input.ts';
import { addTally, emptyTally, type Job, Scanner, type Tally } from '../scanner.ts';
import { SEGMENT_SIZE, type SharedFile, scanSegments } from './segments.ts';
import { Totals } from './totals.ts';
import type { Assignment, Share } from './worker.ts';

/** A thread takes about as long to start and warm up as this much takes to read. */
const BYTES_PER_THREAD = 32 * 1024 * 1024;
const MOST_THREADS = 8;

async function sizeOf(path: string): Promise<number | undefined> {
  if (path === STANDARD_INPUT) return undefined;
  const stats = await stat(path).catch((error) => Promise.reject(new FileError('read', path, error)));
  return stats.isFile() ? stats.size : undefined;
}

/** This thread reads segments too, so that a file is never slower for having been shared out. */
async function scanInThreads(
  assignment: Assignment,
  threads: number,
  scanner: Scanner<Totals>,
  onRead: (done: number) => void,
): Promise<Tally> {
  const { file } = assignment;
  const script = new URL('./worker.js', import.meta.url);
  const workers = Array.from({ length: threads - 1 }, () => new Worker(script, { workerData: assignment }));
  const shares = Promise.all(workers.map(async (worker) => (await once(worker, 'message'))[0] as Share));
  const tallies: Tally[] = [];
  try {
    for (const [segment, tally] of scanSegments(file, scanner)) {
      tallies[segment] = tally;
      onRead(Math.min(segment * SEGMENT_SIZE, file.size));
    }
    for (const share of await shares) {
      scanner.consumer.merge(share.totals);
      for (const [segment, tally] of share.tallies) tallies[segment] = tally;
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  const whole = emptyTally();
  for (const tally of tallies) addTally(whole, tally, whole.lines);
  return whole;
}

/** Goes through the inputs once. Large plain files are shared out among threads. */
export async function gather(paths: string[], job: Job, threads?: number): Promise<{ totals: Totals; tally: Tally }> {
  const sizes = await Promise.all(paths.map(sizeOf));
  const total = sizes.includes(undefined) ? undefined : sizes.reduce((sum = 0, size = 0) => sum + size);
  const progress = new ProgressBar('Read', formatBytes);
  const scanner = new Scanner(job, (reader) => new Totals(reader));
  const tally = emptyTally();
  let done = 0;

  const scanShared = async (path: string, size: number): Promise<Tally> => {
    const worthwhile = Math.min(availableParallelism(), MOST_THREADS, Math.ceil(size / BYTES_PER_THREAD));
    const handle = await open(path);
    const file: SharedFile = { path, descriptor: handle.fd, size, next: new Int32Array(new SharedArrayBuffer(4)) };
    return scanInThreads({ job, file }, threads ?? worthwhile, scanner, (read) =>
      progress.show(done + read, total),
    ).finally(() => {
      done += size;
      return handle.close();
    });
  };
  const scanStream = async (path: string): Promise<Tally> => {
    const onRead = (bytes: number): void => {
      done += bytes;
      progress.show(done, total);
    };
    for await (const chunk of readChunks(path, onRead)) scanner.push(nameOf(path), chunk);
    return scanner.finish();
  };

  try {
    for (const [index, path] of paths.entries()) {
      const size = sizes[index] ?? 0;
      addTally(
        tally,
        await (size > SEGMENT_SIZE && (await isPlainFile(path)) ? scanShared(path, size) : scanStream(path)),
      );
    }
  } finally {
    progress.clear();
  }
  return { totals: scanner.consumer, tally };
}
