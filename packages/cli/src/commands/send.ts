import { parseRequest } from '../runtime/command.ts';
import { requestFlags } from '../shell/flags.ts';
import { runRequest } from '../shell/run-request.ts';
import { SocketCommand } from '../shell/socket-command.ts';

/** `haproxyctl show …` and every other runtime verb come here, with the verb as the first word. */
export default class Send extends SocketCommand {
  static override hidden = true;
  static override strict = false;
  static override flags = requestFlags;

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Send);
    const commands = parseRequest(argv as string[]);
    process.exitCode = await runRequest(await this.fleet(flags), commands, flags);
  }
}
