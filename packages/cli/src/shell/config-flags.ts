import type { Source } from '@haproxyctl/engine/config';
import { Args, Flags, type Interfaces } from '@oclif/core';
import { readConfigSources } from '../support/config-sources.ts';
import { UsageError } from '../support/errors.ts';

/** For commands that take a config's files and folders, as words or after `-f`. */
export const configArgs = { file: Args.string({ description: "Files, and folders of *.cfg. '-' is standard input." }) };
export const configFlags: { file: Interfaces.OptionFlag<string[] | undefined> } = {
  file: Flags.string({ char: 'f', multiple: true, summary: 'A file or folder, as for haproxy -f.' }),
};

export function sourcesOf({ flags, argv }: { flags: { file?: string[] }; argv: unknown[] }): Promise<Source[]> {
  const paths = [...(flags.file ?? []), ...argv.map(String)];
  if (paths.length === 0) throw new UsageError('Name a config file or folder.');
  return readConfigSources(paths);
}
