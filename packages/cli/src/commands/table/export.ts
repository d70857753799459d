import { Args } from '@oclif/core';
import { exportTable } from '../../operations/table-transfer.ts';
import { writeAll } from '../../output/print.ts';
import { SocketCommand } from '../../shell/socket-command.ts';
import { writeFileAtomically } from '../../support/atomic-write.ts';

export default class TableExport extends SocketCommand {
  static override summary = "Write a stick table's entries as JSON lines.";
  static override examples = ['<%= config.bin %> table export web web.jsonl'];
  static override args = {
    table: Args.string({ description: "The table's name.", required: true }),
    file: Args.string({ description: 'Replaced only once the export is whole. - is standard output.', default: '-' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TableExport);
    const lines = exportTable(await this.client(flags), args.table);
    await (args.file === '-' ? writeAll(lines) : writeFileAtomically(args.file, lines));
  }
}
