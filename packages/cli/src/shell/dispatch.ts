import { UsageError } from '../support/errors.ts';
import { splitArguments } from './arguments.ts';
import { commandEntry, commandNames, nameLength, VALUE_FLAGS } from './manifest.ts';

/** A command with its arguments, or the words to show help for. */
export type Route = { id: string; argv: string[] } | { help: string[] };

function isTopic(word: string): boolean {
  return commandNames([word]).length > 0;
}

async function unknownCommand(words: string[], verbs: string[]): Promise<UsageError> {
  const topic = isTopic(words[0]) ? words.slice(0, 1) : [];
  const word = words[topic.length];
  const names = commandNames(topic);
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

/** For a runtime command with options of its own, such as `show events buf0 -w`: only our flags stay flags. */
function withOptionsAsWords(argv: string[]): string[] {
  const { flags, words } = splitArguments(argv, commandEntry('send').flags, (argument) => /^-[^-s]/.test(argument));
  return [...flags.flat().filter((word) => word !== undefined), '--', ...words];
}

/** Finds the command among the arguments. Unlike oclif's own search, it lets flags come before the command's name. */
export async function route(argv: string[]): Promise<Route> {
  const split = splitArguments(argv, VALUE_FLAGS);
  const asksByWord = split.words[0] === 'help';
  const wantsHelp = asksByWord || split.flags.some(([flag]) => flag === '--help' || flag === '-h');
  const words = split.words.slice(asksByWord ? 1 : 0);
  if (words.length === 0) return wantsHelp ? { help: [] } : { id: 'prompt', argv };

  const length = nameLength(words);
  if (length) {
    const name = words.slice(0, length);
    const rest = argv.filter((_, index) => !split.positions.slice(0, length).includes(index));
    return wantsHelp ? { help: name } : { id: name.join(':'), argv: rest };
  }
  if (wantsHelp && isTopic(words[0])) return { help: [words[0]] };

  const { VERBS, findCommand } = await import('../runtime/catalog/index.ts');
  if (!VERBS.includes(words[0]) && !words[0].startsWith('@')) throw await unknownCommand(words, VERBS);
  if (wantsHelp) return { help: words };
  const hasOptions = /[[|]-[a-z]/i.test(findCommand(words.slice(words[0].startsWith('@') ? 1 : 0))?.args ?? '');
  return { id: 'send', argv: hasOptions ? withOptionsAsWords(argv) : argv };
}
