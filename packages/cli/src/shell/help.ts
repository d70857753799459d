import { type Command, CommandHelp, Config, Help, settings } from '@oclif/core';
import { print } from '../output/print.ts';
import { VERBS } from '../runtime/catalog/index.ts';
import { packageFile } from '../support/package-file.ts';
import { runtimeHelp } from './runtime-help.ts';

/** Lends out the part of a command's help that lists its flags. */
class FlagsHelp extends CommandHelp {
  protected override sections(): ReturnType<CommandHelp['sections']> {
    return super.sections().filter(({ header }) => header === 'FLAGS');
  }
}

/** oclif's help, which knows the command classes, with the runtime commands added. */
export class HaproxyctlHelp extends Help {
  /** `words` name a command, a topic or a runtime command, or nothing for the overview. */
  static async show(words: string[]): Promise<void> {
    // Commands are always compiled, so oclif need not look for TypeScript.
    settings.enableAutoTranspile = false;
    const config = await Config.load({ root: packageFile('.'), userPlugins: false });
    const help = new HaproxyctlHelp(config, { stripAnsi: Boolean(process.env.NO_COLOR) });
    const id = words.join(':');
    if (words.length === 0 || config.findTopic(id) || config.findCommand(id)) return help.showHelp(words);
    print([...runtimeHelp(words), '', help.#runtimeFlags()]);
  }

  override formatRoot(): string {
    const usage = [
      ['$ haproxyctl [-s SOCKET]', 'Open the prompt, or run the script on standard input.'],
      ['$ haproxyctl show table web', 'Send one runtime command.'],
      ['$ haproxyctl COMMAND --help', 'Describe a command, or a runtime command.'],
    ] satisfies [string, string][];
    const verbs = this.wrap(
      VERBS.filter((verb) => !['help', 'prompt', 'quit', 'reload'].includes(verb))
        .sort()
        .join(', '),
      4,
    );
    return [
      `${this.config.pjson.description}.`,
      this.section('USAGE', usage),
      this.section('RUNTIME VERBS', verbs),
    ].join('\n\n');
  }

  #runtimeFlags(): string {
    return new FlagsHelp(this.config.findCommand('send') as Command.Loadable, this.config, this.opts).generate();
  }
}
