import { textOf, utf8Of } from './bytes.ts';

enum Major {
  Unsigned,
  Negative,
  Bytes,
  Text,
  Array,
  Map,
}

const INDEFINITE = 31;
const BREAK = 0xff;
const SIMPLE_VALUES: Readonly<Record<number, string>> = { 20: 'false', 21: 'true', 22: 'null' };
/** HAProxy nests a list in a map, and nothing deeper. */
const DEEPEST = 3;

/** Writes RFC 8949 items as `+json` would have. A cut line gives JSON that is cut at the same place. */
class Transcoder {
  json = '';
  #at = 0;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get #ended(): boolean {
    return this.#at >= this.#bytes.length;
  }

  item(depth: number): void {
    const head = this.#bytes[this.#at++];
    const major = head >> 5;
    const info = head & 31;
    if (major === Major.Bytes || major === Major.Text) {
      const text = this.#string(major, info);
      const quoted = JSON.stringify(text);
      this.json += this.#at > this.#bytes.length ? quoted.slice(0, -1) : quoted;
    } else if (major === Major.Array || major === Major.Map) this.#collection(major, info, depth);
    else if (major === Major.Unsigned) this.json += this.#argument(info);
    else if (major === Major.Negative) this.json += -1n - this.#argument(info);
    else this.json += SIMPLE_VALUES[info] ?? '?';
  }

  #argument(info: number): bigint {
    if (info < 24 || info > 27) return BigInt(info);
    let value = 0n;
    for (let left = 2 ** (info - 24); left > 0; left--) value = (value << 8n) | BigInt(this.#bytes[this.#at++] ?? 0);
    return value;
  }

  #chunk(info: number): Uint8Array {
    const length = Number(this.#argument(info));
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }

  #string(major: number, info: number): string {
    const chunks = info === INDEFINITE ? [] : [this.#chunk(info)];
    if (info === INDEFINITE) {
      while (!this.#ended && this.#bytes[this.#at] !== BREAK) chunks.push(this.#chunk(this.#bytes[this.#at++] & 31));
      this.#at++;
    }
    const bytes = chunks.flatMap((chunk) => [...chunk]);
    if (major === Major.Bytes) return bytes.map((byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join('');
    return textOf(Uint8Array.from(bytes), 0, bytes.length);
  }

  #collection(major: number, info: number, depth: number): void {
    const isMap = major === Major.Map;
    const count = info === INDEFINITE ? Number.POSITIVE_INFINITY : Number(this.#argument(info)) * (isMap ? 2 : 1);
    this.json += isMap ? '{' : '[';
    if (depth === DEEPEST) return;
    for (let index = 0; index < count; index++) {
      if (this.#ended) return;
      if (this.#bytes[this.#at] === BREAK) {
        this.#at++;
        break;
      }
      if (index > 0) this.json += isMap && index % 2 === 1 ? ': ' : ', ';
      this.item(depth + 1);
    }
    this.json += isMap ? '}' : ']';
  }
}

/** The JSON form of a `+cbor` line, which HAProxy writes in hexadecimal. Undefined for any other text. */
export function jsonOfCbor(line: Uint8Array, start: number, end: number): Uint8Array | undefined {
  const hex = textOf(line, start, end);
  if (!/^[AB][0-9A-F]+$/i.test(hex)) return undefined;
  const transcoder = new Transcoder(Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)));
  transcoder.item(0);
  return utf8Of(transcoder.json);
}
