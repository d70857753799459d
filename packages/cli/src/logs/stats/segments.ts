import { readSync } from 'node:fs';
import { FileError } from '../../support/file-error.ts';
import { CHUNK_SIZE } from '../input.ts';
import type { Scanner, Tally } from '../scanner.ts';

/** Small enough that threads finish together, and that progress shows. */
export const SEGMENT_SIZE = 4 * 1024 * 1024;

/** A plain file that threads share out by segments. Descriptors belong to the process, so any thread can use one. */
export interface SharedFile {
  readonly path: string;
  readonly descriptor: number;
  readonly size: number;
  /** One element: the number of the next segment that nobody has taken. */
  readonly next: Int32Array;
}

const buffer = Buffer.allocUnsafe(CHUNK_SIZE);

function readAt({ path, descriptor }: SharedFile, position: number, end: number): Buffer {
  try {
    return buffer.subarray(0, readSync(descriptor, buffer, 0, Math.min(CHUNK_SIZE, end - position), position));
  } catch (error) {
    throw new FileError('read', path, error);
  }
}

/** The first start of a line at or after `position`, or `limit`. */
function lineStartFrom(file: SharedFile, position: number, limit: number): number {
  if (position === 0) return 0;
  for (let at = position - 1; at < limit; ) {
    const chunk = readAt(file, at, Math.min(limit, at + 4096));
    const feed = chunk.indexOf(0x0a);
    if (feed >= 0) return at + feed + 1;
    if (chunk.length === 0) break;
    at += chunk.length;
  }
  return limit;
}

/** Takes segments until none is left, and gives each one's tally. A line belongs to the segment in which it starts. */
export function* scanSegments(file: SharedFile, scanner: Scanner): Generator<[segment: number, tally: Tally]> {
  for (;;) {
    const segment = Atomics.add(file.next, 0, 1);
    if (segment * SEGMENT_SIZE >= file.size) return;
    const limit = Math.min((segment + 1) * SEGMENT_SIZE, file.size);
    let position = lineStartFrom(file, segment * SEGMENT_SIZE, limit);
    const end = position < limit ? lineStartFrom(file, limit, file.size) : position;
    while (position < end) {
      const chunk = readAt(file, position, end);
      if (chunk.length === 0) break;
      scanner.push(file.path, chunk);
      position += chunk.length;
    }
    yield [segment, scanner.finish()];
  }
}
