import { findTargets } from '../runtime/targets.ts';
import { parseDuration } from '../support/duration.ts';
import { splitArguments } from './arguments.ts';
import { type CommandEntry, commandEntry } from './manifest.ts';
import { type RequestFlags, runLine, runWords } from './run-request.ts';
import type { TargetFlags } from './socket-command.ts';

type Flags = RequestFlags & TargetFlags;

function readValue(name: string, text: string): string | number | undefined {
  if (name === 'timeout' || name === 'watch') return parseDuration(text, `--${name}`);
  if (name === 'limit') return /^\d+$/.test(text) ? Number(text) : undefined;
  return text;
}

/** Undefined if anything is amiss. */
function readFlags(given: [string, string?][], shapes: CommandEntry['flags']): Flags | undefined {
  const flags: Record<string, unknown> = {};
  for (const [flag, text] of given) {
    const shape = Object.values(shapes).find(({ name, char }) => flag === `--${name}` || (char && flag === `-${char}`));
    if (!shape) return undefined;
    const value = shape.type === 'boolean' ? true : text && readValue(shape.name, text);
    const repeats = shape.type === 'option' && shape.multiple;
    if (value === undefined || (shape.name in flags && !repeats)) return undefined;
    flags[shape.name] = repeats ? [flags[shape.name] ?? [], value].flat() : value;
  }
  const clash = Object.keys(flags).some((name) => shapes[name].exclusive?.some((other) => other in flags));
  return clash ? undefined : flags;
}

/**
 * Runs a runtime verb or `exec` without oclif, whose loading would double the time of a one-shot command. Gives the
 * exit status, or undefined if the arguments are not plainly right: oclif then says what is wrong with them.
 */
export async function runDirectly(id: 'send' | 'exec', argv: string[]): Promise<number | undefined> {
  const shapes = commandEntry(id).flags;
  const { flags: given, words } = splitArguments(argv, shapes);
  const flags = readFlags(given, shapes);
  if (!flags || words.length === 0) return undefined;
  const { socket, worker, timeout, 'read-only': readOnly } = flags;
  const fleet = await findTargets({ socket, worker, timeout, readOnly });
  try {
    return await (id === 'exec' ? runLine(fleet, words.join(' '), flags) : runWords(fleet, words, flags));
  } finally {
    for (const client of fleet) client.close();
  }
}
