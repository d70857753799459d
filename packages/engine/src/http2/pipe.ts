import { Duplex } from 'node:stream';
import type { Transport } from '../io/transport.ts';

type Done = (error?: Error | null) => void;

/** A transport as the Node stream that node:http2 takes for a socket. Its owner pushes what arrives. */
export class Pipe extends Duplex {
  #blocked: Done | undefined = undefined;
  #broken = false;

  constructor(
    private readonly transport: Transport,
    private readonly onOutput: (bytes: Buffer) => void,
  ) {
    super();
  }

  /** The transport has room again. */
  unblock(): void {
    const done = this.#blocked;
    this.#blocked = undefined;
    done?.();
  }

  /** Nothing more can be sent. Writes must still complete, or Node would not read what has come before. */
  discardOutput(): void {
    this.#broken = true;
    this.unblock();
  }

  override _read(): void {
    if (!this.#broken) this.transport.resume();
  }

  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    if (!this.#broken) {
      for (const { chunk } of writes) {
        this.transport.write(chunk, 0, chunk.length);
        this.onOutput(chunk);
      }
    }
    if (!this.#broken && this.transport.full) this.#blocked = done;
    else done();
  }
}
