import { once } from 'node:events';
import { createServer, type ListenOptions, type Server, type Socket } from 'node:net';
import { resolve } from 'node:path';
import type { Word } from '../../config/model.ts';
import { reportFault } from '../../io/faults.ts';
import { Arguments, describeSystemError } from '../../load/arguments.ts';
import { readAddress } from '../../load/endpoints.ts';
import { LEVELS, type Level } from '../../services/cli/command.ts';
import { FatalError } from '../program/flags.ts';
import { listenAtPath, Ownership, readOwnership } from '../unix-sockets.ts';
import { MasterClient } from './client.ts';
import type { Master } from './master.ts';

/** HAProxy pads an abstract name to the full length. */
const ABSTRACT_NAME_LENGTH = 108;

/** `-S` takes the words of a `bind` line, with commas between them. */
function readBind(bind: string): { address: Word; level: Level; ownership: Ownership } {
  const place = { file: '-S', line: 1, column: 1 };
  const [address, ...words] = bind.split(',').map((text) => ({ text, place }));
  const args = new Arguments({ keyword: '-S', negated: false, args: words, place });
  const ownership = new Ownership();
  let level: Level = 'admin';
  while (args.more) {
    const key = args.oneOf(['level', 'mode', 'user', 'uid', 'group', 'gid']);
    if (key === 'level') level = args.oneOf(LEVELS);
    else Object.assign(ownership, readOwnership(key, args));
  }
  return { address, level, ownership };
}

/** The sockets of `-S`, and their clients. */
export class MasterSockets {
  /** In HAProxy's spelling. */
  readonly addresses: string[] = [];
  readonly #servers: Server[] = [];
  readonly #clients = new Set<Socket>();

  constructor(private readonly master: Master) {}

  async open(bind: string): Promise<void> {
    try {
      this.addresses.push(await this.#open(bind));
    } catch (error) {
      throw new FatalError(`cannot open the master socket ${bind}: ${describeSystemError(error)}`);
    }
  }

  close(): void {
    for (const server of this.#servers) server.close();
    for (const client of this.#clients) client.destroy();
  }

  async #open(bind: string): Promise<string> {
    const { address: word, level, ownership } = readBind(bind);
    const address = readAddress(word, ['ip', 'unix', 'abns', 'fd']);
    if (address.kind === 'ip') {
      if (address.port === undefined) throw new Error('it has no port');
      await this.#listen({ host: address.host, port: address.port }, level);
      return `ipv${address.family ?? 4}@${address.host}:${address.port}`;
    }
    if (address.kind === 'fd') {
      await this.#listen({ fd: address.fd }, level);
      return `fd@${address.fd}`;
    }
    if (address.kind === 'abns')
      await this.#listen({ path: `\0${address.path}`.padEnd(ABSTRACT_NAME_LENGTH, '\0') }, level);
    else await listenAtPath(resolve(address.path), ownership, ({ path }) => this.#listen({ path }, level));
    return `${address.kind}@${address.path}`;
  }

  async #listen(where: ListenOptions | { fd: number }, level: Level): Promise<Server> {
    const server = createServer({ allowHalfOpen: true }, (socket) => {
      this.#clients.add(socket.on('error', () => {}).on('close', () => this.#clients.delete(socket)));
      new MasterClient(socket, this.master, level)
        .serve()
        .catch((error) => socket.destroyed || reportFault(error))
        .finally(() => socket.destroySoon());
    });
    this.#servers.push(server);
    await once(server.listen(where), 'listening');
    // A failed accept loses that one client.
    return server.on('error', () => {});
  }
}
