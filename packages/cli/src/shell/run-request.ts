import type { RuntimeClient, SendOptions } from '../runtime/client.ts';
import { type Command, nameOf } from '../runtime/command.ts';
import { UsageError } from '../support/errors.ts';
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

async function readPayload(file: string): Promise<string> {
  const { readTextFile } = await import('../support/text-file.ts');
  return (await readTextFile(file)).text;
}

/** Runs what was typed on the command line, once or under `--watch`, and gives the exit status. */
export async function runRequest(fleet: RuntimeClient[], commands: Command[], flags: RequestFlags): Promise<number> {
  if (commands.length === 0) throw new UsageError('there is no command to send');
  const presentation = presentationFor(flags);
  const payload = flags.payload === undefined ? undefined : await readPayload(flags.payload);
  if (flags.watch === undefined) return runAll(new Reporter(fleet, presentation), commands, { payload });

  const write = commands.find(({ effect }) => effect === 'write');
  if (write) throw new UsageError(`--watch repeats only reads, and '${nameOf(write)}' changes the proxy`);
  const { watch } = await import('./watch.ts');
  const inPlace = process.stdout.isTTY && presentation.format === 'table';
  return watch(commands.map(({ line }) => line).join('; '), flags.watch, inPlace, (output, signal) =>
    runAll(new Reporter(fleet, presentation, output), commands, { payload, signal }),
  );
}
