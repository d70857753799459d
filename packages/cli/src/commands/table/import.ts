import { Args } from '@oclif/core';
import { importTable, readExport } from '../../operations/table-transfer.ts';
import { note } from '../../output/print.ts';
import { quantity } from '../../output/units.ts';
import { onEach } from '../../runtime/fleet.ts';
import { reportOutcomes } from '../../shell/reporter.ts';
import { SocketCommand } from '../../shell/socket-command.ts';

export default class TableImport extends SocketCommand {
  static override summary = 'Set the entries of an export in a stick table.';
  static override description = 'Other entries stay. Expiry starts afresh, and conn_cur and server_key are left out.';
  static override examples = ['<%= config.bin %> table import web web.jsonl'];
  static override args = {
    table: Args.string({ description: "The table's name.", required: true }),
    file: Args.string({ description: "What 'table export' wrote. - is standard input.", default: '-' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TableImport);
    const fleet = await this.fleet(flags);
    const plan = await readExport(args.file);
    const outcomes = await onEach(fleet, async (client) => {
      await importTable(client, args.table, plan);
      return { table: args.table, imported: plan.entries.length, skipped: plan.skipped };
    });
    for (const line of plan.skipped)
      note(`${plan.name}, line ${line}: skipped, since no command can carry an empty key or a line break`);
    const status = reportOutcomes(outcomes, flags.json, ({ table, imported }) => [
      `imported ${quantity(imported, 'entry', 'entries')} into ${table}`,
    ]);
    process.exitCode = status || Number(plan.skipped.length > 0);
  }
}
