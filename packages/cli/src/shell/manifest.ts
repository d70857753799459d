import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Command } from '@oclif/core';
import { packageFile } from '../support/package-file.ts';

export type CommandEntry = Pick<Command.Cached, 'id' | 'hidden' | 'flags' | 'args' | 'relativePath'>;

/** Every command class with its flags, as the build recorded them. Reading this costs far less than loading oclif. */
const { commands, version }: { commands: Record<string, CommandEntry>; version: string } = JSON.parse(
  readFileSync(packageFile('oclif.manifest.json'), 'utf8'),
);

export const VERSION: string = version;

/** The flags that may stand before a command's name and take a value: any that some command has. */
export const VALUE_FLAGS: CommandEntry['flags'] = Object.fromEntries(
  Object.values(commands).flatMap(({ flags }) => Object.entries(flags).filter(([, { type }]) => type === 'option')),
);

export function commandEntry(id: string): CommandEntry {
  return commands[id];
}

export function commandModule(id: string): string {
  return pathToFileURL(packageFile(commands[id].relativePath?.join('/') ?? '')).href;
}

/** How many of the words name a command class, or undefined if they name none. */
export function nameLength(words: string[]): number | undefined {
  return [2, 1].find((count) => words.length >= count && Object.hasOwn(commands, words.slice(0, count).join(':')));
}

/** The words that can follow `topic`, or start a command line if it is empty. Runtime verbs are not among them. */
export function commandNames(topic: string[]): string[] {
  const paths = Object.values(commands)
    .filter(({ hidden }) => !hidden)
    .map(({ id }) => id.split(':'));
  const below = paths.filter((path) => topic.every((word, index) => path[index] === word));
  return [...new Set(below.flatMap((path) => path[topic.length] ?? []))].sort();
}
