import { readDuration } from '../support/duration.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import type { Level } from './catalog/spec.ts';
import { type Command, follows, isReload, nameOf } from './command.ts';
import { Connection, type Deadline, withoutSeverity } from './connection.ts';
import { ConnectionError } from './errors.ts';
import { isSuccess, type Peer, refusal } from './verdict.ts';

export type Encoding = 'utf8' | 'latin1';

export interface Exchange extends Deadline {
  encoding: Encoding;
  replyEncoding: Encoding;
}

/** A connection that was vouched for this recently is used without asking again. */
const TRUST_MS = 10;
const DEFAULT_BUFFER_SIZE = 16_384;

function recode(text: string, from: Encoding, to: Encoding): string {
  return from === to || !/[^\0-\x7f]/.test(text) ? text : Buffer.from(text, from).toString(to);
}

/** The master's prefix for `--worker`: a position in `show proc` from 1, or a process id, which `!` makes explicit. */
function routeTo(worker: string): string {
  const [, byId, number] = /^@?(!?)(\d+)$/.exec(worker) ?? [];
  if (worker === 'master' || worker === '@master') return '@master';
  if (!number)
    throw new UsageError(`'${worker}' names no worker`, {
      hint: "Give a process id from 'show proc', or 1 for the current worker.",
    });
  // A master has one current worker, so any other number can only be a process id.
  return `@${byId || (Number(number) > 1 && !worker.startsWith('@') ? '!' : '')}${number}`;
}

/** Some commands are silent on purpose. */
function patience(command: Command, timeout: number): number {
  const { spec, args } = command;
  if (timeout === 0 || follows(command)) return 0;
  return spec?.name === 'wait' ? timeout + (readDuration(args[0] ?? '') ?? (Number(args[0]) || 0)) : timeout;
}

/** The conversation with one HAProxy, carried from one connection to the next across idle timeouts and reloads. */
export class Session {
  /** While above zero, a new connection could reach another process, and so is not made. */
  pins = 0;
  #connection: Connection | undefined;
  #vouchedAt = 0;
  #level: Level = 'admin';
  /** Where a master sends commands that name no process. */
  #route: string;
  readonly #defaultRoute: string;
  /** The last of each command that changed the connection itself. */
  readonly #modes = new Map<string, Command>();

  constructor(
    private readonly address: string,
    private readonly worker: string | undefined,
  ) {
    this.#defaultRoute = routeTo(worker ?? '1');
    this.#route = this.#defaultRoute;
  }

  async peer(deadline: Deadline): Promise<Peer> {
    return this.#describe(await this.#connect(deadline));
  }

  close(): void {
    this.#connection?.close();
  }

