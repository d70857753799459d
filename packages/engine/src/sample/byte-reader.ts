/** One object serves every failure: clients can cause them at will, and a stack trace is dear. */
const TRUNCATED = new Error('a field lies beyond the end of its message');

/** Reads the big-endian fields of a binary message, inside `readWhole`. */
export class ByteReader {
  #at = 0;

  constructor(private readonly bytes: string) {}

  get remaining(): number {
    return this.bytes.length - this.#at;
  }

  /** By default, all that is left. */
  text(length = this.remaining): string {
    if (length > this.remaining) throw TRUNCATED;
    this.#at += length;
    return this.bytes.slice(this.#at - length, this.#at);
  }

  number(size: number): number {
    let value = 0;
    for (const byte of this.text(size)) value = value * 256 + byte.charCodeAt(0);
    return value;
  }

  take(length: number): ByteReader {
    return new ByteReader(this.text(length));
  }

  /** A part whose length stands before it, in `size` bytes. */
  prefixed(size: number): ByteReader {
    return this.take(this.number(size));
  }
}

/** Gives nothing if `parse` reads past the end. */
export function readWhole<T>(reader: ByteReader, parse: (reader: ByteReader) => T): T | undefined {
  try {
    return parse(reader);
  } catch (error) {
    if (error === TRUNCATED) return undefined;
    throw error;
  }
}
