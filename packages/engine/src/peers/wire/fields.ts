// The protocol's integers take one byte below 240. Above, the first byte holds four bits and each further one seven.
// They are 64 bits wide, and a negative one is its two's complement.
import { ProtocolError } from './messages.ts';

const ONE_BYTE_LIMIT = 240;
const MORE = 128;
const MAX_INTEGER_BYTES = 10;
/** A sum of this many bytes is still exact in a double. */
const EXACT_BYTES = 7;

/** Takes fields from `bytes`, between `position` and `end`. */
export class FieldReader {
  constructor(
    private readonly bytes: Buffer,
    public position: number,
    private readonly end: number,
  ) {}

  get left(): number {
    return this.end - this.position;
  }

  /** Whether `integer` would find all its bytes, or enough of them to refuse it. */
  get hasInteger(): boolean {
    const length = this.#integerLength();
    return length <= this.left || length > MAX_INTEGER_BYTES;
  }

  byte(): number {
    return this.bytes[this.#advance(1)];
  }

  word(): number {
    return this.bytes.readUInt32BE(this.#advance(4));
  }

  text(length: number): string {
    return this.bytes.toString('latin1', this.#advance(length), this.position);
  }

  /** The next `length` bytes, as a reader of their own. */
  part(length: number): FieldReader {
    return new FieldReader(this.bytes, this.#advance(length), this.position);
  }

  integer(): number {
    const length = this.#integerLength();
    if (length > MAX_INTEGER_BYTES) throw new ProtocolError('an integer is wider than 64 bits');
    const start = this.#advance(length);
    let value = this.bytes[start];
    let index = 1;
    for (let scale = 16; index < length && index < EXACT_BYTES; scale *= MORE)
      value += this.bytes[start + index++] * scale;
    if (index === length) return value;
    let wide = BigInt(value);
    for (; index < length; index++) wide += BigInt(this.bytes[start + index]) << BigInt(7 * index - 3);
    return Number(BigInt.asIntN(64, wide));
  }

  /** An integer that counts or names something, and so cannot be negative. */
  natural(): number {
    const value = this.integer();
    if (value < 0) throw new ProtocolError('a length or an id is out of range');
    return value;
  }

  #integerLength(): number {
    let length = 1;
    for (let limit = ONE_BYTE_LIMIT; length <= MAX_INTEGER_BYTES && length <= this.left; limit = MORE, length++) {
      if (this.bytes[this.position + length - 1] < limit) break;
    }
    return length;
  }

  #advance(length: number): number {
    if (length > this.left) throw new ProtocolError('a message ends in the middle of a field');
    this.position += length;
    return this.position - length;
  }
}

/** Collects fields. It keeps its memory from one `take` to the next. */
export class FieldWriter {
  #bytes = Buffer.allocUnsafeSlow(1024);
  #length = 0;

  /** What has been written, valid until the next write. */
  take(): Buffer {
    const written = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return written;
  }

  byte(value: number): this {
    const at = this.#extend(1);
    this.#bytes[at] = value;
    return this;
  }

  word(value: number): this {
    const at = this.#extend(4);
    this.#bytes.writeUInt32BE(value >>> 0, at);
    return this;
  }

  text(text: string): this {
    const at = this.#extend(text.length);
    this.#bytes.write(text, at, 'latin1');
    return this;
  }

  /** Moves what `other` holds here, after its length. */
  part(other: FieldWriter): this {
    const length = other.#length;
    const at = this.integer(length).#extend(length);
    for (let index = 0; index < length; index++) this.#bytes[at + index] = other.#bytes[index];
    other.#length = 0;
    return this;
  }

  integer(value: number): this {
    if (value >= 0 && value < ONE_BYTE_LIMIT) return this.byte(value);
    if (value < 0 || value > Number.MAX_SAFE_INTEGER) return this.#wideInteger(BigInt.asUintN(64, BigInt(value)));
    this.byte(ONE_BYTE_LIMIT + (value % 16));
    let rest = Math.floor((value - ONE_BYTE_LIMIT) / 16);
    for (; rest >= MORE; rest = Math.floor((rest - MORE) / MORE)) this.byte(MORE + (rest % MORE));
    return this.byte(rest);
  }

  #wideInteger(value: bigint): this {
    this.byte(ONE_BYTE_LIMIT + Number(value & 15n));
    let rest = (value - BigInt(ONE_BYTE_LIMIT)) >> 4n;
    for (; rest >= MORE; rest = (rest - BigInt(MORE)) >> 7n) this.byte(MORE + Number(rest & 127n));
    return this.byte(Number(rest));
  }

  #extend(length: number): number {
    const at = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * this.#length);
    return at;
  }
}
