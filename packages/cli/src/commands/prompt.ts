import { runPipedScript } from '../prompt/script.ts';
import { formatFlags, queryFlags } from '../shell/flags.ts';
import { presentationFor } from '../shell/reporter.ts';
import { SocketCommand } from '../shell/socket-command.ts';
import { loadScreen } from '../support/load-screen.ts';

/** `haproxyctl` with no command comes here. */
export default class Prompt extends SocketCommand {
  static override hidden = true;
  static override flags = { ...formatFlags, ...queryFlags };

  async run(): Promise<void> {
    const { flags } = await this.parse(Prompt);
    const fleet = await this.fleet(flags);
    if (process.stdin.isTTY && process.stdout.isTTY) {
      const { runPrompt } = await loadScreen(() => import('../prompt/index.ts'));
      await runPrompt(fleet, presentationFor(flags));
    } else process.exitCode = await runPipedScript(fleet, presentationFor(flags));
  }
}
