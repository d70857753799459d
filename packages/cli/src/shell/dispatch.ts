import type { Config } from '@oclif/core';
import { UsageError } from '../support/errors.ts';
import { type FlagShapes, splitArguments } from './arguments.ts';

/** A command with its arguments, or the words to hand to oclif's help. */
export type Route = { id: string; argv: string[] } | { help: string[] };

/** The flags that may stand before a command's name: any that some command has. A flag with a value wins a clash. */
function flagShapes(config: Config): FlagShapes {
  const flags = config.commands.flatMap((command) => Object.entries(command.flags));
  return Object.fromEntries(flags.filter(([, flag]) => flag.type === 'option'));
}

/** Finds the command among the arguments. Unlike oclif's own search, it lets flags come before the command's name. */
export async function route(config: Config, argv: string[]): Promise<Route> {
  // The engine takes HAProxy's flags, which follow none of our rules.
  if (argv[0] === 'run' && argv[1] !== '--help') return { id: 'run', argv: argv.slice(1) };

  const { flags, words, positions } = splitArguments(argv, flagShapes(config));
  const wantsHelp = flags.some(([flag]) => flag === '--help' || flag === '-h');
  const length = [2, 1].find((count) => words.length >= count && config.findCommand(words.slice(0, count).join(':')));
  if (length) {
    const name = words.slice(0, length);
    const rest = argv.filter((_, index) => !positions.slice(0, length).includes(index));
    return wantsHelp ? { help: name } : { id: name.join(':'), argv: rest };
  }
  if (words.length === 0) return { help: [] };
  const isTopic = config.findTopic(words[0]) !== undefined;
  if (isTopic && wantsHelp) return { help: [words[0]] };
  throw new UsageError(`there is no command '${words.slice(0, isTopic ? 2 : 1).join(' ')}'`, {
    hint: `See 'haproxyctl ${isTopic ? `${words[0]} ` : ''}--help'.`,
  });
}
