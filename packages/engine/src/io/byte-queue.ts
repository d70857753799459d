import { type Block, releaseBlock, takeBlock } from './blocks.ts';
import { allocate, copyBytes, putText } from './bytes.ts';

const NOTHING = allocate(0);

/** Bytes that wait their turn, in one piece: `bytes` from `start` to `end`. An empty queue holds no memory. */
export class ByteQueue {
  block: Block | undefined = undefined;
  bytes: Buffer = NOTHING;
  start = 0;
  end = 0;

  get length(): number {
    return this.end - this.start;
  }

  append(bytes: Buffer, start: number, end: number): void {
    if (this.end + end - start > this.bytes.length) this.#makeRoom(end - start);
    copyBytes(bytes, start, end, this.bytes, this.end);
    this.end += end - start;
  }

  appendText(text: string): void {
    if (this.end + text.length > this.bytes.length) this.#makeRoom(text.length);
    this.end = putText(text, this.bytes, this.end);
  }

  /** Puts bytes back at the front. */
  prepend(bytes: Buffer, start: number, end: number): void {
    const rest = this.view();
    const block = this.detach();
    this.append(bytes, start, end);
    this.append(rest, 0, rest.length);
    if (block) releaseBlock(block);
  }

  /** The waiting bytes, valid until the queue next changes. */
  view(): Buffer {
    return this.bytes.subarray(this.start, this.end);
  }

  consume(count: number): void {
    this.start += count;
    if (this.start >= this.end) this.clear();
  }

  clear(): void {
    const block = this.detach();
    if (block) releaseBlock(block);
  }

  /** Empties the queue, and leaves its block for the caller to release. */
  detach(): Block | undefined {
    const { block } = this;
    this.block = undefined;
    this.bytes = NOTHING;
    this.start = 0;
    this.end = 0;
    return block;
  }

  #makeRoom(more: number): void {
    const { length } = this;
    const block = takeBlock(length + more);
    copyBytes(this.bytes, this.start, this.end, block.bytes, 0);
    this.clear();
    this.block = block;
    this.bytes = block.bytes;
    this.end = length;
  }
}
