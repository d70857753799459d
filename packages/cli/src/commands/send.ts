import { requestFlags } from '../shell/flags.ts';
import { runWords } from '../shell/run-request.ts';
import { SocketCommand } from '../shell/socket-command.ts';

/** `haproxyctl show …` and every other runtime verb come here, with the verb as the first word. */
export default class Send extends SocketCommand {
  static override hidden = true;
  static override strict = false;
  static override flags = requestFlags;

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Send);
    process.exitCode = await runWords(await this.fleet(flags), argv.map(String), flags);
  }
}
