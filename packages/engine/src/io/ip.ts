const IPV4_MAPPED = 0xffff;
const DOTTED_QUAD = /^(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})$/;
const HEX_GROUP = /^[0-9a-f]{1,4}$/i;

/**
 * An IP address as four signed 32-bit words, most significant first. An IPv4 address has the words of its mapped
 * form (::ffff:a.b.c.d), so that masks, hashes and table keys treat both families alike.
 */
export class IpAddress {
  #text: string | undefined = undefined;

  constructor(
    readonly family: 4 | 6,
    readonly word0: number,
    readonly word1: number,
    readonly word2: number,
    readonly word3: number,
  ) {}

  static v4(value: number): IpAddress {
    return new IpAddress(4, 0, 0, IPV4_MAPPED, value | 0);
  }

  static fromBytes(bytes: Buffer, offset: number, family: 4 | 6): IpAddress {
    const word = (index: number): number => bytes.readInt32BE(offset + 4 * index);
    return family === 4 ? IpAddress.v4(word(0)) : new IpAddress(6, word(0), word(1), word(2), word(3));
  }

  static parse(text: string): IpAddress | undefined {
    if (text.includes(':')) return parseV6(text);
    const value = parseV4(text);
    return value === undefined ? undefined : IpAddress.v4(value);
  }

  /** Whether `word3` is an IPv4 address, natively or mapped. */
  get holdsV4(): boolean {
    return this.word2 === IPV4_MAPPED && this.word0 === 0 && this.word1 === 0;
  }

  /** 0.0.0.0 or :: */
  get isUnspecified(): boolean {
    return this.word3 === 0 && (this.family === 4 || (this.word0 | this.word1 | this.word2) === 0);
  }

  equals(other: IpAddress): boolean {
    const { word0, word1, word2, word3 } = other;
    return this.word3 === word3 && this.word2 === word2 && this.word1 === word1 && this.word0 === word0;
  }

  /** 4 or 16 bytes, in network order. */
  toBytes(): Buffer {
    const words = this.family === 4 ? [this.word3] : [this.word0, this.word1, this.word2, this.word3];
    const bytes = Buffer.allocUnsafe(4 * words.length);
    for (const [index, word] of words.entries()) bytes.writeInt32BE(word, 4 * index);
    return bytes;
  }

  toString(): string {
    this.#text ??= this.family === 4 ? formatV4(this.word3) : formatV6(this);
    return this.#text;
  }
}

function parseV4(text: string): number | undefined {
  const match = DOTTED_QUAD.exec(text);
  if (!match) return undefined;
  let value = 0;
  for (let index = 1; index <= 4; index++) {
    const octet = Number(match[index]);
    if (octet > 255) return undefined;
    value = (value << 8) | octet;
  }
  return value;
}

function parseV6(text: string): IpAddress | undefined {
  const lastGroup = text.lastIndexOf(':') + 1;
  const quad = parseV4(text.slice(lastGroup));
  const hex =
    quad === undefined
      ? text
      : `${text.slice(0, lastGroup)}${(quad >>> 16).toString(16)}:${(quad & 0xffff).toString(16)}`;
  const halves = hex.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const stated = halves.flat();
  const complete = halves.length === 1 ? stated.length === 8 : halves.length === 2 && stated.length < 8;
  if (!complete || !stated.every((group) => HEX_GROUP.test(group))) return undefined;
  const groups = [...halves[0], ...Array<string>(8 - stated.length).fill('0'), ...(halves[1] ?? [])];
  const word = (index: number): number =>
    (Number.parseInt(groups[2 * index], 16) << 16) | Number.parseInt(groups[2 * index + 1], 16);
  return new IpAddress(6, word(0), word(1), word(2), word(3));
}

function formatV4(value: number): string {
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

/** RFC 5952: the first longest run of two or more zero groups becomes `::`. */
function formatV6(address: IpAddress): string {
  if (address.holdsV4) return `::ffff:${formatV4(address.word3)}`;
  const { word0, word1, word2, word3 } = address;
  const groups = [word0, word1, word2, word3].flatMap((word) => [word >>> 16, word & 0xffff]);
  let gapStart = 0;
  let gapLength = 0;
  for (let index = 0, run = 0; index < groups.length; index++) {
    run = groups[index] === 0 ? run + 1 : 0;
    if (run > gapLength) [gapStart, gapLength] = [index + 1 - run, run];
  }
  const join = (part: number[]): string => part.map((group) => group.toString(16)).join(':');
  return gapLength < 2
    ? join(groups)
    : `${join(groups.slice(0, gapStart))}::${join(groups.slice(gapStart + gapLength))}`;
}
