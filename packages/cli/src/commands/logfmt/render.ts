import { toText } from '@haproxyctl/engine/config';
import { renderExample } from '@haproxyctl/logfmt';
import { Flags } from '@oclif/core';
import { parseValues } from '../../formats/fields.ts';
import { formatArgument, modeFlag, releaseFor, targetFlag } from '../../formats/flags.ts';
import { withFormat } from '../../formats/input.ts';
import { printable } from '../../output/escape.ts';
import { print, printJson } from '../../output/print.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class LogfmtRender extends BaseCommand {
  static override summary = 'Show the line that a log format writes for an example request.';
  static override description = 'Expressions are not evaluated: each shows an example of its type.';
  static override examples = [
    "<%= config.bin %> logfmt render '%ci:%cp [%tr] %ST %{+Q}r'",
    "<%= config.bin %> logfmt render '%b/%s %ST %tsc' --set status=503 --set server= --set termination_state=SC--",
  ];
  static override args = { format: formatArgument };
  static override flags = {
    target: targetFlag,
    mode: modeFlag,
    set: Flags.string({ multiple: true, helpValue: 'NAME=VALUE', summary: 'Change a value of the example request.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(LogfmtRender);
    const values = parseValues(flags.set ?? []);
    const line = withFormat(
      args.format,
      { release: await releaseFor(flags.target), mode: flags.mode },
      (format, { use }) =>
        toText(renderExample(format, { values, use: use === 'unique-id-format' ? 'unique-id' : 'log' })),
    );
    if (flags.json) printJson({ line });
    else print(printable(line));
  }
}
