import { RELEASES } from '@haproxyctl/logfmt';
import { Args, Flags } from '@oclif/core';
import { runLint } from '../lint/run.ts';
import { OUTPUT_FORMATS } from '../output/diagnostics/index.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { UsageError } from '../support/errors.ts';
import { optimiseOnlyHotCode } from '../support/optimiser.ts';

export default class Lint extends BaseCommand {
  static override summary = 'Find what HAProxy would refuse in a config, and what it would get wrong.';
  static override description =
    'An error is what the target release refuses to start with. A warning is about what starts, but probably does not ' +
    'do what was meant. No HAProxy, certificate, user, host or environment variable needs to exist.';
  static override examples = [
    '<%= config.bin %> lint haproxy.cfg --target 3.2',
    '<%= config.bin %> lint -f haproxy.cfg -f conf.d --max-warnings 0 --output github',
    '<%= config.bin %> lint old.cfg --diff',
  ];
  static override strict = false;
  static override args = {
    file: Args.string({ description: "Configs, each judged on its own. '-' is standard input." }),
  };
  static override flags = {
    file: Flags.string({ char: 'f', multiple: true, summary: 'A file or folder of one config, as for haproxy -f.' }),
    target: Flags.option({ options: RELEASES, summary: 'The HAProxy release to judge by. Default: the newest.' })(),
    fix: Flags.boolean({ summary: 'Apply the safe fixes, and upgrade old spellings, in place.' }),
    diff: Flags.boolean({ summary: 'Print what --fix would change, and change nothing.' }),
    output: Flags.option({ options: OUTPUT_FORMATS, summary: 'How to print the findings. Default: text.' })(),
    'max-warnings': Flags.integer({ min: 0, summary: 'Exit with 1 if there are more warnings than this.' }),
  };

  async run(): Promise<void> {
    const { flags, argv } = await this.parse(Lint);
    const configs = [...(flags.file ? [flags.file] : []), ...argv.map((path) => [String(path)])];
    const output = flags.output ?? (flags.json ? 'json' : 'text');
    const action = flags.diff ? 'diff' : flags.fix ? 'fix' : 'report';
    if (configs.length === 0) throw new UsageError('Name a config to lint.', { hint: 'haproxyctl lint haproxy.cfg' });
    if (action === 'diff' && output !== 'text')
      throw new UsageError(`--diff prints a patch, which has no ${output} form.`);
    if (action === 'fix' && configs.flat().includes('-')) {
      throw new UsageError('--fix cannot write to standard input.', { hint: 'Name a file, or use --diff.' });
    }
    optimiseOnlyHotCode();
    process.exitCode = await runLint({
      configs,
      target: flags.target,
      action,
      output,
      maxWarnings: flags['max-warnings'],
    });
  }
}
