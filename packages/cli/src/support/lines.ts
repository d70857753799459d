import { createReadStream } from 'node:fs';
import { FileError } from './file-error.ts';
import { decodeText, detectEncoding, nameOf, splitLines } from './text-file.ts';

/** No command or record comes near this. Without a limit, a file with no line ends would fill the memory. */
const LONGEST_LINE = 1 << 20;
const MOST_WIDE_BYTES = 64 << 20;

/** The lines of a user's text file, or of standard input for `-`, each as soon as it is whole. */
export async function* streamLines(path: string): AsyncGenerator<string> {
  const name = nameOf(path);
  const source: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
  let held: Buffer = Buffer.alloc(0);
  let isWide: boolean | undefined;
  const wide: Buffer[] = [];
  let wideBytes = 0;
  try {
    for await (const chunk of source) {
      // UTF-16 cannot be cut at a byte, so it is read whole.
      isWide ??= detectEncoding(chunk).encoding.startsWith('utf16');
      if (isWide) {
        wideBytes += chunk.length;
        if (wideBytes > MOST_WIDE_BYTES) throw new Error('it is UTF-16 and larger than 64 MiB; save it as UTF-8');
        wide.push(chunk);
        continue;
      }
      held = Buffer.concat([held, chunk]);
      const end = held.lastIndexOf('\n') + 1;
      if (held.length - end > LONGEST_LINE) throw new Error('it has a line of more than 1 MiB');
      yield* splitLines(decodeText(held.subarray(0, end), name).text);
      held = held.subarray(end);
    }
  } catch (error) {
    throw error instanceof FileError ? error : new FileError('read', name, error);
  }
  yield* splitLines(decodeText(Buffer.concat([held, ...wide]), name).text);
}
