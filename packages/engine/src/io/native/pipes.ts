import { type Expiring, Timer } from '../timers.ts';
import { CLOEXEC, NONBLOCK, Scratch, system } from './system.ts';

const F_SETPIPE_SZ = 1031;
const SPLICE_FLAGS = 1 | 2; // SPLICE_F_MOVE and SPLICE_F_NONBLOCK
export const PIPE_SIZE = 256 * 1024;
/** For one thread. Each takes two descriptors; beyond this, bytes are copied instead. */
const MOST_PIPES = 32;
const SPARE_MS = 1000;

const ends = new Scratch(8);

/** Holds bytes on their way from one socket to another, inside the kernel. */
export class Pipe {
  constructor(
    private readonly readEnd: number,
    private readonly writeEnd: number,
  ) {}

  fill(fd: number, limit: number): number {
    return system.splice(fd, 0, this.writeEnd, 0, limit, SPLICE_FLAGS);
  }

  pour(fd: number, count: number): number {
    return system.splice(this.readEnd, 0, fd, 0, count, SPLICE_FLAGS);
  }

  close(): void {
    system.close(this.readEnd);
    system.close(this.writeEnd);
  }
}

/** A thread's pipes. One is in use only while a socket has not taken all its bytes, so a few serve many streams. */
export class Pipes implements Expiring {
  readonly #spare: Pipe[] = [];
  readonly #timer: Timer = new Timer(this);
  #inUse = 0;

  /** Undefined at the limit, or when no descriptor is left. */
  take(): Pipe | undefined {
    const pipe = this.#spare.pop() ?? this.#open();
    if (pipe) this.#inUse++;
    return pipe;
  }

  release(pipe: Pipe, isEmpty: boolean): void {
    this.#inUse--;
    if (isEmpty) this.#spare.push(pipe);
    else pipe.close();
    this.#timer.after(SPARE_MS);
  }

  onTimeout(): void {
    this.close();
  }

  close(): void {
    this.#timer.cancel();
    for (const pipe of this.#spare.splice(0)) pipe.close();
  }

  #open(): Pipe | undefined {
    if (this.#inUse >= MOST_PIPES || system.pipe2(ends.bytes, NONBLOCK | CLOEXEC) < 0) return undefined;
    system.fcntl(ends.words[1], F_SETPIPE_SZ, PIPE_SIZE);
    return new Pipe(ends.words[0], ends.words[1]);
  }
}
