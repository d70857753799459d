import { Args } from '@oclif/core';
import { print } from '../output/print.ts';
import { BaseCommand } from '../shell/base-command.ts';

/** The completion scripts call this with the command line up to the cursor. */
export default class Complete extends BaseCommand {
  static override hidden = true;
  static override args = { line: Args.string({ required: true }) };

  async run(): Promise<void> {
    const { args } = await this.parse(Complete);
    // It reads the manifest, which does not exist yet when the build loads this class to write it.
    const { candidatesFor } = await import('../completion/candidates.ts');
    print(await candidatesFor(args.line));
  }
}
