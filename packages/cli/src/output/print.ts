import { once } from 'node:events';
import { HaproxyctlError, reasonOf } from '../support/errors.ts';
import { paintFor } from './colour.ts';
import { printableLines, toJson } from './escape.ts';

/** Writes to standard output as it is, and waits while the reader lags. */
export async function write(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain').catch(() => {});
}

export async function writeAll(pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const piece of pieces) await write(piece);
}

/** Writes lines to standard output as they are: pass other people's text through `printable` first. */
export function print(lines: string | string[]): void {
  const all = typeof lines === 'string' ? [lines] : lines;
  if (all.length > 0) process.stdout.write(`${all.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  print(toJson(value, 2));
}

/** A remark that is not a result, and so goes to standard error. */
export function note(message: string): void {
  process.stderr.write(`${printableLines(message)}\n`);
}

/** A failure as the user should read it: its cause, then how to put it right. */
export function describeError(error: unknown): string {
  const hint = error instanceof HaproxyctlError ? error.hint : undefined;
  const path = error instanceof Error && 'path' in error ? `${error.path}: ` : '';
  return printableLines(`${path}${reasonOf(error)}${hint ? `\n${hint}` : ''}`);
}

export function printError(error: unknown): void {
  process.stderr.write(`${paintFor(process.stderr).red('error:')} ${describeError(error)}\n`);
  if (process.env.HAPROXYCTL_DEBUG) console.error(error);
}

export function exitCodeOf(error: unknown): 1 | 2 {
  return error instanceof HaproxyctlError ? error.exitCode : 2;
}
