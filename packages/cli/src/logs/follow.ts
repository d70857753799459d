import { type FileHandle, open, stat } from 'node:fs/promises';
import { ifMissing } from '../support/file-error.ts';
import { CHUNK_SIZE } from './input.ts';

/** This much of what was read last is compared on each look, to notice a file that was emptied and has grown again. */
const FINGERPRINT_LENGTH = 256;

export interface Sink {
  write(chunk: Buffer): Promise<void>;
  /** No more will come. */
  end(): Promise<void>;
}

async function readAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** Where the last `count` whole lines start. */
async function startOfLastLines(handle: FileHandle, count: number): Promise<number> {
  let feeds = count + 1;
  for (let end = (await handle.stat()).size; end > 0; end -= CHUNK_SIZE) {
    const start = Math.max(0, end - CHUNK_SIZE);
    const chunk = await readAt(handle, start, end - start);
    for (let at = chunk.length - 1; at >= 0; at--) if (chunk[at] === 0x0a && --feeds === 0) return start + at + 1;
  }
  return 0;
}

interface Generation {
  readonly handle: FileHandle;
  sink: Sink;
  position: number;
  fingerprint: Buffer;
}

/** Follows a name through rotation, whether the file is renamed or emptied in place. Each content gets its own sink. */
export class Follower {
  readonly #path: string;
  readonly #newSink: (fromStart: boolean) => Sink;
  #current: Generation | undefined;
  /** The writer goes on with a renamed file until it is told to reopen. */
  #previous: Generation | undefined;

  constructor(path: string, newSink: (fromStart: boolean) => Sink) {
    this.#path = path;
    this.#newSink = newSink;
  }

  async start(lastLines: number): Promise<void> {
    const handle = await open(this.#path);
    await this.#adopt(handle, await startOfLastLines(handle, lastLines));
  }

  /** Passes on whatever has been written since the last look. */
  async look(): Promise<void> {
    await this.#drain(this.#previous);
    await this.#drain(this.#current);
    const [named, held] = await Promise.all([stat(this.#path).catch(ifMissing), this.#current?.handle.stat()]);
    if (!named || (named.ino === held?.ino && named.dev === held.dev)) return;
    const handle = await open(this.#path).catch(ifMissing);
    if (!handle) return;
    await this.#drain(this.#current);
    await this.#release(this.#previous);
    this.#previous = this.#current;
    await this.#adopt(handle, 0);
    await this.#drain(this.#current);
  }

  async close(): Promise<void> {
    await this.#release(this.#previous);
    await this.#release(this.#current);
  }

  async #adopt(handle: FileHandle, position: number): Promise<void> {
    const length = Math.min(position, FINGERPRINT_LENGTH);
    const fingerprint = await readAt(handle, position - length, length);
    this.#current = { handle, position, fingerprint, sink: this.#newSink(position === 0) };
  }

  async #release(generation: Generation | undefined): Promise<void> {
    await generation?.sink.end();
    await generation?.handle.close();
  }

  async #drain(file: Generation | undefined): Promise<void> {
    while (file) {
      const known = file.fingerprint.length;
      const chunk = await readAt(file.handle, file.position - known, CHUNK_SIZE);
      if (!chunk.subarray(0, known).equals(file.fingerprint)) {
        await file.sink.end();
        Object.assign(file, { position: 0, fingerprint: Buffer.alloc(0), sink: this.#newSink(true) });
        continue;
      }
      if (chunk.length === known) return;
      file.position += chunk.length - known;
      file.fingerprint = chunk.subarray(-FINGERPRINT_LENGTH);
      await file.sink.write(chunk.subarray(known));
    }
  }
}
