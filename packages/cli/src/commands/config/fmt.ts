import { encodeSource, formatSource, type Source, whyUnreadable } from '@haproxyctl/engine/config';
import { Flags } from '@oclif/core';
import { printable } from '../../output/escape.ts';
import { print, printJson, write } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { configArgs, configFlags, sourcesOf } from '../../shell/config-flags.ts';
import { writeFileAtomically } from '../../support/atomic-write.ts';
import { STANDARD_INPUT } from '../../support/config-sources.ts';
import { InputError, UsageError } from '../../support/errors.ts';

export default class ConfigFmt extends BaseCommand {
  static override summary = 'Lay out configs in place, changing white space only.';
  static override description =
    'Prints the name of each file that it changes. Standard input goes to standard output. Encoding, line endings, ' +
    'comments and quoting stay as they are.';
  static override examples = [
    '<%= config.bin %> config fmt haproxy.cfg conf.d',
    '<%= config.bin %> config fmt --check haproxy.cfg',
  ];
  static override strict = false;
  static override args = configArgs;
  static override flags = {
    ...configFlags,
    check: Flags.boolean({ summary: 'Change nothing; name the files that would change, and exit with 1 if any.' }),
  };

  async run(): Promise<void> {
    const parsed = await this.parse(ConfigFmt);
    const { check, json } = parsed.flags;
    const sources = await sourcesOf(parsed);
    const results = sources.map(format);
    if (!check && sources.some(({ file }) => file === STANDARD_INPUT)) {
      if (json || sources.length > 1)
        throw new UsageError("Without --check, '-' goes with no other file and no --json.");
      await write(encodeSource(results[0].source));
      return;
    }
    for (const { source, changed } of results) {
      if (changed && !check) await writeFileAtomically(source.file, encodeSource(source));
      if (changed && !json) print(printable(source.file));
    }
    if (json) printJson(results.map(({ source, changed }) => ({ file: source.file, changed })));
    if (check && results.some(({ changed }) => changed)) process.exitCode = 1;
  }
}

function format(source: Source): { source: Source; changed: boolean } {
  const unreadable = whyUnreadable(source.text);
  if (unreadable) throw new InputError(`${source.file} ${unreadable}`);
  const text = formatSource(source.text);
  return { source: { ...source, text }, changed: text !== source.text };
}
