import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { isMainThread } from 'node:worker_threads';
import { type Flushable, flushSoon } from './batch.ts';
import { type Expiring, Timer } from './timers.ts';

/** The most that waits for a reader that has stalled. Later lines are dropped, since traffic must not stop for logs. */
const BACKLOG = 4 * 1024 * 1024;
/** POSIX keeps a write to a pipe in one piece up to this size, so that the lines of several threads do not mix. */
const ATOMIC = 4096;
/** So that a backlog is not encoded as a whole for each attempt. */
const PIECE = 64 * 1024;
const RETRY_MS = 20;

/** Node makes a pipe or a socket non-blocking when it opens a stream on it, which is then never used. */
function stopBlocking(fd: number): void {
  try {
    const stream = fd === 1 ? process.stdout : fd === 2 ? process.stderr : new Socket({ fd, readable: false }).unref();
    if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  } catch {
    // It is a file, which has no reader to wait for.
  }
}

/** Writes lines of Latin-1 text to a descriptor, all those of one event together, and never blocks on a pipe. */
export class LineWriter implements Flushable, Expiring {
  #pending = '';
  #stalled = false;
  readonly #timer: Timer = new Timer(this);

  constructor(
    private readonly fd: number,
    private readonly shared: boolean,
  ) {
    if (isMainThread) stopBlocking(fd);
  }

  /** Says whether it has taken the line. */
  write(line: string): boolean {
    if (this.#pending.length > BACKLOG) return false;
    if (this.#pending === '' && !this.#stalled) flushSoon(this);
    this.#pending += line;
    return true;
  }

  flush(): void {
    this.#stalled = false;
    try {
      while (this.#pending !== '') {
        const written = writeSync(this.fd, this.#pending.slice(0, this.#pieceLength()), null, 'latin1');
        this.#pending = this.#pending.slice(written);
      }
    } catch (error) {
      this.#stalled = (error as NodeJS.ErrnoException).code === 'EAGAIN';
      if (this.#stalled) this.#timer.after(RETRY_MS);
      else this.#pending = '';
    }
  }

  onTimeout(): void {
    this.flush();
  }

  close(): void {
    this.flush();
    this.#timer.cancel();
  }

  #pieceLength(): number {
    if (!this.shared) return PIECE;
    return this.#pending.lastIndexOf('\n', ATOMIC - 1) + 1 || this.#pending.indexOf('\n') + 1;
  }
}
