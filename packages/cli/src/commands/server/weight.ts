import { Args } from '@oclif/core';
import { ServerCommand, serverArgs } from '../../shell/server-command.ts';
import { UsageError } from '../../support/errors.ts';

export default class ServerWeight extends ServerCommand {
  static override summary = "Set servers' weight.";
  static override examples = ["<%= config.bin %> server weight 'app/*' 50%"];
  static override args = {
    ...serverArgs,
    weight: Args.string({ description: 'From 0 to 256, or a percentage of the configured weight.', required: true }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(ServerWeight);
    const weight = String(argv.at(-1));
    if (!/^\d+%?$/.test(weight))
      throw new UsageError(`'${weight}' is not a weight: give a number, or a percentage such as 50%`);
    await this.change(argv.slice(0, -1), ['weight', weight], flags);
  }
}
