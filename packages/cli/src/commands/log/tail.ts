import type { LogRecord } from '@haproxyctl/logfmt';
import { Flags } from '@oclif/core';
import { inputsFrom, jobFrom, logArgs, logFlags } from '../../logs/flags.ts';
import { jsonLines } from '../../logs/records.ts';
import { tail } from '../../logs/tail.ts';
import { tailLine } from '../../logs/tail-view.ts';
import { paintFor } from '../../output/colour.ts';
import { write } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class LogTail extends BaseCommand {
  static override summary = 'Follow a log through rotation, in colour, with termination codes in words.';
  static override examples = [
    "<%= config.bin %> log tail /var/log/haproxy.log --where 'status>=500'",
    'journalctl -fu haproxy | <%= config.bin %> log tail',
  ];
  static override strict = false;
  static override args = logArgs;
  static override flags = {
    ...logFlags,
    lines: Flags.integer({
      char: 'n',
      summary: 'Start this many lines before the end: 10, or all with --since.',
      helpValue: 'N',
      min: 0,
    }),
    follow: Flags.boolean({ summary: 'Wait for more lines.', default: true, allowNo: true }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(LogTail);
    const paint = paintFor();
    const forPeople = (records: LogRecord[]): string =>
      records.map((record) => `${tailLine(record, paint)}\n`).join('');
    await tail(inputsFrom(argv), await jobFrom(flags), {
      lastLines: flags.lines ?? (flags.since ? Number.POSITIVE_INFINITY : 10),
      follow: flags.follow,
      show: (records) => write((flags.json ? jsonLines : forPeople)(records)),
    });
  }
}
