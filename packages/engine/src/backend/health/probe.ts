import { socketOptions } from '../../io/socket-options.ts';
import { type Expiring, Timer } from '../../io/timers.ts';
import type { Receiver, Transport } from '../../io/transport.ts';
import { describeSystemError } from '../../load/arguments.ts';
import { type CheckResult, CheckStatus } from '../../state/check-state.ts';
import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import { Connecting, type Dialer } from '../connecting.ts';
import type { CheckConnection, Detour, Handshakes } from './connection.ts';
import { standInStream } from './sample-context.ts';

/** Ends a check before its script does. */
export class CheckFailure {
  constructor(readonly result: CheckResult) {}
}

/** One kind of check, as a conversation. It gives a result, or throws a CheckFailure. */
export interface Script {
  /** Each one that `run` may open. */
  readonly connections: readonly CheckConnection[];
  run(probe: Probe): Promise<CheckResult>;
}

export interface ProbeSettings {
  readonly detour: Detour;
  readonly handshakes: Handshakes;
  /** The time for the whole check, unless there is a `readTimeout`. */
  readonly interval: number;
  /** `timeout check`: the time that it has once it has connected. */
  readonly readTimeout?: number;
  /** `check-proto`, or the server's `proto`. */
  readonly proto?: string;
}

/** The C library's words, which operators search their logs for, where Node has others. */
const REASONS: Readonly<Record<string, string>> = {
  EHOSTUNREACH: 'No route to host',
  EADDRNOTAVAIL: 'Cannot assign requested address',
};

function describe(code: string): string {
  const text = REASONS[code] ?? describeSystemError({ code, message: code });
  return text[0].toUpperCase() + text.slice(1);
}

/** With the handshake's last ACK held back, a connection that is reset at once never reaches the server's program. */
const UNNOTICED = socketOptions({ quickAck: 0 });

/** One run of a check: its connection, its deadline, and what the server has sent. */
export class Probe implements Dialer, Receiver, Expiring {
  readonly stream = undefined;
  /** What has come since the last `connect` or `send`, as Latin-1. */
  input = '';
  /** The server has closed, or has sent a buffer's worth. */
  exhausted = false;
  /** `h2` where the config or ALPN says so. */
  protocol = '';
  /** What a check that only connects has proved. */
  reach = CheckStatus.L4OK;
  /** Added to the reason of a connection error or a timeout. */
  whereabouts = '';
  timeoutStatus = CheckStatus.L7TOUT;
  /** Runs when the connection is given up. */
  readonly cleanUps: (() => void)[] = [];
  readonly #timer: Timer = new Timer(this);
  #context: Stream | undefined;
  #connecting: Connecting | undefined;
  #transport: Transport | undefined;
  #resets = false;
  #linger = false;
  #failure: CheckFailure | undefined;
  #wake = (): void => {};

  constructor(
    readonly server: Server,
    private readonly settings: ProbeSettings,
  ) {
    this.#timer.after(settings.interval);
  }

  /** For the samples and formats of a check's rules. */
  get context(): Stream {
    this.#context ??= standInStream(this.server, this.cleanUps);
    return this.#context;
  }

  /** With `briefly`, nothing will be said on the connection. */
  async connect(connection: CheckConnection, briefly = false): Promise<void> {
    const { server, settings } = this;
    const { runtime, timeouts } = server.proxy;
    this.#disconnect();
    const address = settings.detour.addressOf(server, connection.ip, connection.port?.(this.context));
    if (!address) throw new CheckFailure({ status: CheckStatus.SOCKERR, info: 'The server has no address' });
    const handshakes = settings.handshakes.get(connection) ?? [];
    const options = server.link.connectOptions(undefined);
    this.#linger = connection.linger === true || handshakes.length > 0;
    const unnoticed = briefly && !this.#linger && address.ip !== undefined && runtime.driver.name !== 'node';
    this.#resets = unnoticed;
    this.protocol = connection.proto ?? (connection.usesServerOptions ? (settings.proto ?? '') : '');
    if (settings.readTimeout) this.#timer.after(Math.min(timeouts.connect, settings.interval));
    const extra = [...(options?.extra ?? []), ...(unnoticed ? UNNOTICED : [])];
    this.#connecting = new Connecting(runtime.driver, address, { ...options, extra }, handshakes, this);
    const plain = this.#connecting.transport;
    // Only TLS puts a transport of its own in the place of the socket's.
    this.reach = (await this.until(() => this.#transport)) === plain ? CheckStatus.L4OK : CheckStatus.L6OK;
    if (settings.readTimeout) this.#timer.after(settings.readTimeout);
  }

  send(text: string): void {
    this.input = '';
    this.#resets = false;
    this.#transport?.writeText(text);
  }

  /** Hands the connection over, to HTTP/2. Whoever takes it calls `notify` and `fail`. */
  takeTransport(): Transport | undefined {
    const transport = this.#transport;
    this.#transport = undefined;
    return transport;
  }

  /** Asks `judge` after each piece of input, until it gives something. */
  receive<T>(judge: (input: string, exhausted: boolean) => T | undefined): Promise<T> {
    this.#transport?.resume();
    return this.until(() => judge(this.input, this.exhausted));
  }

  /** Asks `judge` after each `notify`, until it gives something or the check has failed. */
  async until<T>(judge: () => T | undefined): Promise<T> {
    for (;;) {
      const judgement = judge();
      if (judgement !== undefined) return judgement;
      if (this.#failure) throw this.#failure;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  notify(): void {
    this.#wake();
  }

  fail(status: CheckStatus, reason = ''): void {
    this.#failure ??= new CheckFailure({ status, info: reason + this.whereabouts });
    this.notify();
  }

  /** Lets go of everything. A script that is still waiting fails. */
  close(): void {
    this.#timer.cancel();
    this.#disconnect();
    this.#context?.response.clear();
    this.fail(CheckStatus.UNK);
  }

  onReady({ transport, protocol }: Connecting): void {
    this.#connecting = undefined;
    this.#transport = transport;
    this.protocol ||= protocol;
    transport.receiver = this;
    this.notify();
  }

  onRefused(code: string, { reached }: Connecting): void {
    this.#connecting = undefined;
    if (code === 'ENOENT') this.fail(CheckStatus.SOCKERR, `General socket error (${describe(code)})`);
    else this.fail(reached ? CheckStatus.L6RSP : CheckStatus.L4CON, describe(code));
  }

  onTimeout(): void {
    if (!this.#connecting) this.fail(this.timeoutStatus);
    else this.fail(this.#connecting.reached ? CheckStatus.L6TOUT : CheckStatus.L4TOUT);
  }

  onData(bytes: Buffer, start: number, end: number): void {
    const room = this.server.proxy.runtime.heads.bufferSize - this.input.length;
    this.input += bytes.toString('latin1', start, Math.min(end, start + room));
    this.#resets = !this.#linger;
    if (end - start < room) this.notify();
    else this.onEnd();
  }

  onEnd(): void {
    this.exhausted = true;
    this.#transport?.pause();
    this.notify();
  }

  onError(code: string): void {
    // What came before a reset is still an answer.
    if (this.input) this.onEnd();
    else this.fail(CheckStatus.SOCKERR, describe(code));
  }

  onConnected(): void {}

  onDrain(): void {}

  /** A reset leaves no TIME_WAIT behind, but would drop what has been written and not yet answered. */
  #disconnect(): void {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    this.#connecting?.cancel();
    this.#connecting = undefined;
    if (this.#resets) this.takeTransport()?.reset();
    else this.takeTransport()?.close(this.settings.interval);
    this.input = '';
    this.exhausted = false;
  }
}
