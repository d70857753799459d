import { CLOEXEC, NONBLOCK, Scratch, system } from './system.ts';

const F_SETPIPE_SZ = 1031;
const SPLICE_FLAGS = 1 | 2; // SPLICE_F_MOVE and SPLICE_F_NONBLOCK
export const PIPE_SIZE = 256 * 1024;

/** The one pipe through which a thread splices. It is emptied before anything else runs, so all can share it. */
export class Pipe {
  #readEnd = -1;
  #writeEnd = -1;

  /** Says whether the pipe can be used, which it cannot when no descriptor is left. */
  open(): boolean {
    if (this.#readEnd >= 0) return true;
    const ends = new Scratch(8);
    if (system.pipe2(ends.bytes, NONBLOCK | CLOEXEC) < 0) return false;
    [this.#readEnd, this.#writeEnd] = ends.words;
    system.fcntl(this.#writeEnd, F_SETPIPE_SZ, PIPE_SIZE);
    return true;
  }

  fill(fd: number, limit: number): number {
    return system.splice(fd, 0, this.#writeEnd, 0, limit, SPLICE_FLAGS);
  }

  pour(fd: number, count: number): number {
    return system.splice(this.#readEnd, 0, fd, 0, count, SPLICE_FLAGS);
  }

  /** Takes back what a socket would not. */
  read(address: number, count: number): number {
    return system.read(this.#readEnd, address, count);
  }

  close(): void {
    if (this.#readEnd < 0) return;
    system.close(this.#readEnd);
    system.close(this.#writeEnd);
    this.#readEnd = -1;
  }
}
