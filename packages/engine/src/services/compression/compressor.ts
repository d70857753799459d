import { constants, deflateRawSync } from 'node:zlib';
import type { Fields, Sink } from '../../http/endpoint.ts';
import type { Head } from '../../http/head.ts';
import { Count, Rate } from '../../state/counters.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Budget } from './budget.ts';
import type { Wrapping } from './codings.ts';

/** An empty block that is marked as the last. */
const LAST_BLOCK = Buffer.from([0x03, 0x00]);

/**
 * Deflates each piece of a body by itself, and flushes it. The blocks add up to one valid stream, nothing is held
 * back from a client that is waiting, and a slow response ties up no zlib state between its pieces.
 */
export class Compressor implements Sink {
  #sum: number;
  #length = 0;

  constructor(
    private readonly next: Sink,
    private readonly wrapping: Wrapping,
    private readonly budget: Budget,
    private readonly stream: Stream,
  ) {
    this.#sum = wrapping.initialSum;
  }

  get full(): boolean {
    return this.next.full;
  }

  sendHead(head: Head): void {
    this.next.sendHead(head);
  }

  sendData(bytes: Buffer, start: number, end: number): void {
    if (start === end) return;
    const { budget, wrapping } = this;
    const piece = bytes.subarray(start, end);
    // Over its budget, it finishes the response in stored blocks, which cost next to nothing.
    const level = budget.exhausted ? 0 : budget.zlibOptions.level;
    const blocks = deflateRawSync(piece, { ...budget.zlibOptions, level, finishFlush: constants.Z_SYNC_FLUSH });
    this.#pass(this.#length === 0 ? [wrapping.header, blocks] : [blocks]);
    this.#sum = wrapping.sum(piece, this.#sum);
    this.#length += piece.length;
    // Logs and counters show what the client was sent.
    this.stream.response.size -= piece.length;
    if (level === 0) {
      this.#count(Count.CompressionBypassed, piece.length);
      return;
    }
    this.#count(Count.CompressionIn, piece.length);
    this.#count(Count.CompressionOut, blocks.length);
    this.stream.runtime.counters.tick(Rate.CompressionIn, piece.length);
    this.stream.runtime.counters.tick(Rate.CompressionOut, blocks.length);
  }

  sendEnd(trailers: Fields | undefined): void {
    const { wrapping } = this;
    this.#pass([
      ...(this.#length === 0 ? [wrapping.header] : []),
      LAST_BLOCK,
      wrapping.trailer(this.#sum, this.#length),
    ]);
    this.#count(Count.CompressedResponses, 1);
    this.next.sendEnd(trailers);
  }

  #pass(parts: Buffer[]): void {
    const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.stream.response.size += bytes.length;
    this.next.sendData(bytes, 0, bytes.length);
  }

  #count(count: Count, amount: number): void {
    this.stream.frontend.frontendCounters.add(count, amount);
    this.stream.backend.backendCounters.add(count, amount);
  }
}
