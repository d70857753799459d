import { setTimeout } from 'node:timers/promises';
import type { LogRecord } from '@haproxyctl/logfmt';
import { printable } from '../output/escape.ts';
import { note } from '../output/print.ts';
import { FileError } from '../support/file-error.ts';
import { nameOf } from '../support/text-file.ts';
import { Follower, type Sink } from './follow.ts';
import { isPlainFile, readChunks } from './input.ts';
import { RecordStream } from './records.ts';
import type { Job, Tally } from './scanner.ts';

/** Polling works on every file system, and through every way of rotating. */
const LOOK_INTERVAL = 100;

export interface TailOptions {
  readonly lastLines: number;
  readonly follow: boolean;
  show(records: LogRecord[]): Promise<void>;
}

/** Lines have numbers only where the file is read from its start. */
function sinkFor(path: string, job: Job, show: TailOptions['show'], fromStart: boolean): Sink {
  const stream = new RecordStream(job);
  const file = nameOf(path);
  let linesBefore = 0;
  const report = async ({ lines, unreadable, unreadableLines }: Tally): Promise<void> => {
    await show(stream.takeBatch());
    for (const { line, reason } of unreadableLines) {
      note(printable(`${file}${fromStart ? `:${linesBefore + line}` : ''}: ${reason}`));
    }
    if (unreadable > unreadableLines.length) note(`and ${unreadable - unreadableLines.length} more such lines`);
    linesBefore += lines;
  };
  return {
    write: (chunk) => {
      stream.scanner.push(file, chunk);
      return report(stream.scanner.takeTally());
    },
    end: () => report(stream.scanner.finish()),
  };
}

async function tailOne(
  path: string,
  job: Job,
  { lastLines, follow, show }: TailOptions,
  stop: AbortSignal,
): Promise<void> {
  if (!(await isPlainFile(path))) {
    const sink = sinkFor(path, job, show, true);
    for await (const chunk of readChunks(path)) await sink.write(chunk);
    return sink.end();
  }
  const follower = new Follower(path, (fromStart) => sinkFor(path, job, show, fromStart));
  try {
    await follower.start(lastLines);
    await follower.look();
    while (follow && !stop.aborted) await setTimeout(LOOK_INTERVAL).then(() => follower.look());
  } catch (error) {
    throw new FileError('read', path, error);
  } finally {
    await follower.close();
  }
}

/** Shows the end of each file and then what is added to it, until one of them fails. */
export async function tail(paths: string[], job: Job, options: TailOptions): Promise<void> {
  const failure = new AbortController();
  await Promise.all(paths.map((path) => tailOne(path, job, options, failure.signal))).finally(() => failure.abort());
}
