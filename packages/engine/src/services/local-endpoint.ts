import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Endpoint, Failure, type Fields, type Inbox, NO_INBOX } from '../http/endpoint.ts';
import type { Head } from '../http/head.ts';
import { clock } from '../io/clock.ts';
import { reportFault } from '../io/faults.ts';

/** Latin-1 text, or bytes. */
export type Pieces = Iterable<string | Buffer> | AsyncIterable<string | Buffer>;

/** How much of a long answer is made between two turns of the event loop. */
const SLICE = 32 * 1024;

/** The base of services that stand in for a server. It sends long answers at the client's pace, between other work. */
export abstract class LocalEndpoint implements Endpoint {
  full = false;
  protected inbox: Inbox = NO_INBOX;
  /** Aborts when the stream has ended. */
  protected readonly lifetime = new AbortController();
  #paused = false;
  #wake: (() => void) | undefined;

  abstract sendHead(head: Head): void;
  abstract sendData(bytes: Buffer, start: number, end: number): void;
  abstract sendEnd(trailers: Fields | undefined): void;

  attach(inbox: Inbox): void {
    this.inbox = inbox;
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    this.#paused = false;
    this.#wake?.();
  }

  startTunnel(): void {}

  detach(): void {
    this.inbox = NO_INBOX;
    this.lifetime.abort();
    this.resume();
  }

  protected get detached(): boolean {
    return this.lifetime.signal.aborted;
  }

  /** Runs `work`, and ends the stream if it throws. */
  protected launch(work: () => Promise<void>): void {
    work().catch((error) => reportFault(error, () => this.inbox.onFailure(Failure.Internal)));
  }

  protected emit(piece: string | Buffer): void {
    const bytes = typeof piece === 'string' ? Buffer.from(piece, 'latin1') : piece;
    clock.tick();
    this.inbox.onData(bytes, 0, bytes.length);
    this.inbox.process();
  }

  protected end(): void {
    this.inbox.onEnd(undefined);
    this.inbox.process();
  }

  /** Stops early if the stream ends. An empty piece lets other work run, for a producer that is long in finding any. */
  protected async emitAll(pieces: Pieces): Promise<void> {
    if (Symbol.asyncIterator in pieces) {
      for await (const piece of pieces) if (!(await this.#emitPaced(piece))) return;
      return;
    }
    let slice = '';
    for (const piece of pieces) {
      slice += typeof piece === 'string' ? piece : piece.toString('latin1');
      if (slice.length < SLICE && piece.length > 0) continue;
      if (!(await this.#emitPaced(slice))) return;
      slice = '';
      await nextTurn();
    }
    await this.#emitPaced(slice);
  }

  /** Says whether anyone still listens. */
  async #emitPaced(piece: string | Buffer): Promise<boolean> {
    if (piece.length > 0) this.emit(piece);
    while (this.#paused) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return !this.detached;
  }
}
