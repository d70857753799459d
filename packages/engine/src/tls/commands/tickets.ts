import { fromBase64 } from '../../sample/bytes.ts';
import { type Command, Message, Refusal, type Request, requireLevel } from '../../services/cli/command.ts';
import { TicketKeyFiles, type TicketKeys } from '../ticket-keys.ts';
import { TlsUpdates } from '../updates.ts';
import { asLines } from './replies.ts';

/** By its name, or by `#` and its id. */
function findId(files: readonly TicketKeys[], reference: string, command: string): number {
  const id = files.findIndex(({ name }, index) => reference === name || reference === `#${index}`);
  if (id < 0) throw new Refusal(`'${command}' unable to locate referenced filename`);
  return id;
}

function show({ runtime, args: [reference], state }: Request): string {
  const { files } = runtime.unit(TicketKeyFiles);
  if (!reference) return asLines(['# id (file)', ...files.map(({ name }, id) => `${id} (${name})`)]);
  // Whoever has these keys can read recorded traffic.
  requireLevel(state, 'admin');
  const ids = reference === '*' ? [...files.keys()] : [findId(files, reference, 'show tls-keys')];
  const lines = ids.flatMap((id) => [
    `# ${id} (${files[id].name})`,
    ...files[id].keys.map((key, index) => `${id}.${index} ${btoa(key)}`),
  ]);
  return asLines(['# id secret', ...lines]);
}

async function rotate({ runtime, args: [reference, text] }: Request): Promise<Message> {
  if (!text) throw new Refusal("'set ssl tls-key' expects a filename and the new TLS key in base64 encoding.");
  const { files } = runtime.unit(TicketKeyFiles);
  const id = findId(files, reference, 'set ssl tls-key');
  const key = fromBase64(text);
  if (key === undefined) throw new Refusal("'set ssl tls-key' received invalid base64 encoded TLS key.");
  if (key.length !== files[id].keys[0].length) throw new Refusal("'set ssl tls-key' received a key of wrong size.");
  await runtime.unit(TlsUpdates).rotateTicketKey.everywhere([id, key]);
  return new Message('TLS ticket key updated!\n');
}

export const TICKET_COMMANDS: Command[] = [
  {
    name: 'show tls-keys',
    usage: '[<file>|#<id>|*]',
    help: 'list the files of ticket keys, or the keys in one',
    level: 'user',
    run: show,
  },
  {
    name: 'set ssl tls-key',
    usage: '<file>|#<id> <key>',
    help: 'rotate in the next ticket key',
    level: 'admin',
    run: rotate,
  },
];
