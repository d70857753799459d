import { collect } from '../output/rows.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import { parseEndpoint } from './address.ts';
import { type Command, isReload, nameOf, parseRequest, type Request } from './command.ts';
import { DEFAULT_PAYLOAD_BYTES, type Payload, splitPayload } from './payload.ts';
import { RELOAD_TIMEOUT, runReload } from './reload.ts';
import { type CapturedError, capturedErrorsView } from './replies/captured-errors.ts';
import {
  aclEntriesView,
  type Lookup,
  lookupView,
  type MapEntry,
  mapEntriesView,
  type PatternList,
  patternListsView,
} from './replies/patterns.ts';
import { type PeerState, peersView } from './replies/peers.ts';
import { type ProcessState, processesView } from './replies/processes.ts';
import { type ServerState, serverStatesView } from './replies/servers.ts';
import { type SessionState, sessionsView, sessionView } from './replies/sessions.ts';
import { type Info, infoView, type Stat, statsView } from './replies/stats.ts';
import { type Table, type TableEntry, tableEntriesView, tablesView } from './replies/tables.ts';
import { parseReply, type View } from './replies/view.ts';
import { type Encoding, type Exchange, Session } from './session.ts';
import { isTableCommand, KeyTypes, runTableCommand } from './table-commands.ts';
import type { Peer } from './verdict.ts';
import { joinWords } from './words.ts';

export const DEFAULT_TIMEOUT = 10_000;

export interface ClientOptions {
  /** How long HAProxy may stay silent, in milliseconds. 0 waits for ever. The default is 10 seconds. */
  timeout?: number;
  /** On a master socket, the process id of the worker to talk to. By default, the current one. */
  worker?: string | number;
  /** Refuses every command that could change the proxy, before it is sent. */
  readOnly?: boolean;
  /** The most bytes of one `add map` or `add acl` command. Larger payloads are split. */
  payloadBytes?: number;
}

export interface SendOptions {
  /** Goes with the last command of the request. */
  payload?: Payload;
  timeout?: number;
  signal?: AbortSignal;
  /** With `latin1`, each character of the request and the reply is one byte. The default is `utf8`. */
  encoding?: Encoding;
  /** For the reply alone, where that differs. */
  replyEncoding?: Encoding;
}

/**
 * A client for one stats socket or master socket. It connects when first used, runs commands one at a time in the order
 * of the calls, and connects again after a reload. A refusal is thrown as a `CommandRefusedError`, and the lack of a
 * whole answer as a `ConnectionError`. No command is ever sent twice.
 */
export class RuntimeClient {
  readonly #session: Session;
  readonly #keyTypes = new KeyTypes();
  #queue: Promise<void> = Promise.resolve();

  constructor(
    readonly address: string,
    readonly options: Readonly<ClientOptions> = {},
  ) {
    parseEndpoint(address);
    this.#session = new Session(address, options.worker?.toString());
  }

  /** Connects if need be, and tells what is on the other side. */
  async connect(options: SendOptions = {}): Promise<Peer> {
    const release = await this.#turn();
    return this.#session.peer(this.#exchange(options)).finally(release);
  }

  /** Closes the connection. A later command opens a new one. */
  close(): void {
    this.#session.close();
  }

  /** The whole reply, without its closing blank line. */
  async send(request: Request | Command, options: SendOptions = {}): Promise<string> {
    let reply = '';
    for await (const text of this.stream(request, options)) reply += text;
    return reply;
  }

