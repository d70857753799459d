import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { printableLines } from '../output/escape.ts';
import { isEmptyQuery } from '../output/query.ts';
import type { Row } from '../output/rows.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import { type Presentation, renderRows } from '../shell/render.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import { packageFile } from '../support/package-file.ts';
import { splitLines } from '../support/text-file.ts';

export interface ToolOptions {
  cwd: string;
  signal?: AbortSignal;
  /** Its standard input. */
  input?: string;
}

/** A tool's arguments, aimed at these clients. It opens its own connection, where a `lowered` level would be undone. */
export function aimAt(clients: RuntimeClient[], argv: string[], lowered: boolean): string[] {
  const { worker, timeout, readOnly } = clients[0].options;
  // Under --wait, a tool's --timeout means how long to wait.
  const ownTimeout = argv.some((word) => /^--(timeout|wait)\b/.test(word));
  return [
    ...clients.map(({ address }) => `--socket=${address}`),
    ...(worker === undefined ? [] : [`--worker=${worker}`]),
    ...(timeout === undefined || ownTimeout ? [] : [`--timeout=${timeout}ms`]),
    ...(readOnly || lowered ? ['--read-only'] : []),
    ...argv,
  ];
}

/** A tool runs as a process of its own. So it behaves just as it does in a shell, and Ctrl-C ends it alone. */
function start(argv: string[], { cwd, signal, input }: ToolOptions, output: 'inherit' | 'pipe'): ChildProcess {
  const child = spawn(process.execPath, [packageFile('bin/run.js'), ...argv], {
    stdio: [input === undefined ? output : 'pipe', output, output],
    cwd,
    signal,
  });
  child.stdin?.on('error', () => {}).end(input);
  return child;
}

async function statusOf(child: ChildProcess): Promise<number | null> {
  const [status] = await once(child, 'close');
  return status;
}

/** Lets a tool print where we do, and gives its exit status. */
export function runTool(argv: string[], options: ToolOptions): Promise<number | null> {
  return statusOf(start(argv, options, 'inherit'));
}

/** What a tool prints. Status 1 with a result, as from a diff, is no failure. */
async function toolOutput(argv: string[], options: ToolOptions): Promise<string> {
  const child = start(argv, options, 'pipe');
  const [output, complaint] = [child.stdout, child.stderr].map((stream) => (stream ? text(stream) : ''));
  const [status, result] = await Promise.all([statusOf(child), output]);
  if (status === 0 || (status === 1 && result)) return result;
  const message = (await complaint).replace(/^error: /, '').trimEnd();
  throw status === 1 ? new RefusedError(message) : new UsageError(message);
}

/** The rows in a tool's `--json` output: an array, one record, or one record a line. */
function rowsInJson(output: string): { rows: Row[]; single: boolean } {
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

/** A tool's result under a presentation. With `hasHead`, its first line names the columns. */
export async function toolText(
  argv: string[],
  presentation: Presentation,
  options: ToolOptions,
): Promise<{ pieces: AsyncIterable<string> | string[]; hasHead: boolean }> {
  const { format, query = {} } = presentation;
  if (isEmptyQuery(query) && format !== 'json' && format !== 'csv') {
    return { pieces: [printableLines(await toolOutput(argv, options))], hasHead: false };
  }
  const { rows, single } = rowsInJson(await toolOutput(['--json', ...argv], options));
  return { pieces: renderRows([rows], { single }, presentation), hasHead: !single && format !== 'json' };
}
