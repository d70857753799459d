import type { Source } from '@haproxyctl/engine/config';
import { RELEASES } from '@haproxyctl/logfmt';
import { Args, Flags, type Interfaces } from '@oclif/core';
import { readConfigSources } from '../support/config-sources.ts';
import { UsageError } from '../support/errors.ts';

/** For commands that take a config's files and folders, as words or after `-f`. */
export const configArgs = { file: Args.string({ description: "Files, and folders of *.cfg. '-' is standard input." }) };
export const configFlags: { file: Interfaces.OptionFlag<string[] | undefined> } = {
  file: Flags.string({ char: 'f', multiple: true, summary: 'A file or folder, as for haproxy -f.' }),
};

export const targetFlag = Flags.option({
  options: RELEASES,
  summary: "The release that '.if' conditions see. Default: 2.6.",
})();

interface Parsed {
  flags: { file?: string[] };
  argv: unknown[];
}

export function sourcesOf({ flags, argv }: Parsed): Promise<Source[]> {
  const paths = [...(flags.file ?? []), ...argv.map(String)];
  if (paths.length === 0) throw new UsageError('Name a config file or folder.');
  return readConfigSources(paths);
}

/** For commands whose last word is not part of the config. `what` names that word. */
export async function sourcesAndLastWord({ flags, argv }: Parsed, what: string): Promise<[Source[], string]> {
  if (argv.length < (flags.file ? 1 : 2)) throw new UsageError(`Name a config, and then ${what}.`);
  return [await sourcesOf({ flags, argv: argv.slice(0, -1) }), String(argv.at(-1))];
}
