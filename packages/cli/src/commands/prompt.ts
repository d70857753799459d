import { formatFlags, queryFlags } from '../shell/flags.ts';
import { presentationFor } from '../shell/reporter.ts';
import { runScript } from '../shell/run-script.ts';
import { SocketCommand } from '../shell/socket-command.ts';

/** `haproxyctl` with no command comes here. */
export default class Prompt extends SocketCommand {
  static override hidden = true;
  static override flags = { ...formatFlags, ...queryFlags };

  async run(): Promise<void> {
    const { flags } = await this.parse(Prompt);
    process.exitCode = await runScript(await this.fleet(flags), presentationFor(flags));
  }
}
