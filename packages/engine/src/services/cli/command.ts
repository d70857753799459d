import type { Runtime } from '../../state/runtime.ts';
import type { Stream } from '../../stream/stream.ts';

export const LEVELS = ['user', 'operator', 'admin'] as const;
export type Level = (typeof LEVELS)[number];
export type SeverityOutput = 'none' | 'number' | 'string';

/** Syslog's numbers. */
export enum Severity {
  Error = 3,
  Warning = 4,
  Notice = 5,
  Info = 6,
}

/** A short answer that `set severity-output` marks. Its text ends in a line break, as all answers do. */
export class Message {
  constructor(
    readonly text: string,
    readonly severity = Severity.Info,
  ) {}
}

/** Thrown by a command that refuses. The text is HAProxy's own, without its final line break. */
export class Refusal extends Error {}

/** Latin-1 text. A generator streams at the client's pace, and may yield '' to let traffic run. */
// biome-ignore lint/suspicious/noConfusingVoidType: a command with nothing to say simply ends
export type Answer = undefined | void | string | Message | Iterable<string> | AsyncIterable<string>;

/** What one connection to the stats socket has set for itself. */
export interface CliState {
  level: Level;
  severityOutput: SeverityOutput;
  interactive: boolean;
  expert: boolean;
  experimental: boolean;
  quitting: boolean;
}

export interface Request {
  readonly runtime: Runtime;
  /** The words after the command's name, with escapes resolved. */
  readonly args: readonly string[];
  /** The lines after `<<`, each with its line break. */
  readonly payload: string | undefined;
  readonly state: CliState;
  readonly stream: Stream;
  /** For a command that runs until it is told to stop: aborts when the client sends more, or has gone. */
  interrupted(): AbortSignal;
}

/** One command of the stats socket. Commands run in the main thread, and reach the others through procedures. */
export interface Command {
  /** Its words, as in `show table`. */
  readonly name: string;
  /** Its arguments, for `help`. */
  readonly usage: string;
  readonly help: string;
  /** The least that may run it. Some of its forms may ask for more, with `requireLevel`. */
  readonly level: Level;
  run(request: Request): Answer | Promise<Answer>;
}

export function hasLevel({ level }: CliState, wanted: Level): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(wanted);
}

export function requireLevel(state: CliState, wanted: Level): void {
  if (!hasLevel(state, wanted)) throw new Refusal('Permission denied');
}
