import { readFileSync } from 'node:fs';
import type { Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import type { Runtime } from '../state/runtime.ts';
import { ConfigError, describeSystemError } from './arguments.ts';

/** Reads the file that a word of the config names, after `default-path`. */
export function readNamedFile(runtime: Runtime, word: Word): Buffer {
  try {
    return readFileSync(runtime.pathOf(word));
  } catch (error) {
    throw new ConfigError(`cannot read ${quoted(word.text)}: ${describeSystemError(error)}`, word.place);
  }
}
