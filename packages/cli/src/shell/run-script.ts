import { parseRequest } from '../runtime/command.ts';
import { readScript, type Statement } from '../runtime/script.ts';
import { at } from '../support/errors.ts';
import type { Reporter } from './reporter.ts';

/** An exit status, or the wish to end the script well. */
export type StepStatus = 0 | 1 | 2 | 'leave';

/** Sends a statement's commands as they were written, up to the first failure. */
export async function sendStatement(reporter: Reporter, { number, line, payload }: Statement): Promise<StepStatus> {
  const commands = parseRequest(line);
  for (const command of commands) {
    if (command.spec?.name === 'quit' || command.line === 'exit') return 'leave';
    const options = { payload: command === commands.at(-1) ? payload : undefined };
    const status = await reporter.run(command, options, `line ${number}`);
    if (status !== 0) return status;
  }
  return 0;
}

/** Runs a script as it arrives, up to the first failure, and gives the exit status. */
export async function runStatements(
  lines: AsyncIterable<string> | Iterable<string>,
  run: (statement: Statement) => Promise<StepStatus>,
): Promise<number> {
  for await (const statement of readScript(lines)) {
    const status = await run(statement).catch((error) => Promise.reject(at(`line ${statement.number}`, error)));
    if (status !== 0) return status === 'leave' ? 0 : status;
  }
  return 0;
}
