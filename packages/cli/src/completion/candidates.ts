import { printable } from '../output/escape.ts';
import { namesFor } from '../prompt/language/names.ts';
import { outlookAfter, TOOLS } from '../prompt/language/vocabulary.ts';
import { COMMANDS, VERBS } from '../runtime/catalog/index.ts';
import { findTargets } from '../runtime/targets.ts';
import { loadSettings } from '../settings/settings.ts';
import { type SplitArguments, splitArguments } from '../shell/arguments.ts';
import { type CommandEntry, commandEntry, commandNames, nameLength, VALUE_FLAGS } from '../shell/manifest.ts';

/** A Tab that HAProxy does not answer soon is better left unanswered. */
const LOOKUP_TIMEOUT = 1000;

/** The words of a line as a shell would split them, less the program. The last is the one being typed. */
function shellWords(line: string): string[] {
  const words = line.match(/(?:\\.|'[^']*'?|"[^"]*"?|\S)+|(?<=\s)$/g) ?? [];
  const unquote = (word: string): string =>
    word.replace(/\\(.)|'([^']*)'?|"([^"]*)"?/g, (_, escaped, single, double) => escaped ?? single ?? double);
  return words.slice(1).map(unquote);
}

function commandFor(words: string[]): CommandEntry {
  const length = nameLength(words);
  return commandEntry(length ? words.slice(0, length).join(':') : words.length > 0 ? 'send' : 'prompt');
}

async function flagValues(flag: string, command: CommandEntry): Promise<string[]> {
  if (flag === '-s' || flag === '--socket') return Object.keys((await loadSettings()).groups ?? {});
  const shape = command.flags[flag.slice(2)];
  return shape?.type === 'option' ? [...(shape.options ?? [])] : [];
}

/** Keywords and live names, found the way the prompt finds them. */
async function runtimeWords({ words, flags }: SplitArguments, prefix: string): Promise<string[]> {
  const { keywords, slots, filled } = outlookAfter(words, [...COMMANDS, ...TOOLS]);
  // The shell knows files better.
  const wanted = slots.filter((slot) => slot !== 'path');
  const socket = flags.flatMap(([flag, value]) => (['-s', '--socket'].includes(flag) && value ? value : []));
  const [client] = wanted.length > 0 ? await findTargets({ socket, readOnly: true }).catch(() => []) : [];
  const lookup = { client, options: { timeout: LOOKUP_TIMEOUT }, filled, prefix, folder: '.' };
  const names = client ? await Promise.all(wanted.map((slot) => namesFor(slot, lookup))) : [];
  client?.close();
  return [...keywords, ...names.flat()].map(({ text }) => text);
}

async function everyCandidate(before: string[], typing: string): Promise<string[]> {
  const split = splitArguments(before, VALUE_FLAGS);
  const { words } = split;
  const command = commandFor(words);
  const awaitsValue = splitArguments([...before, 'value'], VALUE_FLAGS).words.length === words.length;
  if (awaitsValue) return flagValues(before.at(-1) as string, command);
  if (typing.startsWith('-')) return [...Object.keys(command.flags), 'help'].map((name) => `--${name}`);
  if (words.length === 0) return [...commandNames([]), ...VERBS.filter((verb) => verb !== 'prompt' && verb !== 'quit')];
  const choices = Object.values(command.args)[words.length - (nameLength(words) ?? 0)]?.options ?? [];
  return [...commandNames(words), ...choices, ...(await runtimeWords(split, typing))];
}

/** What the last word of a shell's command line could become. */
export async function candidatesFor(line: string): Promise<string[]> {
  const words = shellWords(line);
  const typing = words.pop() ?? '';
  const all = await everyCandidate(words, typing);
  return [...new Set(all)].filter((word) => word.startsWith(typing) && printable(word) === word).sort();
}
