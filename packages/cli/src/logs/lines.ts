/** HAProxy writes at most 65,535 bytes a line. The rest is room for prefixes and JSON wrappers. */
export const LONGEST_LINE = 1024 * 1024;

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const BOM = Buffer.from('\ufeff');

export type LineVisitor = (bytes: Buffer, start: number, end: number) => void;

/**
 * Cuts bytes into lines as they come, and keeps no reference to a chunk. Of an overlong line it holds only enough for
 * the visitor to see that it is overlong.
 */
export class LineSplitter {
  readonly #visit: LineVisitor;
  #held: Buffer[] = [];
  #heldLength = 0;

  constructor(visit: LineVisitor) {
    this.#visit = visit;
  }

  push(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      if (this.#heldLength === 0) this.#emit(chunk, start, end);
      else {
        this.#hold(chunk, start, end);
        this.flush();
      }
      start = end + 1;
    }
    this.#hold(chunk, start, chunk.length);
  }

  /** Takes what is left as a line, though nothing ended it. */
  flush(): void {
    if (this.#heldLength === 0) return;
    const line = Buffer.concat(this.#held);
    this.#held = [];
    this.#heldLength = 0;
    this.#emit(line, 0, line.length);
  }

  #hold(chunk: Buffer, from: number, end: number): void {
    let start = from;
    // A `copytruncate` under a writer that does not append leaves a hole of any size before the next line.
    while (this.#heldLength === 0 && start < end && chunk[start] === 0) start++;
    const length = Math.min(end - start, 2 * LONGEST_LINE - this.#heldLength);
    if (length <= 0) return;
    this.#held.push(Buffer.from(chunk.subarray(start, start + length)));
    this.#heldLength += length;
  }

  #emit(bytes: Buffer, from: number, to: number): void {
    let start = from;
    let end = to;
    while (end > start && bytes[end - 1] === CARRIAGE_RETURN) end--;
    // Files that were joined have a byte-order mark in the middle, too.
    if (bytes[start] === BOM[0] && BOM.equals(bytes.subarray(start, start + BOM.length))) start += BOM.length;
    while (start < end && bytes[start] <= SPACE) start++;
    this.#visit(bytes, start, end);
  }
}
