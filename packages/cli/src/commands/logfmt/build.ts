import { quoteWord } from '@haproxyctl/engine/config';
import { type BuildOptions, buildFormat, FormatError, PRESETS, type Preset, presetFormat } from '@haproxyctl/logfmt';
import { Flags } from '@oclif/core';
import { parseFieldList } from '../../formats/fields.ts';
import { modeFlag, releaseFor, targetFlag } from '../../formats/flags.ts';
import { print, printJson } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { UsageError } from '../../support/errors.ts';

export default class LogfmtBuild extends BaseCommand {
  static override summary = 'Print a log-format line for a list of fields, or for a preset.';
  static override examples = [
    '<%= config.bin %> logfmt build --fields client_ip,status,ssl_version',
    "<%= config.bin %> logfmt build --fields 'client_ip,uri,user=%[var(txn.user)]' --as json --target 2.8",
    '<%= config.bin %> logfmt build --preset json --mode tcp',
  ];
  static override flags = {
    fields: Flags.string({
      multiple: true,
      summary: 'Field names with commas between them. NAME=%[EXPRESSION] adds your own.',
    }),
    preset: Flags.option({ options: PRESETS, summary: 'A ready-made format.' })({ exclusive: ['fields', 'as'] }),
    as: Flags.option({ options: ['text', 'json', 'cbor'] as const, summary: 'The shape of a line. Default: text.' })(),
    target: targetFlag,
    mode: modeFlag,
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(LogfmtBuild);
    const release = await releaseFor(flags.target);
    const format = build(flags.preset, flags.fields, { as: flags.as, mode: flags.mode, release });
    const line = `log-format ${quoteWord(format)}`;
    if (flags.json) printJson({ line, format, target: release });
    else print(line);
  }
}

function build(preset: Preset | undefined, lists: string[] | undefined, options: BuildOptions): string {
  try {
    if (preset) return presetFormat(preset, options);
    if (lists) return buildFormat(lists.flatMap(parseFieldList), options);
  } catch (error) {
    throw error instanceof FormatError ? new UsageError(error.message, { hint: error.help }) : error;
  }
  throw new UsageError('Give --fields or --preset.', { hint: 'haproxyctl logfmt build --fields client_ip,status,uri' });
}
