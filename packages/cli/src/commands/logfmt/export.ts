import { toText } from '@haproxyctl/engine/config';
import { EXPORT_TARGETS, exportFormat, NEWEST_RELEASE } from '@haproxyctl/logfmt';
import { Flags } from '@oclif/core';
import { formatArgument } from '../../formats/flags.ts';
import { withFormat } from '../../formats/input.ts';
import { printableLines } from '../../output/escape.ts';
import { print, printJson } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class LogfmtExport extends BaseCommand {
  static override summary = 'Turn a log format into a parser or a schema for a log pipeline.';
  static override description = "Fields have the names that 'log parse' gives them.";
  static override examples = [
    "<%= config.bin %> logfmt export '%ci:%cp [%tr] %ST %{+Q}r' --to grok",
    "<%= config.bin %> logfmt export '${HAPROXY_HTTP_LOG_FMT}' --to vrl --syslog",
  ];
  static override args = { format: formatArgument };
  static override flags = {
    to: Flags.option({ options: EXPORT_TARGETS, summary: 'What to write.' })({ required: true }),
    syslog: Flags.boolean({ summary: 'Expect a syslog header before the message, as in a log file.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(LogfmtExport);
    const { to, syslog } = flags;
    const text = withFormat(args.format, { release: NEWEST_RELEASE, mode: 'http' }, ({ source }) =>
      exportFormat(toText(source), to, { syslog }),
    );
    if (flags.json && to !== 'json-schema') printJson({ [to]: text });
    else print(printableLines(text));
  }
}
