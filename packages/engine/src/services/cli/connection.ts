import type { Stream } from '../../stream/stream.ts';
import { LocalEndpoint } from '../local-endpoint.ts';
import { type Answer, type CliState, Message, Refusal, requireLevel, Severity } from './command.ts';
import type { CommandTable } from './command-table.ts';
import { parseCommand, readLine } from './lines.ts';

const SEVERITY_NAMES = { 3: 'err', 4: 'warning', 5: 'notice', 6: 'info' } as const;

/** One client of the stats socket. It reads commands, runs them one at a time, and frames their answers as 2.6 does. */
export class CliConnection extends LocalEndpoint {
  #input = '';
  #inputEnded = false;
  #onInput: (() => void) | undefined;
  /** As in HAProxy, a command and its payload must fit in one buffer. */
  readonly #limit: number;

  constructor(
    private readonly stream: Stream,
    private readonly table: CommandTable,
    private readonly state: CliState,
  ) {
    super();
    this.#limit = stream.runtime.heads.bufferSize;
    this.launch(() => this.#serve());
  }

  sendHead(): void {}

  sendData(bytes: Buffer, start: number, end: number): void {
    this.#input += bytes.toString('latin1', start, end);
    this.full = this.#input.length > 2 * this.#limit;
    this.#onInput?.();
  }

  sendEnd(): void {
    this.#inputEnded = true;
    this.#onInput?.();
  }

  override detach(): void {
    super.detach();
    this.#input = '';
    this.sendEnd();
  }

  async #serve(): Promise<void> {
    const { state } = this;
    for (let more = true; more; ) {
      const command = await this.#take((input) => parseCommand(input), this.#limit);
      const payload = command?.expectsPayload ? await this.#readPayload(this.#limit - command.end) : undefined;
      if (!command || (command.expectsPayload && payload === undefined)) break;
      await this.#answer(command.words, payload);
      if (state.quitting) break;
      await this.emitAll([state.interactive ? '\n> ' : '\n']);
      more = state.interactive || !command.endsLine || this.#input !== '';
    }
    this.end();
  }

  async #readPayload(room: number): Promise<string | undefined> {
    let payload = '';
    for (;;) {
      if (this.state.interactive) this.emit('+ ');
      const next = readLine(this.#input, room - payload.length);
      if (next) this.#consume(next.end);
      const line = next ?? (await this.#take((input) => readLine(input, room - payload.length), room - payload.length));
      if (!line) return undefined;
      if (line.text === '') return payload;
      payload += `${line.text}\n`;
    }
  }

  /** Waits until `parse` finds something within `limit` bytes. Undefined if it never will. */
  async #take<T extends { end: number }>(
    parse: (input: string) => T | undefined,
    limit: number,
  ): Promise<T | undefined> {
    for (;;) {
      const found = parse(this.#input);
      if (found && found.end < limit) {
        this.#consume(found.end);
        return found;
      }
      if (this.#inputEnded || this.#input.length >= limit) return undefined;
      await new Promise<void>((resolve) => {
        this.#onInput = resolve;
      });
    }
  }

  #consume(count: number): void {
    this.#input = this.#input.slice(count);
    if (!this.full || this.#input.length > this.#limit) return;
    this.full = false;
    this.inbox.onDrain();
  }

  async #answer(words: string[], payload: string | undefined): Promise<void> {
    try {
      const answer = await this.#run(words, payload);
      if (answer instanceof Message) this.#say(answer);
      else if (answer) await this.emitAll(typeof answer === 'string' ? [answer] : answer);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#say(new Message(`${error.message}\n`, Severity.Error));
    }
  }

  #run(words: string[], payload: string | undefined): Answer | Promise<Answer> {
    const { stream, state } = this;
    const found = this.table.find(words);
    if (!found) return new Message(this.table.unknown(words));
    requireLevel(state, found.command.level);
    const interrupted = (): AbortSignal => this.#interruption();
    return found.command.run({ runtime: stream.runtime, args: found.args, payload, state, stream, interrupted });
  }

  #interruption(): AbortSignal {
    const controller = new AbortController();
    // A client that has gone would otherwise keep its place under `stats maxconn` until there is something to send.
    this.#onInput = () => controller.abort();
    if (this.#input !== '' || this.#inputEnded) setImmediate(this.#onInput);
    return controller.signal;
  }

  #say({ text, severity }: Message): void {
    const marks = { none: '', number: `[${severity}]: `, string: `[${SEVERITY_NAMES[severity]}]: ` };
    this.emit(marks[this.state.severityOutput] + text);
  }
}
