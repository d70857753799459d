import type { Config } from '@oclif/core';
import { UsageError } from '../support/errors.ts';
import { type FlagShapes, splitArguments } from './arguments.ts';

/** A command with its arguments, or the words to show help for. */
export type Route = { id: string; argv: string[] } | { help: string[] };

/** The flags that may stand before a command's name: any that some command has. A flag with a value wins a clash. */
export function flagShapes(config: Config): FlagShapes {
  const flags = config.commands.flatMap((command) => Object.entries(command.flags));
  return Object.fromEntries(flags.filter(([, flag]) => flag.type === 'option'));
}

/** The words that can follow `topic`, or start a command line if it is empty. Runtime verbs are not among them. */
export function commandNames(config: Config, topic: string[]): string[] {
  const paths = config.commands.filter(({ hidden }) => !hidden).map(({ id }) => id.split(':'));
  const below = paths.filter((path) => topic.every((word, index) => path[index] === word));
  return [...new Set(below.flatMap((path) => path[topic.length] ?? []))].sort();
}

async function unknownCommand(config: Config, words: string[], verbs: string[]): Promise<UsageError> {
  const topic = config.findTopic(words[0]) ? words.slice(0, 1) : [];
  const word = words[topic.length];
  const names = commandNames(config, topic);
  if (word === undefined)
    return new UsageError(`'${topic[0]}' needs one of: ${names.join(', ')}`, {
      hint: `See 'haproxyctl ${topic[0]} --help'.`,
    });
  const { suggest } = await import('@haproxyctl/logfmt');
  const near = suggest(word, topic.length > 0 ? names : [...names, ...verbs]);
  const fallback = word.includes(' ')
    ? `To send a whole line, use: haproxyctl exec '${word}'`
    : `See 'haproxyctl ${[...topic, '--help'].join(' ')}'.`;
  return new UsageError(`unknown command '${[...topic, word].join(' ')}'`, {
    hint: near ? `Did you mean '${[...topic, near].join(' ')}'?` : fallback,
  });
}

/** How many of the words name a command class, or undefined if they name none. */
export function nameLength(config: Config, words: string[]): number | undefined {
  return [2, 1].find((count) => words.length >= count && config.findCommand(words.slice(0, count).join(':')));
}

/** Finds the command among the arguments. Unlike oclif's own search, it lets flags come before the command's name. */
export async function route(config: Config, argv: string[]): Promise<Route> {
  // The engine takes HAProxy's flags, which follow none of our rules.
  if (argv[0] === 'run' && argv[1] !== '--help') return { id: 'run', argv: argv.slice(1) };

  const split = splitArguments(argv, flagShapes(config));
  const asksByWord = split.words[0] === 'help';
  const wantsHelp = asksByWord || split.flags.some(([flag]) => flag === '--help' || flag === '-h');
  const words = split.words.slice(asksByWord ? 1 : 0);
  if (words.length === 0) return wantsHelp ? { help: [] } : { id: 'prompt', argv };

  const length = nameLength(config, words);
  if (length) {
    const name = words.slice(0, length);
    const rest = argv.filter((_, index) => !split.positions.slice(0, length).includes(index));
    return wantsHelp ? { help: name } : { id: name.join(':'), argv: rest };
  }
  if (wantsHelp && config.findTopic(words[0])) return { help: [words[0]] };

  const { VERBS } = await import('../runtime/catalog/index.ts');
  if (VERBS.includes(words[0]) || words[0].startsWith('@')) return wantsHelp ? { help: words } : { id: 'send', argv };
  throw await unknownCommand(config, words, VERBS);
}
