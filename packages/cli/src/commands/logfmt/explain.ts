import { toText } from '@haproxyctl/engine/config';
import { explainFormat } from '@haproxyctl/logfmt';
import { formatArgument, modeFlag, releaseFor, targetFlag } from '../../formats/flags.ts';
import { withFormat } from '../../formats/input.ts';
import { paintFor } from '../../output/colour.ts';
import { note, print, printJson } from '../../output/print.ts';
import { formatTable } from '../../output/table.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class LogfmtExplain extends BaseCommand {
  static override summary = 'Say what each item of a log format writes.';
  static override examples = [
    "<%= config.bin %> logfmt explain '%ci:%cp %TR/%Tw/%Tc/%Tr/%Ta %{+Q}r'",
    "<%= config.bin %> logfmt explain '${HAPROXY_HTTP_LOG_FMT}'",
  ];
  static override args = { format: formatArgument };
  static override flags = { target: targetFlag, mode: modeFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(LogfmtExplain);
    const items = withFormat(args.format, { release: await releaseFor(flags.target), mode: flags.mode }, explainFormat);
    const rows = items.map((item) =>
      Object.fromEntries(Object.entries(item).map(([key, text]) => [key, text && toText(text)])),
    );
    if (flags.json) printJson(rows);
    else if (rows.length === 0) note('This format is all literal text.');
    else print(formatTable(rows, { columns: ['item', 'field', 'example', 'description'], paint: paintFor() }));
  }
}
