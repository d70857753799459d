import { Args } from '@oclif/core';
import { candidatesFor } from '../completion/candidates.ts';
import { print } from '../output/print.ts';
import { BaseCommand } from '../shell/base-command.ts';

/** The completion scripts call this with the command line up to the cursor. */
export default class Complete extends BaseCommand {
  static override hidden = true;
  static override args = { line: Args.string({ required: true }) };

  async run(): Promise<void> {
    const { args } = await this.parse(Complete);
    print(await candidatesFor(args.line));
  }
}
