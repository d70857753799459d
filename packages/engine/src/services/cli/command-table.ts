import { suggest } from '@haproxyctl/logfmt';
import type { Command } from './command.ts';

const USAGE_WIDTH = 40;
/** These close every list of commands. */
const ALWAYS_LISTED = ['help', 'prompt', 'quit'];
const LONGEST_NAME = 3;

/** Commands by name, and the lists that `help` makes of them. */
export class CommandIndex<Entry extends Pick<Command, 'name' | 'usage' | 'help'>> {
  readonly #byName = new Map<string, Entry>();

  get commands(): Entry[] {
    return [...this.#byName.values()].sort((one, other) => (one.name < other.name ? -1 : 1));
  }

  add(commands: readonly Entry[]): void {
    for (const command of commands) this.#byName.set(command.name, command);
  }

  /** The command with the longest name that `words` begin with. */
  find(words: readonly string[]): { command: Entry; args: string[] } | undefined {
    for (let length = Math.min(words.length, LONGEST_NAME + 1); length > 0; length--) {
      const name = words.slice(0, length);
      const command = name.some((word) => word.includes(' ')) ? undefined : this.#byName.get(name.join(' '));
      if (command) return { command, args: words.slice(length) };
    }
    return undefined;
  }

  help(words: readonly string[]): string {
    const matching = this.#startingWith(words.join(' '));
    if (matching.length === 0) return this.unknown(words);
    return this.#list('The following commands are valid at this level:', matching);
  }

  unknown(words: readonly string[]): string {
    if (words.length === 0) {
      return this.#list('Unknown command. Please enter one of the following commands only:', this.commands);
    }
    const names = [...this.#byName.keys()];
    const nearest = suggest(words.slice(0, 2).join(' '), names) ?? suggest(words[0], names);
    const similar = this.#startingWith(nearest ?? words[0]);
    const heading = 'Unknown command, but maybe one of the following ones is a better match:';
    return this.#list(heading, similar.length > 0 ? similar : this.commands);
  }

  #startingWith(prefix: string): Entry[] {
    return this.commands.filter(({ name }) => name.startsWith(prefix));
  }

  #list(heading: string, commands: readonly Entry[]): string {
    const closing = ALWAYS_LISTED.flatMap((name) => this.#byName.get(name) ?? []);
    const lines = [...commands.filter((command) => !closing.includes(command)), ...closing].map(
      ({ name, usage, help }) => `  ${`${name} ${usage}`.trimEnd().padEnd(USAGE_WIDTH)}: ${help}\n`,
    );
    return `${heading}\n${lines.join('')}`;
  }
}

/** All commands of one runtime. */
export class CommandTable extends CommandIndex<Command> {}
