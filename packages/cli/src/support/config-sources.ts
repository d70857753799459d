import { decodeSource, readSources, type Source } from '@haproxyctl/engine/config';
import { InputError } from './errors.ts';
import { readBytes } from './text-file.ts';

export const STANDARD_INPUT = '<stdin>';

/** Reads a config's files and folders. `-` is standard input. */
export async function readConfigSources(paths: readonly string[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const path of paths) {
    if (path !== '-') sources.push(...readSources([path]));
    else sources.push(decodeSource({ file: STANDARD_INPUT, text: (await readBytes(path)).toString('latin1') }));
  }
  if (sources.length === 0) throw new InputError(`there is no *.cfg file in ${paths.join(', ')}`);
  return sources;
}
