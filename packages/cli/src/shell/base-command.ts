import { Command, Config, Flags, type Interfaces, Parser } from '@oclif/core';
import { UsageError } from '../support/errors.ts';
import { packageFile } from '../support/package-file.ts';
import { type FlagShapes, splitArguments, takesValue } from './arguments.ts';

export type CommandClass = (new (argv: string[], config: Config) => BaseCommand) & Pick<typeof BaseCommand, 'start'>;
type Values = Record<string, unknown>;

/** No argument can hold this byte, so it can hide a value's leading dash from oclif, which would see a flag. */
const SHIELD = '\0';

function unshield(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unshield);
  return typeof value === 'string' && value.startsWith(SHIELD) ? value.slice(1) : value;
}

/**
 * The base of every command. A command prints its own results, throws the errors of support/errors.ts, and sets
 * `process.exitCode = 1` where the answer is no without being an error.
 */
export abstract class BaseCommand extends Command {
  static override baseFlags = { json: Flags.boolean({ summary: 'Print the result as JSON.' }) };

  /**
   * Runs a command on a config that is not loaded. Loading is for plugins, hooks and help, and would take a third of
   * the time that a one-shot command may add to Node's own start.
   */
  static async start(Class: CommandClass, id: string, argv: string[]): Promise<void> {
    const command = new Class(argv, new Config({ root: packageFile('.') }));
    command.id = id;
    try {
      await command.run();
    } catch (error) {
      await command.catch(error as Error);
    } finally {
      await command.finally(undefined);
    }
  }

  /**
   * oclif's parser, with four habits of its mended: a repeatable flag swallows the words after it, `--sort -scur` is
   * read as `-s`, equal words are moved together, and a missing argument is taken from standard input.
   */
  protected override async parse<F extends Values, B extends Values, A extends Values>(
    command?: Interfaces.Input<F, B, A>,
  ): Promise<Interfaces.ParserOutput<F, B, A>> {
    const input = command ?? (this.ctor as unknown as Interfaces.Input<F, B, A>);
    for (const argument of Object.values(input.args ?? {})) Object.assign(argument as object, { ignoreStdin: true });
    const shapes = { ...input.baseFlags, ...input.flags } as FlagShapes;
    const { flags, words } = splitArguments(this.argv, shapes);
    const [lastFlag, lastValue] = flags.at(-1) ?? [];
    if (lastFlag && lastValue === undefined && takesValue(lastFlag, shapes)) {
      throw this.#usageError(`Flag ${lastFlag} expects a value`);
    }
    const shielded = flags.flatMap(([flag, value]) =>
      value === undefined ? [flag] : [flag, /^-\D/.test(value) ? SHIELD + value : value],
    );
    const rules = { args: input.args, flags: shapes, strict: input.strict } as Interfaces.Input<F, B, A>;
    const parsed = await Parser.parse<F, B, A>([...shielded, '--', ...words], rules).catch((error: Error) => {
      throw this.#usageError(error.message);
    });
    const values = Object.entries(parsed.flags).map(([name, value]) => [name, unshield(value)]);
    return { ...parsed, flags: Object.fromEntries(values), argv: words };
  }

  #usageError(message: string): UsageError {
    const cause = message
      .replaceAll(SHIELD, '')
      .replace(/\s*See more help with --help/, '')
      .replace(/\n\t/, ' ');
    const name = this.ctor.hidden ? '' : `${this.id?.replaceAll(':', ' ')} `;
    return new UsageError(cause, { hint: `See 'haproxyctl ${name}--help'.` });
  }

  /** Failures are reported in one place, by `main`. */
  protected override async catch(error: Error): Promise<void> {
    throw error;
  }
}
