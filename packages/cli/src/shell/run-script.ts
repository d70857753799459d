import type { RuntimeClient } from '../runtime/client.ts';
import { parseRequest } from '../runtime/command.ts';
import { readScript } from '../runtime/script.ts';
import { at } from '../support/errors.ts';
import { streamLines } from '../support/lines.ts';
import type { Presentation } from './render.ts';
import { presentationFor, Reporter } from './reporter.ts';

/** Runs a script as it arrives, by default from standard input, up to the first failure, and gives the exit status. */
export async function runScript(
  fleet: RuntimeClient[],
  presentation: Presentation = presentationFor({}),
  lines: AsyncIterable<string> | Iterable<string> = streamLines('-'),
): Promise<0 | 1 | 2> {
  const reporter = new Reporter(fleet, presentation);
  for await (const { number, line, payload } of readScript(lines)) {
    const place = `line ${number}`;
    try {
      const commands = parseRequest(line);
      for (const command of commands) {
        if (command.spec?.name === 'quit' || command.line === 'exit') return 0;
        const status = await reporter.run(
          command,
          { payload: command === commands.at(-1) ? payload : undefined },
          place,
        );
        if (status !== 0) return status;
      }
    } catch (error) {
      throw at(place, error);
    }
  }
  return 0;
}
