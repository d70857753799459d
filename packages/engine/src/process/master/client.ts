import type { Socket } from 'node:net';
import { describeSystemError } from '../../load/arguments.ts';
import type { Level } from '../../services/cli/command.ts';
import { parseCommand, readLine } from '../../services/cli/lines.ts';
import { type ClientState, MASTER_COMMANDS } from './commands.ts';
import type { Master } from './master.ts';
import type { WorkerProcess } from './worker-process.ts';

/** Far above any `tune.bufsize`, which is the worker's own limit for a command and its payload. */
const MOST_INPUT = 4 * 1024 * 1024;

type Target = Master | WorkerProcess;

/** One client of the master socket. Its commands run one at a time, in the master or in the worker that it names. */
export class MasterClient {
  readonly #state: ClientState;
  readonly #chunks: AsyncIterator<string>;
  #input = '';
  /** Where commands go that name no process. */
  #worker: WorkerProcess | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly master: Master,
    level: Level,
  ) {
    this.#state = { level, interactive: false, quitting: false };
    this.#chunks = socket.setEncoding('latin1').iterator({ destroyOnReturn: false });
  }

  async serve(): Promise<void> {
    const state = this.#state;
    do {
      const command = await this.#take(parseCommand);
      const payload = command?.expectsPayload ? await this.#readPayload() : '';
      if (!command || payload === undefined) return;
      await this.master.settled;
      if (!(await this.#dispatch(command.words, command.expectsPayload ? ` <<\n${payload}` : ''))) return;
      if (state.interactive) await this.#write(`${this.#worker?.pid ?? 'master'}> `);
    } while (!state.quitting && (state.interactive || this.#input !== ''));
  }

  /** Says whether the connection goes on. */
  async #dispatch(words: string[], payload: string): Promise<boolean> {
    const prefix = words[0]?.startsWith('@') ? words.shift() : undefined;
    const name = prefix ?? (this.#worker ? `@!${this.#worker.pid}` : '@master');
    const target = this.#find(name);
    if (!target) {
      await this.#write(`Can't find the target PID matching the prefix '${name}'\n`);
      return false;
    }
    const worker = 'pid' in target ? target : undefined;
    const found = MASTER_COMMANDS.find(words);
    if (words.length === 0) this.#worker = worker;
    else if (worker && !found?.command.sticksToMaster) await this.#forward(worker, words, payload);
    else {
      const request = { master: this.master, state: this.#state, args: found?.args ?? [] };
      const answer = found ? await found.command.run(request) : MASTER_COMMANDS.unknown(words);
      if (answer !== undefined) await this.#write(`${answer}\n`);
    }
    return true;
  }

  #find(prefix: string): Target | undefined {
    const { master } = this;
    if (['@', '@0', '@master', `@!${process.pid}`].includes(prefix)) return master;
    return prefix === '@1' ? master.current : master.workers.find(({ pid }) => prefix === `@!${pid}`);
  }

  async #forward(worker: WorkerProcess, words: string[], payload: string): Promise<void> {
    const line = words.map((word) => word.replace(/[\\; \t]/g, '\\$&')).join(' ');
    let link: Socket;
    try {
      link = await worker.connect(this.#state.level);
    } catch (error) {
      return this.#write(`Can't connect to the target CLI: ${describeSystemError(error)}\n\n`);
    }
    const hangUp = (): unknown => link.destroy();
    this.socket.once('close', hangUp);
    link.write(`${line}${payload}\n`, 'latin1');
    link.pipe(this.socket, { end: false });
    await new Promise((resolve) => link.once('close', resolve));
    link.unpipe(this.socket);
    this.socket.off('close', hangUp);
  }

  async #readPayload(): Promise<string | undefined> {
    for (let payload = ''; payload.length < MOST_INPUT; ) {
      if (this.#state.interactive) await this.#write('+ ');
      const line = await this.#take((input) => readLine(input, MOST_INPUT));
      if (!line) return undefined;
      if (line.text === '') return payload;
      payload += `${line.text}\n`;
    }
    return undefined;
  }

  /** Waits until `parse` finds something. Undefined if it never will. */
  async #take<Found extends { end: number }>(parse: (input: string) => Found | undefined): Promise<Found | undefined> {
    while (this.#input.length < MOST_INPUT) {
      const found = parse(this.#input);
      if (found) {
        this.#input = this.#input.slice(found.end);
        return found;
      }
      const { done, value } = await this.#chunks.next();
      if (done) break;
      this.#input += value;
    }
    return undefined;
  }

  #write(text: string): Promise<void> {
    return new Promise((resolve) => this.socket.write(text, 'latin1', () => resolve()));
  }
}
