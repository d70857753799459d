import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Release } from '@haproxyctl/logfmt';
import { InputError, reasonOf } from '../support/errors.ts';
import { loadSchema } from '../support/schema.ts';
import { readTextFile } from '../support/text-file.ts';

const FILE_NAME = '.haproxyctl.json';
const MOST_BYTES = 1 << 20;

/** What schemas/settings.schema.json allows. */
export interface Settings {
  /** Where the settings were read. Relative paths in them start from this file's folder. */
  file?: string;
  socket?: string | string[];
  groups?: Record<string, string[]>;
  timeout?: number | string;
  readOnly?: boolean;
  lint?: { target?: Release; rules?: Record<string, 'off' | 'warning' | 'error'> };
}

function findFile(start: string): string | undefined {
  const folders = [resolve(start)];
  while (dirname(folders[0]) !== folders[0]) folders.unshift(dirname(folders[0]));
  return [...folders.reverse(), homedir()].map((folder) => join(folder, FILE_NAME)).find((path) => existsSync(path));
}

/** The nearest `.haproxyctl.json` at or above `folder`, else the one in the home folder, else no settings. */
export async function loadSettings(folder = process.cwd()): Promise<Settings> {
  const file = findFile(folder);
  if (!file) return {};
  const { text } = await readTextFile(file, { maxBytes: MOST_BYTES });
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file}: ${reasonOf(error)}`, { cause: error });
  }
  const check = loadSchema<Settings>('settings');
  return { ...check(value, file), file };
}
