import type { RuntimeClient, SendOptions } from '../runtime/client.ts';
import { type Command, nameOf, parseRequest } from '../runtime/command.ts';
import { payloadOpening } from '../runtime/words.ts';
import { UsageError } from '../support/errors.ts';
import { readTextFile } from '../support/text-file.ts';
import { type OutputFlags, presentationFor, Reporter } from './reporter.ts';

export interface RequestFlags extends OutputFlags {
  watch?: number;
  payload?: string;
}

/** As HAProxy does with `;`, this goes on after a refusal. It stops when the socket fails. */
async function runAll(reporter: Reporter, commands: Command[], { payload, signal }: SendOptions): Promise<number> {
  let worst = 0;
  for (const command of commands) {
    worst = Math.max(
      worst,
      await reporter.run(command, { signal, payload: command === commands.at(-1) ? payload : undefined }),
    );
    if (worst === 2) break;
  }
  return worst;
}

/** Runs what was typed on the command line, once or under `--watch`, and gives the exit status. */
async function runRequest(fleet: RuntimeClient[], commands: Command[], flags: RequestFlags): Promise<number> {
  if (commands.length === 0) throw new UsageError('there is no command to send');
  const presentation = presentationFor(flags);
  const payload = flags.payload === undefined ? undefined : (await readTextFile(flags.payload)).text;
  if (flags.watch === undefined) return runAll(new Reporter(fleet, presentation), commands, { payload });

  const write = commands.find(({ effect }) => effect === 'write');
  if (write) throw new UsageError(`--watch repeats only reads, and '${nameOf(write)}' changes the proxy`);
  const { watch } = await import('./watch.ts');
  const inPlace = process.stdout.isTTY && presentation.format === 'table';
  return watch(commands.map(({ line }) => line).join('; '), flags.watch, inPlace, (output, signal) =>
    runAll(new Reporter(fleet, presentation, output), commands, { payload, signal }),
  );
}

/** Runs one command whose words came from a shell. */
export function runWords(fleet: RuntimeClient[], words: string[], flags: RequestFlags): Promise<number> {
  return runRequest(fleet, parseRequest(words), flags);
}

/** Runs a line as it was typed. A last `<<` takes standard input as the payload, and several lines are a script. */
export async function runLine(fleet: RuntimeClient[], typed: string, flags: RequestFlags): Promise<number> {
  const text = typed.replace(/[\r\n]+$/, '');
  if (text.includes('\n')) {
    if (flags.watch !== undefined || flags.payload) throw new UsageError('--watch and --payload need a single line');
    const { runStatements, sendStatement } = await import('./run-script.ts');
    const reporter = new Reporter(fleet, presentationFor(flags));
    return runStatements(text.split(/\r?\n/), (statement) => sendStatement(reporter, statement));
  }
  const opening = payloadOpening(text);
  const payload = flags.payload ?? (opening && '-');
  return runRequest(fleet, parseRequest(opening?.command ?? text), { ...flags, payload });
}
