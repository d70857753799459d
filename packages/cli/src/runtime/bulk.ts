import { connect } from 'node:net';
import { formatDuration } from '../output/units.ts';
import { parseEndpoint, unreachable } from './address.ts';
import { DEFAULT_TIMEOUT, type RuntimeClient } from './client.ts';
import { CommandRefusedError, ConnectionError } from './errors.ts';
import { DEFAULT_PAYLOAD_BYTES, splitPayload } from './payload.ts';
import { joinWords } from './words.ts';

function exchangeOnce({ address, options }: RuntimeClient, request: string, signal?: AbortSignal): Promise<string> {
  const timeout = Math.min(options.timeout ?? DEFAULT_TIMEOUT, 2 ** 31 - 1);
  const closed = (): Error => new ConnectionError('closed', `${address} closed the connection without a reply`);
  const socket = connect({ ...parseEndpoint(address), timeout });
  const abort = (): void => void socket.destroy(signal?.reason);
  signal?.addEventListener('abort', abort);
  return new Promise<string>((resolve, reject) => {
    let reply = '';
    socket
      .setEncoding('utf8')
      .on('data', (text: string) => {
        reply += text;
        // A reply ends with an empty line.
        if (reply === '\n' || reply.endsWith('\n\n')) resolve(reply);
      })
      .on('timeout', () =>
        reject(new ConnectionError('timeout', `timed out: ${address} was silent for ${formatDuration(timeout)}`)),
      )
      .on('error', (error: NodeJS.ErrnoException) => {
        reject(signal?.aborted ? signal.reason : error.syscall === 'connect' ? unreachable(address, error) : closed());
      })
      .on('close', () => reject(closed()))
      .write(request, 'latin1');
  }).finally(() => {
    signal?.removeEventListener('abort', abort);
    socket.destroy();
  });
}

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
  for (const piece of splitPayload(
    payload,
    (client.options.payloadBytes ?? DEFAULT_PAYLOAD_BYTES) - line.length,
    'latin1',
  )) {
    signal?.throwIfAborted();
    const reply = await exchangeOnce(client, `${line} <<\n${piece}\n`, signal);
    if (!['', 'Done.'].includes(reply.replace(/^\[\w+\]: /, '').trim())) throw new CommandRefusedError(reply);
  }
}
