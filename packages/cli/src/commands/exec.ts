import { Args } from '@oclif/core';
import { requestFlags } from '../shell/flags.ts';
import { runLine } from '../shell/run-request.ts';
import { SocketCommand } from '../shell/socket-command.ts';

export default class Exec extends SocketCommand {
  static override summary = 'Send a raw line to the stats socket, as typed.';
  static override description =
    "Nothing is escaped, and ';' separates commands. A line that ends in << takes its payload from standard input. Several lines run as a script.";
  static override examples = [
    "<%= config.bin %> exec 'experimental-mode on; set var proc.mode str(closed)'",
    "<%= config.bin %> exec 'set ssl cert site.pem <<' < site.pem",
  ];
  static override strict = false;
  static override args = {
    line: Args.string({ description: "A line in the stats socket's own syntax.", required: true }),
  };
  static override flags = requestFlags;

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Exec);
    process.exitCode = await runLine(await this.fleet(flags), argv.join(' '), flags);
  }
}
