import { Args } from '@oclif/core';
import { COMPLETION_SCRIPTS } from '../completion/scripts.ts';
import { print, printJson } from '../output/print.ts';
import { BaseCommand } from '../shell/base-command.ts';

export default class Completion extends BaseCommand {
  static override summary = 'Print the script that completes commands, flags and live names in a shell.';
  static override examples = ['source <(<%= config.bin %> completion bash)'];
  static override args = { shell: Args.string({ options: Object.keys(COMPLETION_SCRIPTS), required: true }) };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Completion);
    const script = COMPLETION_SCRIPTS[args.shell];
    if (flags.json) printJson({ shell: args.shell, script });
    else print(script);
  }
}
