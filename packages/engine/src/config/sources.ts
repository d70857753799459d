import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { LIMITS } from './limits.ts';
import type { Source } from './model.ts';
import { toBytes, toText } from './text.ts';

/** A file or folder that could not be read at all. */
export class ConfigFileError extends Error {
  constructor(
    readonly file: string,
    reason: string,
  ) {
    super(`cannot read ${file}: ${reason}`);
  }
}

/** Reads files as `-f` does: a folder stands for its `*.cfg` files that are not hidden, in the order of their names. */
export function readSources(paths: readonly string[]): Source[] {
  return paths
    .flatMap((path) => naming(path, () => (statSync(path).isDirectory() ? configsIn(path) : [path])))
    .map((file) => decodeSource({ file, text: naming(file, () => readBounded(file)) }));
}

function configsIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.cfg') && !name.startsWith('.'))
    .sort()
    .map((name) => join(folder, name))
    .filter((file) => naming(file, () => statSync(file).isFile()));
}

/** Reads piece by piece, because a pipe or a device has no size to ask for. */
function readBounded(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const piece = Buffer.allocUnsafe(2 ** 16);
    let text = '';
    for (let length = readSync(descriptor, piece); length > 0; length = readSync(descriptor, piece)) {
      text += piece.toString('latin1', 0, length);
      if (text.length > LIMITS.fileBytes) {
        throw new ConfigFileError(file, `it is larger than ${LIMITS.fileBytes / 2 ** 20} MiB, the limit for a config`);
      }
    }
    return text;
  } finally {
    closeSync(descriptor);
  }
}

function naming<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ConfigFileError) throw error;
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new ConfigFileError(path, getSystemErrorMap().get(errno)?.[1] ?? message);
  }
}

/** Turns a UTF-16 file, known by its byte order mark, into UTF-8. Any other passes unchanged. */
export function decodeSource(source: Source): Source {
  const encoding = ({ '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' } as const)[source.text.slice(0, 2)];
  if (!encoding || source.text.length % 2 !== 0) return source;
  const units = Buffer.from(source.text.slice(2), 'latin1');
  const text = (encoding === 'utf-16be' ? units.swap16() : units).toString('utf16le');
  return { file: source.file, text: toBytes(text), encoding };
}

/** Why a text cannot be cut into lines at all, as the end of a sentence about its file. */
export function whyUnreadable(text: string): string | undefined {
  if (text.includes('\0')) return 'holds a NUL byte, so it is not a text config';
  return text.includes('\r') && !text.includes('\n')
    ? 'ends its lines with CR alone, so HAProxy sees one line'
    : undefined;
}

/** The bytes to write for a source, in the encoding that it came in. */
export function encodeSource({ text, encoding }: Source): Buffer {
  if (!encoding) return Buffer.from(text, 'latin1');
  const units = Buffer.from(`\ufeff${toText(text)}`, 'utf16le');
  return encoding === 'utf-16be' ? units.swap16() : units;
}
