import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { Row } from '../output/rows.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import { splitLines } from '../support/text-file.ts';

// A tool runs as a process of its own. So it behaves just as it does in a shell, and Ctrl-C ends it alone.
const PROGRAM = fileURLToPath(new URL('../../bin/run.js', import.meta.url));

async function statusOf(child: ChildProcess): Promise<number | null> {
  const [status] = await once(child, 'close');
  return status;
}

/** Runs a tool on the terminal, and tells whether it succeeded. */
export async function runTool(argv: string[], cwd: string, signal: AbortSignal): Promise<boolean> {
  return (await statusOf(spawn(process.execPath, [PROGRAM, ...argv], { stdio: 'inherit', cwd, signal }))) === 0;
}

/** What a tool prints. Status 1 with a result, as from a diff, is no failure. */
export async function toolOutput(argv: string[], cwd: string, signal: AbortSignal): Promise<string> {
  const child = spawn(process.execPath, [PROGRAM, ...argv], { stdio: ['ignore', 'pipe', 'pipe'], cwd, signal });
  const [status, output, complaint] = await Promise.all([statusOf(child), text(child.stdout), text(child.stderr)]);
  if (status === 0 || (status === 1 && output)) return output;
  const message = complaint.replace(/^error: /, '').trimEnd();
  throw status === 1 ? new RefusedError(message) : new UsageError(message);
}

/** The rows in a tool's `--json` output: an array, one record, or one record a line. */
export function rowsInJson(output: string): { rows: Row[]; single: boolean } {
  let value: unknown;
  try {
    value = JSON.parse(output);
  } catch {
    value = splitLines(output).map((line) => JSON.parse(line));
  }
  const rows = [value]
    .flat()
    .map((item) => (typeof item === 'object' && item !== null ? (item as Row) : { value: item }));
  return { rows, single: !Array.isArray(value) };
}
