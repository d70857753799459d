import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode } from '../support/errors.ts';
import { FileError } from '../support/file-error.ts';
import { detectEncoding, nameOf, whyNotText } from '../support/text-file.ts';

export const STANDARD_INPUT = '-';
export const CHUNK_SIZE = 256 * 1024;

type Chunks = AsyncIterable<Buffer>;
type Packing = 'plain' | 'gzip' | 'utf16le' | 'utf16be' | 'carriage-returns';

const SIGNATURE_LENGTH = 8;

/** What stands between a file's first bytes and lines of UTF-8. Throws where that cannot be undone here. */
function packingOf(head: Buffer): Packing {
  if (head.toString('hex', 0, 2) === '1f8b') return 'gzip';
  const refusal = whyNotText(head);
  if (refusal) throw new Error(refusal);
  const { encoding } = detectEncoding(head.subarray(0, 512));
  if (encoding === 'utf16le' || encoding === 'utf16be') return encoding;
  return !head.includes('\n') && head.subarray(0, -1).includes('\r') ? 'carriage-returns' : 'plain';
}

/** Whether lines can be read from any place in it. Pipes, archives and UTF-16 can only be read through. */
export async function isPlainFile(path: string): Promise<boolean> {
  try {
    if (path === STANDARD_INPUT || !(await stat(path)).isFile()) return false;
    const handle = await open(path);
    const { buffer, bytesRead } = await handle.read().finally(() => handle.close());
    return packingOf(Buffer.from(buffer.buffer, 0, bytesRead)) === 'plain';
  } catch (error) {
    throw new FileError('read', path, error);
  }
}

/** The first bytes, and the chunks again from their start. */
async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < SIGNATURE_LENGTH) {
    const { done, value } = await iterator.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* again(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, again()];
}

async function* unpack(source: Chunks, mayBeCompressed = true): Chunks {
  const [head, chunks] = await peek(source);
  const packing = packingOf(head);
  if (packing === 'plain') yield* chunks;
  else if (packing === 'gzip') {
    if (!mayBeCompressed) throw new Error('it is compressed twice; unpack it first');
    // A failure anywhere in the pipeline reaches the reader of its last stream.
    yield* unpack(
      pipeline(Readable.from(chunks), createGunzip({ chunkSize: CHUNK_SIZE }), () => {}),
      false,
    );
  } else if (packing === 'carriage-returns') {
    for await (const chunk of chunks) yield Buffer.from(chunk.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1');
  } else {
    const decoder = new TextDecoder(packing === 'utf16le' ? 'utf-16le' : 'utf-16be');
    for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  }
}

/** A file or standard input as plain bytes, whether it is compressed or in UTF-16. */
export async function* readChunks(path: string, onRead?: (bytes: number) => void): Chunks {
  async function* raw(): Chunks {
    const stream = path === STANDARD_INPUT ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_SIZE });
    for await (const chunk of stream) {
      onRead?.(chunk.length);
      yield chunk;
    }
  }
  try {
    yield* unpack(raw());
  } catch (error) {
    const damaged = errorCode(error)?.startsWith('Z_');
    throw new FileError('read', nameOf(path), damaged ? 'its gzip data is damaged or cut short' : error);
  }
}
