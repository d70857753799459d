import type { Fields, Inbox } from './endpoint.ts';
import { CHUNKED, UNTIL_CLOSE } from './head.ts';
import { INCOMPLETE, parseFields } from './head-parser.ts';
import type { HeadPool } from './head-pool.ts';

enum State {
  Plain,
  FirstDigit,
  Size,
  AfterSize,
  Extension,
  SizeLf,
  Chunk,
  ChunkCr,
  ChunkLf,
  Trailers,
  Done,
  Invalid,
}

const [TAB, LF, CR, SPACE, SEMICOLON] = [9, 10, 13, 32, 59];
const LARGEST_CHUNK = 2 ** 52;
/** These would mean something else to a recipient that merges trailers into the head (RFC 9110, 6.5.1). */
export const NOT_TRAILERS = new Set(['content-length', 'transfer-encoding', 'host', 'connection', 'upgrade', 'te']);

function hexValue(byte: number): number {
  if (byte >= 48 && byte <= 57) return byte - 48;
  const lower = byte | 32;
  return lower >= 97 && lower <= 102 ? lower - 87 : -1;
}

/** Takes the framing off an HTTP/1 body (RFC 9112, 6 and 7). Chunks are framed anew on the way out. */
export class BodyDecoder {
  /** Of the body, or of the chunk. */
  remaining = 0;
  trailers: Fields | undefined = undefined;
  #state = State.Done;
  #sizeLineLength = 0;

  constructor(private readonly heads: HeadPool) {}

  get done(): boolean {
    return this.#state === State.Done;
  }

  get invalid(): boolean {
    return this.#state === State.Invalid;
  }

  /** Whether the bytes to come are all body. */
  get plain(): boolean {
    return this.#state === State.Plain;
  }

  get endsAtClose(): boolean {
    return this.remaining === Number.POSITIVE_INFINITY;
  }

  start(bodyLength: number): void {
    this.trailers = undefined;
    this.#sizeLineLength = 0;
    this.remaining = bodyLength === UNTIL_CLOSE ? Number.POSITIVE_INFINITY : Math.max(bodyLength, 0);
    this.#state = bodyLength === 0 ? State.Done : bodyLength === CHUNKED ? State.FirstDigit : State.Plain;
  }

  /** Accounts for plain bytes that went by unseen. */
  skip(count: number): void {
    this.remaining -= count;
    if (this.remaining === 0) this.#state = this.#state === State.Plain ? State.Done : State.ChunkCr;
  }

  /** Gives the offset of the first byte that it has not used: one after the body, or of unfinished trailers. */
  decode(bytes: Buffer, start: number, end: number, inbox: Inbox): number {
    let at = start;
    while (at < end && this.#state < State.Done) {
      if (this.#state === State.Plain || this.#state === State.Chunk) {
        const count = this.remaining < end - at ? this.remaining | 0 : end - at;
        this.skip(count);
        inbox.onData(bytes, at, at + count);
        at += count;
      } else if (this.#state === State.Trailers) {
        return this.#readTrailers(bytes, at, end);
      } else {
        this.#state = ++this.#sizeLineLength > this.heads.bufferSize ? State.Invalid : this.#afterByte(bytes[at++]);
      }
    }
    return at;
  }

  #afterByte(byte: number): State {
    switch (this.#state) {
      case State.FirstDigit:
      case State.Size: {
        const digit = hexValue(byte);
        if (digit < 0) return this.#state === State.Size ? this.#afterSize(byte) : State.Invalid;
        this.remaining = this.remaining * 16 + digit;
        return this.remaining < LARGEST_CHUNK ? State.Size : State.Invalid;
      }
      case State.AfterSize:
        return this.#afterSize(byte);
      case State.Extension:
        return byte === CR || byte === LF ? this.#afterSize(byte) : State.Extension;
      case State.SizeLf:
        return byte === LF ? this.#afterSize(byte) : State.Invalid;
      default:
        if (byte === LF) return State.FirstDigit;
        return byte === CR && this.#state === State.ChunkCr ? State.ChunkLf : State.Invalid;
    }
  }

  #afterSize(byte: number): State {
    if (byte === CR) return State.SizeLf;
    if (byte === SEMICOLON) return State.Extension;
    if (byte !== LF) return byte === SPACE || byte === TAB ? State.AfterSize : State.Invalid;
    this.#sizeLineLength = 0;
    return this.remaining > 0 ? State.Chunk : State.Trailers;
  }

  #readTrailers(bytes: Buffer, start: number, end: number): number {
    const head = this.heads.take();
    const limit = Math.min(end, start + this.heads.bufferSize);
    const after = parseFields(bytes, start, limit, head, false);
    if (after >= 0) {
      this.#state = State.Done;
      if (head.count > 0) {
        const fields = Array.from({ length: head.count }, (_, index) => [head.name(index), head.value(index)] as const);
        this.trailers = fields.filter(([name]) => !NOT_TRAILERS.has(name));
      }
    } else if (after !== INCOMPLETE || limit - start === this.heads.bufferSize) {
      this.#state = State.Invalid;
    }
    this.heads.release(head);
    return after >= 0 ? after : start;
  }
}
