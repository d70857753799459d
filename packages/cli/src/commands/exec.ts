import { Args } from '@oclif/core';
import { parseRequest } from '../runtime/command.ts';
import { payloadOpening } from '../runtime/words.ts';
import { requestFlags } from '../shell/flags.ts';
import { presentationFor } from '../shell/reporter.ts';
import { runRequest } from '../shell/run-request.ts';
import { runScript } from '../shell/run-script.ts';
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
    const text = argv.join(' ').replace(/[\r\n]+$/, '');
    const fleet = await this.fleet(flags);
    if (text.includes('\n')) {
      process.exitCode = await runScript(fleet, presentationFor(flags), text.split(/\r?\n/));
      return;
    }
    const opening = payloadOpening(text);
    const payload = flags.payload ?? (opening && '-');
    process.exitCode = await runRequest(fleet, parseRequest(opening?.command ?? text), { ...flags, payload });
  }
}
