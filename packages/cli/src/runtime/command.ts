import { UsageError } from '../support/errors.ts';
import { findCommand } from './catalog/index.ts';
import type { CommandSpec } from './catalog/spec.ts';
import type { View } from './replies/view.ts';
import { joinWords, payloadOpening, splitCommands, splitWords } from './words.ts';

/** A line as HAProxy reads it, with its `\` escapes and `;` between commands, or the plain words of one command. */
export type Request = string | readonly string[];

/** One command, with what the catalog knows of it. */
export interface Command {
  /** Ready to send, without the route. */
  line: string;
  words: string[];
  /** The master's prefix that it came with: `@1`, `@!1234` or `@master`. */
  route?: string;
  /** Undefined for a command that is not in the catalog. It is sent all the same. */
  spec?: CommandSpec;
  /** The words after the name. */
  args: string[];
  effect: CommandSpec['effect'];
  view?: View;
}

/** Sends one command, and yields its reply. */
export type Run = (command: Command) => AsyncGenerator<string>;

function parseCommand(text: string): Command {
  const route = /^@\S*/.exec(text)?.[0];
  const line = text.slice(route?.length).trimStart();
  const words = splitWords(line);
  const spec = findCommand(words);
  const args = words.slice(spec?.name.split(' ').length);
  // What is unknown counts as a write, unless its verb says otherwise.
  const effect =
    spec?.effect ?? (words.length === 0 ? 'session' : ['show', 'get'].includes(words[0]) ? 'read' : 'write');
  return { line, words, route, spec, args, effect, view: spec?.view?.(args) };
}

export function parseRequest(request: Request): Command[] {
  if (typeof request !== 'string') return request.length > 0 ? [parseCommand(joinWords(request))] : [];
  if (/[\r\n\0]/.test(request)) throw new UsageError('a command cannot hold a line break or a zero byte');
  return splitCommands(request).map((text) => {
    if (payloadOpening(text)) throw new UsageError(`'${text}' announces a payload, and none follows`);
    if (/(?<!\\)(?:\\\\)*\\$/.test(text)) throw new UsageError(`'${text}' ends in a backslash that escapes nothing`);
    return parseCommand(text);
  });
}

/** What a destructive command would do, such as `delete every entry of table web`. Undefined for any other. */
export function consequenceOf({ spec, args }: Command): string | undefined {
  return spec?.consequence?.(args)?.trim();
}

export function isReload({ spec }: Command): boolean {
  return spec?.name === 'reload' || spec?.name === 'hard-reload';
}

/** A command's name, for messages. Its arguments may be secret. */
export function nameOf({ spec, words }: Command): string {
  return spec?.name ?? words.slice(0, 2).join(' ');
}

/** The reply goes on until the client hangs up. */
export function follows({ spec, args }: Command): boolean {
  return spec?.name === 'show events' && args.some((word) => /^-\w*w/.test(word));
}
