import { toJson } from './escape.ts';
import type { Batches } from './rows.ts';

/** A JSON array with one element a line, piece by piece. It stays open if the rows fail, so half never passes for all. */
export async function* jsonArrayText(batches: Batches<unknown>): AsyncGenerator<string> {
  let opened = false;
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield `${opened ? ',' : '['}\n  ${rows.map((row) => toJson(row)).join(',\n  ')}`;
    opened = true;
  }
  yield opened ? '\n]\n' : '[]\n';
}
