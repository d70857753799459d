import { DEFAULT_TIMEOUT, type RuntimeClient } from './client.ts';
import { Connection, withoutSeverity } from './connection.ts';
import { CommandRefusedError } from './errors.ts';
import { DEFAULT_PAYLOAD_BYTES, splitPayload } from './payload.ts';
import { joinWords } from './words.ts';

/**
 * Sends a silent write with a large payload of bytes to a worker, on a connection of its own for each piece. In
 * interactive mode, releases up to 3.0 send a prompt for every line, which takes longer than adding the entry.
 * A piece may reach a reloaded process, so this is for work that is checked before it counts.
 */
export async function sendInBulk(
  client: RuntimeClient,
  words: string[],
  payload: string,
  signal?: AbortSignal,
): Promise<void> {
  const line = joinWords(words);
  // With `stats maxconn 1`, a second connection would wait for the first.
  client.close();
  const { timeout = DEFAULT_TIMEOUT, payloadBytes = DEFAULT_PAYLOAD_BYTES } = client.options;
  for (const piece of splitPayload(payload, payloadBytes - line.length, 'latin1')) {
    const reply = await Connection.askOnce(client.address, line, piece, { timeout, signal });
    if (['', 'Done.'].includes(withoutSeverity(reply).trim())) continue;
    throw new CommandRefusedError(Buffer.from(reply, 'latin1').toString());
  }
}
