import { Flags } from '@oclif/core';
import { inputsFrom, jobFrom, logArgs, logFlags, strictFlag } from '../../logs/flags.ts';
import { remarkOn } from '../../logs/remarks.ts';
import { gather } from '../../logs/stats/gather.ts';
import { summarise } from '../../logs/stats/summary.ts';
import { paintFor } from '../../output/colour.ts';
import { print, printJson } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class LogStats extends BaseCommand {
  static override summary = 'Sum up logs: statuses, termination codes, timers, and the top servers, paths and clients.';
  static override examples = [
    '<%= config.bin %> log stats /var/log/haproxy.log',
    '<%= config.bin %> log stats --config haproxy.cfg haproxy.log* --where backend=api --top 20',
  ];
  static override strict = false;
  static override args = logArgs;
  static override flags = {
    ...logFlags,
    top: Flags.integer({ summary: 'The length of each top list.', helpValue: 'N', default: 10, min: 1 }),
    threads: Flags.integer({
      summary: 'Threads for a large file. By default one a core, up to 8.',
      helpValue: 'N',
      min: 1,
      max: 64,
    }),
    strict: strictFlag,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(LogStats);
    const job = await jobFrom(flags);
    const { totals, tally } = await gather(inputsFrom(argv), job, flags.threads);
    const summary = summarise(totals, tally, flags.top);
    if (flags.json) printJson(summary);
    else {
      // Measuring text for tables loads slowly, and JSON needs none of it.
      const { summaryLines } = await import('../../logs/stats/view.ts');
      print(summaryLines(summary, paintFor(), process.stdout.columns));
    }
    process.exitCode = remarkOn(tally, job, flags.strict);
  }
}
