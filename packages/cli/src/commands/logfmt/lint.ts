import { FORMAT_RULES } from '@haproxyctl/logfmt';
import { Flags } from '@oclif/core';
import { formatArgument, modeFlag, releaseFor, targetFlag } from '../../formats/flags.ts';
import { DIRECTIVES } from '../../formats/input.ts';
import { FORMAT_FILE, fixTyped, lintTyped } from '../../formats/lint.ts';
import { paintFor, plain } from '../../output/colour.ts';
import { exitStatusOf, formatReport, OUTPUT_FORMATS } from '../../output/diagnostics/index.ts';
import { print, write } from '../../output/print.ts';
import { loadSettings } from '../../settings/settings.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { UsageError } from '../../support/errors.ts';

export default class LogfmtLint extends BaseCommand {
  static override summary = 'Check one log format.';
  static override description =
    "Rules that need to know a proxy's captures, variables or listeners run only in 'haproxyctl lint FILE'.";
  static override examples = [
    "<%= config.bin %> logfmt lint '%ci:%cp %Ta' --mode tcp --target 2.8",
    "<%= config.bin %> logfmt lint --fix 'log-format %Ci:%Cp\\ %st'",
  ];
  static override args = { format: formatArgument };
  static override flags = {
    target: targetFlag,
    mode: modeFlag,
    directive: Flags.option({ options: DIRECTIVES, summary: 'Where a bare format stands. Default: log-format.' })(),
    fix: Flags.boolean({ summary: 'Print the format with the safe fixes. What remains goes to standard error.' }),
    output: Flags.option({ options: OUTPUT_FORMATS, summary: 'How to print the findings. Default: text.' })(),
    'max-warnings': Flags.integer({ min: 0, summary: 'Exit with 1 if there are more warnings than this.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(LogfmtLint);
    const output = flags.output ?? (flags.json ? 'json' : 'text');
    if (flags.fix && output !== 'text') throw new UsageError(`--fix prints a format, which has no ${output} form.`);
    const { lint } = await loadSettings();
    const options = {
      release: await releaseFor(flags.target),
      mode: flags.mode,
      use: flags.directive,
      rules: lint?.rules,
    };

    const typed = flags.fix ? fixTyped(args.format, options) : args.format;
    const findings = lintTyped(typed, options);
    const summaries = new Map(FORMAT_RULES.map(({ name, summary }) => [name, summary]));
    const stream = flags.fix ? process.stderr : process.stdout;
    const report = formatReport(
      { findings, sources: new Map([[FORMAT_FILE, typed]]), summaries },
      output,
      paintFor(stream) !== plain,
    );
    if (flags.fix) {
      print(typed);
      stream.write(report);
    } else await write(report);
    process.exitCode = exitStatusOf(findings, flags['max-warnings']);
  }
}