  /** The reply in pieces of whole lines, as they arrive. Other commands wait until the loop over it has ended. */
  async *stream(request: Request | Command, options: SendOptions = {}): AsyncGenerator<string> {
    const commands = typeof request === 'object' && 'line' in request ? [request] : parseRequest(request);
    this.#checkAllowed(commands);
    const release = await this.#turn();
    try {
      for (const command of commands) {
        const exchange = this.#exchange(options, isReload(command) ? RELOAD_TIMEOUT : DEFAULT_TIMEOUT);
        const run = (each: Command): AsyncGenerator<string> => this.#session.run(each, undefined, exchange);
        const payload = command === commands.at(-1) ? options.payload : undefined;
        if (payload !== undefined) yield* this.#sendPayload(command, payload, exchange);
        else if (isTableCommand(command)) yield* runTableCommand(command, run, this.#keyTypes);
        else if (isReload(command)) yield* runReload(command, run, exchange);
        else yield* run(command);
      }
    } finally {
      release();
    }
  }

  /**
   * Sends a silent write, such as `add acl NAME`, once with each ending, many to a round trip. It throws the
   * first refusal, and some of the endings after that one may have been taken.
   */
  async sendEach(words: string[], endings: (string | string[])[], options: SendOptions = {}): Promise<void> {
    const [command] = parseRequest(words);
    this.#checkAllowed([command]);
    const release = await this.#turn();
    try {
      let [batch, bytes]: [string[], number] = [[], 0];
      for (const ending of endings.map((each) => joinWords([each].flat()))) {
        const size = command.line.length + ending.length + 2;
        if (bytes > 0 && bytes + size > (this.options.payloadBytes ?? DEFAULT_PAYLOAD_BYTES)) {
          await this.#session.runEach(command, batch, this.#exchange(options));
          [batch, bytes] = [[], 0];
        }
        batch.push(ending);
        bytes += size;
      }
      if (bytes > 0) await this.#session.runEach(command, batch, this.#exchange(options));
    } finally {
      release();
    }
  }

  /**
   * Runs steps that only make sense on one process, such as prepare, fill and commit. If HAProxy is reloaded or hangs
   * up meanwhile, the next step fails instead of reaching its successor.
   */
  async pinned<T>(steps: () => Promise<T>): Promise<T> {
    await this.connect();
    this.#session.pins++;
    try {
      return await steps();
    } finally {
      this.#session.pins--;
    }
  }

  async info(options?: SendOptions): Promise<Info> {
    return (await this.#all(['show', 'info'], infoView, options))[0];
  }

  stats(options?: SendOptions): Promise<Stat[]> {
    return this.#all(['show', 'stat'], statsView, options);
  }

  serverStates(backend?: string, options?: SendOptions): Promise<ServerState[]> {
    return this.#all(['show', 'servers', 'state', ...(backend ? [backend] : [])], serverStatesView, options);
  }

  sessions(options?: SendOptions): Promise<SessionState[]> {
    return this.#all(['show', 'sess'], sessionsView, options);
  }

  async session(id: string, options?: SendOptions): Promise<SessionState> {
    return (await this.#all(['show', 'sess', id], sessionView, options))[0];
  }

  tables(options?: SendOptions): Promise<Table[]> {
    return this.#all(['show', 'table'], tablesView, options);
  }

  /** `filter` is what may follow the name in `show table`, such as `['data.gpc0', 'gt', '0']`. */
  tableEntries(table: string, filter: string[] = [], options?: SendOptions): Promise<TableEntry[]> {
    return collect(this.tableBatches(table, filter, options));
  }

  /** As `tableEntries`, some at a time, for tables that are too large to hold. */
  tableBatches(table: string, filter: string[] = [], options?: SendOptions): AsyncGenerator<TableEntry[]> {
    return parseReply(this.stream(['show', 'table', table, ...filter], options), tableEntriesView);
  }

  maps(options?: SendOptions): Promise<PatternList[]> {
    return this.#all(['show', 'map'], patternListsView, options);
  }

  mapEntries(map: string, options?: SendOptions): Promise<MapEntry[]> {
    return this.#all(['show', 'map', map], mapEntriesView, options);
  }

  /** What HAProxy would find for this sample, once for each way in which the config matches against the map. */
  lookUp(map: string, sample: string, options?: SendOptions): Promise<Lookup[]> {
    return this.#all(['get', 'map', map, sample], lookupView, options);
  }

  acls(options?: SendOptions): Promise<PatternList[]> {
    return this.#all(['show', 'acl'], patternListsView, options);
  }

  aclEntries(acl: string, options?: SendOptions): Promise<{ pattern: string }[]> {
    return this.#all(['show', 'acl', acl], aclEntriesView, options);
  }

  capturedErrors(options?: SendOptions): Promise<CapturedError[]> {
    return this.#all(['show', 'errors'], capturedErrorsView, options);
  }

  peers(options?: SendOptions): Promise<PeerState[]> {
    return this.#all(['show', 'peers'], peersView, options);
  }

  /** Needs a master socket. */
  processes(options?: SendOptions): Promise<ProcessState[]> {
    return this.#all(['show', 'proc'], processesView, options);
  }

  #checkAllowed(commands: Command[]): void {
    const write = commands.find(({ effect }) => effect === 'write');
    if (write && this.options.readOnly)
      throw new RefusedError(`'${nameOf(write)}' was not sent: read-only mode refuses writes`);
  }

  #all<T>(words: string[], view: View<T>, options?: SendOptions): Promise<T[]> {
    return collect(parseReply(this.stream(words, options), view));
  }

  #exchange(
    { timeout, signal, encoding = 'utf8', replyEncoding = encoding }: SendOptions,
    fallback = DEFAULT_TIMEOUT,
  ): Exchange {
    return { timeout: timeout ?? this.options.timeout ?? fallback, signal, encoding, replyEncoding };
  }

  /** Each piece waits for its reply: HAProxy hangs up on a client that only writes. */
  async *#sendPayload(command: Command, payload: Payload, exchange: Exchange): AsyncGenerator<string> {
    const splits = command.spec?.payload === 'lines';
    const room = (this.options.payloadBytes ?? DEFAULT_PAYLOAD_BYTES) - command.line.length;
    let sent = false;
    for (const piece of splitPayload(payload, splits ? room : Number.POSITIVE_INFINITY, exchange.encoding)) {
      if (piece.includes('\0')) throw new UsageError('a payload cannot hold a zero byte');
      yield* this.#session.run(command, piece, exchange);
      sent = true;
    }
    if (!sent && !splits) throw new UsageError(`the payload of '${nameOf(command)}' is empty`);
  }

  /** Waits for the commands that were called earlier. The function that comes back lets the next one start. */
  async #turn(): Promise<() => void> {
    const earlier = this.#queue;
    let release = (): void => {};
    this.#queue = new Promise((resolve) => {
      release = resolve;
    });
    await earlier;
    return release;
  }
}
