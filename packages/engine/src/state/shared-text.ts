import type { Sharing } from './gauge.ts';
import { Lock } from './lock.ts';

const VERSION = 0;
const LENGTH = 1;
const HEADER_WORDS = 2;

/** A short Latin-1 text that any thread may replace. */
export class SharedText {
  /** Held by whoever reads or writes, so that a caller can do both as one step. */
  readonly lock: Lock;
  readonly #header: Int32Array;
  readonly #bytes: Buffer;

  constructor({ memory, threads }: Sharing, capacity: number) {
    this.lock = new Lock(memory, threads);
    this.#header = memory.int32(HEADER_WORDS);
    const { buffer, byteOffset, byteLength } = memory.int32(Math.ceil(capacity / 4));
    this.#bytes = Buffer.from(buffer, byteOffset, byteLength);
  }

  /** Changes with every write. It can be read without the lock, to see whether a copy is still good. */
  get version(): number {
    return Atomics.load(this.#header, VERSION);
  }

  read(): string {
    return this.#bytes.toString('latin1', 0, this.#header[LENGTH]);
  }

  /** What does not fit is cut off. */
  write(text: string): void {
    this.#header[LENGTH] = this.#bytes.write(text, 'latin1');
    Atomics.add(this.#header, VERSION, 1);
  }
}
