import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { type Flushable, flushSoon } from './batch.ts';
import { type Expiring, Timer } from './timers.ts';

/** The most that waits for a reader that has stalled. Later lines are dropped, since traffic must not stop for logs. */
const BACKLOG = 4 * 1024 * 1024;
/** POSIX keeps a write to a pipe in one piece up to this size, so that the lines of several threads do not mix. */
const ATOMIC = 4096;
const RETRY_MS = 20;

/** Writes lines of Latin-1 text to a descriptor, all those of one event together, and never blocks on a pipe. */
export class LineWriter implements Flushable, Expiring {
  #pending = '';
  #stalled = false;
  readonly #timer: Timer = new Timer(this);

  constructor(
    private readonly fd: number,
    private readonly shared: boolean,
  ) {
    // Node makes a pipe non-blocking when it first opens a stream on it.
    if (isMainThread && (fd === 1 || fd === 2)) (fd === 1 ? process.stdout : process.stderr).on('error', () => {});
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
        const end = this.shared && this.#pending.length > ATOMIC ? this.#pending.lastIndexOf('\n', ATOMIC - 1) + 1 : 0;
        const written = writeSync(this.fd, end ? this.#pending.slice(0, end) : this.#pending, null, 'latin1');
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
}
