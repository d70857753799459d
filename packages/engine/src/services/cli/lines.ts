export interface ParsedCommand {
  readonly words: string[];
  /** Where the next command starts. */
  readonly end: number;
  /** No `;` has promised another command. */
  readonly endsLine: boolean;
  /** It ends in `<<`, and the lines up to an empty one are its payload. */
  readonly expectsPayload: boolean;
}

/**
 * Reads the command at `start`, which ends at a line break or at a `;`. A backslash makes the next character part of
 * the word. Undefined if its end has not arrived.
 */
export function parseCommand(input: string, start = 0): ParsedCommand | undefined {
  const words: string[] = [];
  let word: string | undefined;
  for (let at = start; at < input.length; at++) {
    const character = input[at];
    const endsLine = character === '\n' || (character === '\r' && input[at + 1] === '\n');
    if (endsLine || character === ';') {
      const expectsPayload = endsLine && input.startsWith('<<', at - 2);
      if (expectsPayload) word = word?.slice(0, -2) || undefined;
      if (word !== undefined) words.push(word);
      return { words, end: at + (character === '\r' ? 2 : 1), endsLine, expectsPayload };
    }
    if (character === ' ' || character === '\t') {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (character !== '\\') {
      word = (word ?? '') + character;
    } else if (input[at + 1] !== '\n') {
      word = (word ?? '') + (input[++at] ?? '');
    }
  }
  return undefined;
}

/** Reads one line of a payload, if it ends within `limit` bytes. */
export function readLine(input: string, limit: number): { text: string; end: number } | undefined {
  const end = input.indexOf('\n') + 1;
  return end > 0 && end < limit
    ? { text: input.slice(0, input[end - 2] === '\r' ? end - 2 : end - 1), end }
    : undefined;
}
