import { IpAddress } from '../../io/ip.ts';

export type KeyType = 'ip' | 'ipv6' | 'integer' | 'string' | 'binary';

/** An address for `ip` and `ipv6`, a number for `integer`, and Latin-1 bytes for the others. */
export type Key = IpAddress | number | string;

/** Keys are held as big-endian words padded with zeros, so that the order of the words is the order of a dump. */
export interface KeyCodec {
  readonly words: number;
  encode(key: Key, into: Int32Array): void;
  decode(words: Int32Array): Key;
}

/** Cuts `bytes` at `limit`, and fills the rest of `into` with zeros. */
export function packBytes(bytes: string, limit: number, into: Int32Array): void {
  const length = Math.min(bytes.length, limit);
  for (let word = 0; word < into.length; word++) into[word] = 0;
  for (let index = 0; index < length; index++) into[index >> 2] |= bytes.charCodeAt(index) << (24 - 8 * (index & 3));
}

function unpackBytes(words: Int32Array): string {
  let bytes = '';
  for (const word of words)
    bytes += String.fromCharCode(word >>> 24, (word >>> 16) & 255, (word >>> 8) & 255, word & 255);
  return bytes;
}

export function unpackText(words: Int32Array): string {
  return unpackBytes(words).split('\0', 1)[0];
}

/** HAProxy sorts integer keys by their bytes in memory, the lowest first. */
function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

export function keyCodec(type: KeyType, length: number): KeyCodec {
  switch (type) {
    case 'ip':
      return {
        words: 1,
        encode(key: IpAddress, into) {
          into[0] = key.word3;
        },
        decode: (words) => IpAddress.v4(words[0]),
      };
    case 'ipv6':
      return {
        words: 4,
        encode(key: IpAddress, into) {
          into[0] = key.word0;
          into[1] = key.word1;
          into[2] = key.word2;
          into[3] = key.word3;
        },
        decode: (words) => new IpAddress(6, words[0], words[1], words[2], words[3]),
      };
    case 'integer':
      return {
        words: 1,
        encode(key: number, into) {
          into[0] = swapBytes(key);
        },
        decode: (words) => swapBytes(words[0]) >>> 0,
      };
    default:
      return {
        words: Math.ceil(length / 4),
        encode: (key: string, into) => packBytes(key, length, into),
        decode: type === 'string' ? unpackText : (words) => unpackBytes(words).slice(0, length),
      };
  }
}
