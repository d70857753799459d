import { InputError } from '../support/errors.ts';
import { payloadOpening } from './words.ts';

export interface Statement {
  /** Where it starts, from 1. */
  number: number;
  line: string;
  payload?: string[];
}

/**
 * The statements of a script, as its lines arrive. Blank lines and `#` comments are skipped. A `#` later in a line is
 * no comment, since HAProxy names maps and entries that way.
 */
export async function* readScript(lines: AsyncIterable<string> | Iterable<string>): AsyncGenerator<Statement> {
  let number = 0;
  let open: (Required<Statement> & { terminator: string }) | undefined;
  for await (const line of lines) {
    number++;
    if (open && line.trim() === open.terminator) {
      yield open;
      open = undefined;
    } else if (open) open.payload.push(line);
    else if (!/^\s*(?:#|$)/.test(line)) {
      const opening = payloadOpening(line);
      if (opening) open = { number, line: opening.command, terminator: opening.terminator, payload: [] };
      else yield { number, line };
    }
  }
  if (open?.terminator) throw new InputError(`line ${open.number}: the payload has no closing '${open.terminator}'`);
  // A shell's here-document and $(…) both drop the blank line that would have closed it.
  if (open) yield open;
}
