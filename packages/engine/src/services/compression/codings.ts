import { crc32 } from 'node:zlib';

/** What surrounds the deflate blocks. `sum` carries a checksum from piece to piece. */
export interface Wrapping {
  readonly header: Buffer;
  readonly initialSum: number;
  sum(piece: Buffer, before: number): number;
  trailer(sum: number, length: number): Buffer;
}

export interface Coding {
  /** As clients ask for it. */
  readonly token: string;
  /** `identity` has none. */
  readonly wrapping?: Wrapping;
}

const NOTHING = Buffer.alloc(0);
const ADLER_BASE = 65521;

function adler32(piece: Buffer, before: number): number {
  let low = before & 0xffff;
  let high = before >>> 16;
  for (const byte of piece) {
    low = (low + byte) % ADLER_BASE;
    high = (high + low) % ADLER_BASE;
  }
  return ((high << 16) | low) >>> 0;
}

/** RFC 1952. */
const gzip: Wrapping = {
  header: Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 4, 3]),
  initialSum: 0,
  sum: crc32,
  trailer(sum, length) {
    const trailer = Buffer.allocUnsafe(8);
    trailer.writeUInt32LE(sum, 0);
    trailer.writeUInt32LE(length >>> 0, 4);
    return trailer;
  },
};

/** RFC 1950. */
const zlib: Wrapping = {
  header: Buffer.from([0x78, 0x01]),
  initialSum: 1,
  sum: adler32,
  trailer(sum) {
    const trailer = Buffer.allocUnsafe(4);
    trailer.writeUInt32BE(sum);
    return trailer;
  },
};

/** By their names in `compression algo`. */
export const CODINGS: Readonly<Record<string, Coding>> = {
  identity: { token: 'identity' },
  gzip: { token: 'gzip', wrapping: gzip },
  deflate: { token: 'deflate', wrapping: zlib },
  'raw-deflate': {
    token: 'deflate',
    wrapping: { header: NOTHING, initialSum: 0, sum: () => 0, trailer: () => NOTHING },
  },
};