  /** Yields the reply to one command, or throws its refusal. */
  async *run(command: Command, payload: string | undefined, exchange: Exchange): AsyncGenerator<string> {
    if (command.spec?.name === 'prompt') return;
    if (command.spec?.name === 'quit') return this.close();
    const connection = await this.#connect(exchange);
    if (connection.isMaster && command.words.length === 0) {
      this.#route = command.route === '@' ? this.#defaultRoute : (command.route as string).replace('@@', '@');
      return;
    }
    const { encoding } = exchange;
    const line = recode(this.#address(command, connection), encoding, 'latin1');
    const body = payload && recode(payload, encoding, 'latin1');
    const deadline = { ...exchange, timeout: patience(command, exchange.timeout) };
    const tidy = this.#modes.has('set severity-output') ? (text: string): string => text : withoutSeverity;
    let held = '';
    let accepted = false;
    try {
      for await (const bytes of connection.request(line, body, deadline)) {
        const text = recode(bytes, 'latin1', exchange.replyEncoding);
        const late = command.spec?.lateRefusal?.exec(text)?.[0];
        if (late)
          throw await refusal(command, `Permission denied: ${late.slice('# '.length)}`, this.#describe(connection));
        // A read shows its verdict in its first line, and then streams. Anything else is judged whole.
        if (accepted) yield text;
        else if (command.effect === 'read' && held === '' && isSuccess(command, text)) {
          accepted = true;
          yield tidy(text);
        } else held += text;
      }
    } catch (error) {
      // A master hangs up in place of a prompt after a reload, and after this one refusal.
      const hungUp = error instanceof ConnectionError && error.failure === 'closed';
      const expected = hungUp && (isReload(command) || held.startsWith("Can't find the target PID"));
      if (!expected) throw this.#explain(error, command, line.length + (body?.length ?? 0));
    }
    if (!accepted && !isSuccess(command, held)) throw await refusal(command, held, this.#describe(connection));
    if (command.effect === 'session') this.#remember(command);
    if (held) yield tidy(held);
  }

  /** Runs a silent write once for each ending, and throws the first refusal. Later endings may have run even so. */
  async runEach(command: Command, endings: string[], exchange: Exchange): Promise<void> {
    const connection = await this.#connect(exchange);
    const start = this.#address(command, connection);
    const lines = endings.map((ending) => recode(`${start} ${ending}`, exchange.encoding, 'latin1'));
    const replies: string[] = [];
    try {
      // A master opens a connection to its worker for each command, so there is no round trip to save.
      if (connection.isMaster) for (const line of lines) replies.push(await connection.ask(line, exchange));
      else replies.push(...(await connection.pipeline(lines, exchange)));
    } catch (error) {
      throw this.#explain(error, command, 0);
    }
    const refused = replies.find((reply) => reply !== '' && !isSuccess(command, reply));
    if (refused)
      throw await refusal(command, recode(refused, 'latin1', exchange.replyEncoding), this.#describe(connection));
  }

  #describe({ version, isMaster }: Connection): Peer {
    return { version, isMaster, level: this.#level };
  }

  #address({ route, spec, line }: Command, { isMaster }: Connection): string {
    const target = route?.replace('@@', '@') ?? (isMaster && !spec?.answeredBy ? this.#route : undefined);
    return !target || (isMaster && target === '@master') ? line : `${target} ${line}`;
  }

  #remember(command: Command): void {
    const { spec, args } = command;
    if (!spec || (spec.name.endsWith('-mode') && args.length === 0)) return;
    this.#modes.delete(spec.name);
    this.#modes.set(spec.name, command);
    if (spec.name === 'user' || spec.name === 'operator') this.#level = spec.name;
  }

  #explain(error: unknown, command: Command, size: number): unknown {
    if (!(error instanceof ConnectionError) || command.effect !== 'write') return error;
    const message = `${error.message}; '${nameOf(command)}' may or may not have taken effect, and was not repeated`;
    const tooLarge = error.failure === 'closed' && size >= DEFAULT_BUFFER_SIZE - 1024;
    const hint = tooLarge ? `The command is ${size} bytes long, and must fit in tune.bufsize.` : error.hint;
    return Object.assign(new ConnectionError(error.failure, message, { hint, cause: error }), { outcomeUnknown: true });
  }

  async #connect(deadline: Deadline): Promise<Connection> {
    const previous = this.#connection;
    if (previous?.isOpen && (await this.#isCurrent(previous, deadline))) return previous;
    previous?.close();
    if (this.pins > 0)
      throw new ConnectionError(
        'reloaded',
        `${this.address} was reloaded or closed the connection, with the work half done`,
      );
    const connection = await Connection.open(this.address, deadline);
    this.#connection = connection;
    try {
      await this.#prepare(connection, deadline);
    } catch (error) {
      connection.close();
      throw error;
    }
    this.#vouchedAt = performance.now();
    return connection;
  }

  async #prepare(connection: Connection, deadline: Deadline): Promise<void> {
    if (this.worker !== undefined && !connection.isMaster) {
      throw new UsageError(`--worker needs a master socket, and ${this.address} is a worker's`);
    }
    if (!connection.isMaster) await connection.ask('set severity-output number', deadline);
    for (const command of this.#modes.values()) {
      const reply = await connection.ask(this.#address(command, connection), deadline);
      if (!isSuccess(command, reply)) throw new RefusedError(`'${nameOf(command)}' was refused on the new connection`);
    }
    const level = await connection.ask('show cli level', deadline);
    this.#level = (/\b(user|operator)\b/.exec(level)?.[1] as Level | undefined) ?? 'admin';
  }

  /**
   * HAProxy drops an idle connection, and after a reload the old worker goes on answering the ones that it has. Asking
   * first finds out both while nothing is at stake. A master needs no such question about its workers: it routes anew.
   */
  async #isCurrent(connection: Connection, deadline: Deadline): Promise<boolean> {
    if (performance.now() - this.#vouchedAt < TRUST_MS) return true;
    try {
      const reply = await connection.ask(connection.isMaster ? 'show version' : 'show info', deadline);
      this.#vouchedAt = performance.now();
      return !/^Stopping: 1/m.test(reply);
    } catch (error) {
      if (error instanceof ConnectionError && error.failure === 'closed') return false;
      throw error;
    }
  }
}
