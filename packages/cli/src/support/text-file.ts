import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { FileError } from './file-error.ts';

const MEBIBYTE = 1024 * 1024;
const DEFAULT_MAX_BYTES = 64 * MEBIBYTE;

/** How a text was saved. `latin1` stands for anything that is not Unicode: one character a byte loses nothing. */
export interface TextForm {
  encoding: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  bom: boolean;
}

export interface TextFile extends TextForm {
  /** For messages: the path as given, or "standard input". */
  name: string;
  /** Without the byte-order mark, and with the line ends as they were. */
  text: string;
}

export interface ReadOptions {
  maxBytes?: number;
}

/** First bytes, in hexadecimal. A dot is any digit. */
const OTHER_FORMATS: [signature: string, reason: string][] = [
  ['fffe0000', 'it is UTF-32; save it as UTF-8'],
  ['0000feff', 'it is UTF-32; save it as UTF-8'],
  ['1f8b', 'it is compressed with gzip; unpack it first'],
  ['425a683.3141', 'it is compressed with bzip2; pipe it in through bzcat'],
  ['fd377a585a', 'it is compressed with xz; pipe it in through xzcat'],
  ['28b52ffd', 'it is compressed with zstd; pipe it in through zstdcat'],
  ['504b0304', 'it is a zip archive or a workbook; unpack it, or save it as plain text'],
  ['4c504b5348485248', "it is a journal; pipe in 'journalctl --file FILE'"],
];

/** Reads a user's text file, or standard input for `-`, however it was saved. */
export async function readTextFile(path: string, options: ReadOptions = {}): Promise<TextFile> {
  return decodeText(await readBytes(path, options), nameOf(path));
}

/** Reads a whole file, or standard input for `-`, and stops as soon as it passes the limit. */
export async function readBytes(path: string, { maxBytes = DEFAULT_MAX_BYTES }: ReadOptions = {}): Promise<Buffer> {
  const limit = maxBytes % MEBIBYTE === 0 ? `${maxBytes / MEBIBYTE} MiB` : `${maxBytes} bytes`;
  const checkSize = (size: number): void => {
    if (size > maxBytes) throw new Error(`it is larger than the limit of ${limit}`);
  };
  try {
    const expected = path === '-' ? 0 : (await stat(path)).size;
    checkSize(expected);
    // One read takes a regular file whole. Pipes and devices tell no size, so the limit is checked as they flow.
    const source = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: expected || undefined });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of source as AsyncIterable<Buffer>) {
      size += chunk.length;
      checkSize(size);
      chunks.push(chunk);
    }
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, size);
  } catch (error) {
    throw new FileError('read', nameOf(path), error);
  }
}

/** What a file that starts like this is instead of text, and what to do about it. */
export function whyNotText(head: Buffer): string | undefined {
  const signature = head.toString('hex', 0, 8);
  return OTHER_FORMATS.find(([start]) => signature.search(start) === 0)?.[1];
}

/** Decodes bytes by their mark or their look, and refuses what is not text. */
export function decodeText(bytes: Buffer, name: string): TextFile {
  const refusal = whyNotText(bytes);
  if (refusal) throw new FileError('read', name, refusal);

  const { encoding, bom } = detectEncoding(bytes);
  const wide = encoding === 'utf16le' || encoding === 'utf16be';
  const body = bytes.subarray(bom ? (wide ? 2 : 3) : 0);
  if (wide && body.length % 2 !== 0) throw new FileError('read', name, 'it is UTF-16, and ends inside a character');
  const text = encoding === 'utf16be' ? Buffer.from(body).swap16().toString('utf16le') : body.toString(encoding);

  const nul = text.indexOf('\0');
  if (nul >= 0) {
    const line = splitLines(text.slice(0, nul + 1)).length;
    throw new FileError('read', name, `line ${line} holds a NUL byte, so it is not a text file`);
  }
  return { name, text, encoding, bom };
}

/** The lines of a text that ends them with LF, CRLF or CR, whether or not it ends the last one. */
export function splitLines(text: string): string[] {
  const lines = text.split(text.includes('\r') ? /\r\n|\n|\r/ : '\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Tells the encoding from a whole file. From its first bytes alone, only `bom` and UTF-16 are certain. */
export function detectEncoding(bytes: Buffer): TextForm {
  const head = bytes.toString('hex', 0, 3);
  if (head.startsWith('fffe')) return { encoding: 'utf16le', bom: true };
  if (head.startsWith('feff')) return { encoding: 'utf16be', bom: true };

  // Mostly ASCII text in UTF-16 has a NUL in every other byte.
  const sample = bytes.subarray(0, 512);
  const nuls = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) nuls[index % 2]++;
  if (nuls[1] > sample.length / 4 && nuls[0] < nuls[1] / 8) return { encoding: 'utf16le', bom: false };
  if (nuls[0] > sample.length / 4 && nuls[1] < nuls[0] / 8) return { encoding: 'utf16be', bom: false };
  return { encoding: isUtf8(bytes) ? 'utf8' : 'latin1', bom: head === 'efbbbf' };
}

/** What a message calls a path. */
export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}
