import type { Source } from '@haproxyctl/engine/config';
import { Args, Flags } from '@oclif/core';
import { readConfigSources } from '../support/config-sources.ts';
import { UsageError } from '../support/errors.ts';
import { BaseCommand } from './base-command.ts';

/** The base of commands that take config files and folders, as words or after `-f`. */
export abstract class ConfigCommand extends BaseCommand {
  static override strict = false;
  static override args = { file: Args.string({ description: "Files and folders of *.cfg. '-' is standard input." }) };
  static override baseFlags = {
    ...BaseCommand.baseFlags,
    file: Flags.string({ char: 'f', multiple: true, summary: 'A file or folder, as for haproxy -f.' }),
  };

  protected async sourcesOf({ flags, argv }: { flags: { file?: string[] }; argv: unknown[] }): Promise<Source[]> {
    const paths = [...(flags.file ?? []), ...argv.map(String)];
    if (paths.length > 0) return readConfigSources(paths);
    throw new UsageError('Name a config.', { hint: `haproxyctl ${this.id?.replace(':', ' ')} haproxy.cfg` });
  }
}
