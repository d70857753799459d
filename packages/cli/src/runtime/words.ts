import { UsageError } from '../support/errors.ts';

/** A word as it must be sent for HAProxy to read it back unchanged. */
export function escapeWord(word: string): string {
  if (word === '') throw new UsageError('an empty word cannot be sent: the stats socket has no way to write one');
  if (/[\r\n\0]/.test(word)) {
    throw new UsageError(`${JSON.stringify(word)} cannot be sent: a line break or a zero byte would end the command`);
  }
  // `<<` near the end of a line would open a payload.
  return word.replace(/[\\; \t]|(?<=<)</g, '\\$&');
}

export function joinWords(words: readonly string[]): string {
  return words.map(escapeWord).join(' ');
}

/** The words of one command, with their escapes resolved. */
export function splitWords(command: string): string[] {
  return (command.match(/(?:\\.|[^ \t])+/gs) ?? []).map((word) => word.replace(/\\(.?)/gs, '$1'));
}

/** The commands that a line joins with `;`, each still as it was typed. */
export function splitCommands(line: string): string[] {
  const commands = line.match(/(?:\\.|[^;])+/gs) ?? [];
  return commands.map((command) => command.match(/(?:\\.|[^ \t])+/gs)?.join(' ') ?? '').filter(Boolean);
}

/**
 * A line without the `<<` that announces a payload, and the line that will end the payload: an empty one, or the tag
 * of `<<TAG`. Undefined if the line announces none.
 */
export function payloadOpening(line: string): { command: string; terminator: string } | undefined {
  const match = /(?<!\\)(?:<<|(?<=\s)<<(\w{1,64}))[ \t]*$/.exec(line);
  return match ? { command: line.slice(0, match.index), terminator: match[1] ?? '' } : undefined;
}
