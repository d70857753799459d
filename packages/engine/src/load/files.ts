import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { Word } from '../config/model.ts';
import { filePath } from '../config/paths.ts';
import { quoted } from '../config/text.ts';
import type { Runtime } from '../state/runtime.ts';
import { ConfigError } from './arguments.ts';

/** Reads the file that a word of the config names, after `default-path`. */
export function readNamedFile(runtime: Runtime, word: Word): Buffer {
  try {
    return readFileSync(resolve(runtime.folder, filePath(runtime.config, word)));
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new ConfigError(
      `cannot read ${quoted(word.text)}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`,
      word.place,
    );
  }
}
