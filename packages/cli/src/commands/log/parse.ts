import { Flags } from '@oclif/core';
import { inputsFrom, jobFrom, logArgs, logFlags, strictFlag } from '../../logs/flags.ts';
import { jsonLines, RecordStream } from '../../logs/records.ts';
import { remarkOn } from '../../logs/remarks.ts';
import { csvText } from '../../output/csv.ts';
import { write, writeAll } from '../../output/print.ts';
import { applyQuery, splitList } from '../../output/query.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { queryFlags } from '../../shell/flags.ts';

export default class LogParse extends BaseCommand {
  static override summary = 'Turn log lines into JSON lines or CSV.';
  static override description =
    'Fields have the same names whatever the format. Messages that are not about traffic become events.';
  static override examples = [
    "<%= config.bin %> log parse /var/log/haproxy.log --where 'status>=500' --since 1h",
    '<%= config.bin %> log parse --config haproxy.cfg haproxy.log.1.gz --csv --columns time,client_ip,uri',
  ];
  static override strict = false;
  static override args = logArgs;
  static override flags = {
    ...logFlags,
    columns: queryFlags.columns,
    limit: queryFlags.limit,
    output: Flags.string({
      summary: 'JSON lines, the default, or CSV.',
      options: ['json', 'csv'],
      helpGroup: 'output',
    }),
    csv: Flags.boolean({ summary: 'The same as --output csv.', exclusive: ['output', 'json'], helpGroup: 'output' }),
    strict: strictFlag,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(LogParse);
    const job = await jobFrom(flags);
    const stream = new RecordStream(job);
    const batches = applyQuery(stream.read(inputsFrom(argv)), { columns: flags.columns, limit: flags.limit });
    if (flags.csv || flags.output === 'csv') {
      await writeAll(csvText(batches, flags.columns ? splitList(flags.columns) : stream.columns()));
    } else for await (const records of batches) await write(jsonLines(records));
    process.exitCode = remarkOn(stream.tally, job, flags.strict);
  }
}
