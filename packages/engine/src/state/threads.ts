import type { MessagePort } from 'node:worker_threads';
import { clock } from '../io/clock.ts';
import { reportFault } from '../io/faults.ts';

type Message =
  | { readonly name: string; readonly argument: unknown; readonly call?: number }
  | { readonly answers: number; readonly result?: unknown };

/** Work that one thread can ask of the others. Arguments and results are copied, apart from shared memory. */
export interface Procedure<Argument, Result> {
  /** Runs it here at once and then in every other thread, and gives the results of those that answered. */
  everywhere(argument: Argument): Promise<Result[]>;
  /** Runs it in every other thread, without waiting. Calls from one thread arrive in order. */
  elsewhere(argument: Argument): void;
  /** Runs it in one thread, which may be this one, without waiting. */
  tell(thread: number, argument: Argument): void;
}

/** This thread's place among the engine's threads, and its lines to the others. Thread 0 is the main one. */
export class Threads {
  readonly #handlers = new Map<string, (argument: never) => unknown>();
  readonly #ports = new Map<number, MessagePort>();
  readonly #calls = new Map<number, { thread: number; settle(results: unknown[]): void }>();
  #nextCall = 0;

  constructor(
    readonly id = 0,
    readonly count = 1,
  ) {}

  /** Every thread defines the same procedures while it loads the config. */
  define<Argument, Result>(
    name: string,
    handler: (argument: Argument) => Result | Promise<Result>,
  ): Procedure<Argument, Result> {
    this.#handlers.set(name, handler);
    return {
      everywhere: async (argument) => {
        const here = handler(argument);
        const others = Promise.all([...this.#ports.keys()].map((thread) => this.#call(thread, name, argument)));
        return [await here, ...((await others).flat() as Result[])];
      },
      elsewhere: (argument) => {
        for (const port of this.#ports.values()) port.postMessage({ name, argument });
      },
      tell: (thread, argument) => {
        if (thread === this.id) handler(argument);
        else this.#ports.get(thread)?.postMessage({ name, argument });
      },
    };
  }

  connect(thread: number, port: MessagePort): void {
    this.#ports.set(thread, port);
    port.on('message', (message: Message) => void this.#receive(port, message));
    // A thread that has ended answers nothing more, and nobody may go on waiting for it.
    port.on('close', () => {
      this.#ports.delete(thread);
      for (const [call, waiting] of this.#calls) if (waiting.thread === thread) this.#settle(call, []);
    });
  }

  disconnect(): void {
    for (const port of this.#ports.values()) port.close();
  }

  #call(thread: number, name: string, argument: unknown): Promise<unknown[]> {
    return new Promise((settle) => {
      const call = this.#nextCall++;
      this.#calls.set(call, { thread, settle });
      this.#ports.get(thread)?.postMessage({ name, argument, call });
    });
  }

  #settle(call: number, results: unknown[]): void {
    this.#calls.get(call)?.settle(results);
    this.#calls.delete(call);
  }

  async #receive(port: MessagePort, message: Message): Promise<void> {
    clock.tick();
    if ('answers' in message) return this.#settle(message.answers, 'result' in message ? [message.result] : []);
    const answers = message.call;
    try {
      const result = await this.#handlers.get(message.name)?.(message.argument as never);
      if (answers !== undefined) port.postMessage({ answers, result });
    } catch (error) {
      reportFault(error);
      if (answers !== undefined) port.postMessage({ answers });
    }
  }
}
