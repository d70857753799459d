import { Flags } from '@oclif/core';
import { promptOnStage, scriptOnStage } from '../demo/index.ts';
import { RuntimeClient } from '../runtime/client.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { formatFlags, queryFlags } from '../shell/flags.ts';
import { presentationFor } from '../shell/reporter.ts';

export default class Demo extends BaseCommand {
  static override summary = 'Try the prompt on a built-in proxy with live traffic.';
  static override description =
    'Starts the engine on free loopback ports, with a host map, a rate-limit table and two origins, and removes it all on exit. With piped input, it runs the lines and exits.';
  static override examples = ['<%= config.bin %> demo', "printf 'show sess\\nshow table\\n' | <%= config.bin %> demo"];
  static override flags = {
    ...formatFlags,
    ...queryFlags,
    'read-only': Flags.boolean({ summary: 'Refuse every command that would change the proxy.' }),
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Demo);
    const { withStage } = await import('../demo/stage.ts');
    await withStage(async (stage) => {
      const client = new RuntimeClient(stage.socket, { readOnly: flags['read-only'] });
      try {
        if (process.stdin.isTTY && process.stdout.isTTY) await promptOnStage(stage, client, presentationFor(flags));
        else process.exitCode = await scriptOnStage(stage, client, presentationFor(flags));
      } finally {
        client.close();
      }
    });
  }
}
