/** Turns bytes into an unsigned 32-bit number. The converters and `hash-type` share these. */
export type Hash = (bytes: string) => number;

export function sdbm(bytes: string): number {
  let hash = 0;
  for (let index = 0; index < bytes.length; index++) hash = (Math.imul(hash, 65599) + bytes.charCodeAt(index)) | 0;
  return hash >>> 0;
}

export function djb2(bytes: string): number {
  let hash = 5381;
  for (let index = 0; index < bytes.length; index++) hash = (Math.imul(hash, 33) + bytes.charCodeAt(index)) | 0;
  return hash >>> 0;
}

export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Two words take in each byte and swap places, rotated by amounts that they themselves decide. */
export function wt6(bytes: string): number {
  let left = 0xa53c965a | 0;
  let right = 0x5ca6953a;
  let turns = 6 | (18 << 11);
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes.charCodeAt(index);
    const mixed = ~(left ^ byte);
    left = rotateLeft(~(right + byte), turns & 31);
    right = rotateLeft(mixed, turns >>> 11);
    turns = ((left >>> 16) ^ right) & 0xffff;
  }
  return (left ^ right) >>> 0;
}

function reflectedCrc(polynomial: number): Hash {
  const remainders = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    return remainder;
  });
  return (bytes) => {
    let crc = -1;
    for (let index = 0; index < bytes.length; index++) {
      crc = (crc >>> 8) ^ remainders[(crc ^ bytes.charCodeAt(index)) & 255];
    }
    return ~crc >>> 0;
  };
}

export const crc32: Hash = reflectedCrc(0xedb88320);
export const crc32c: Hash = reflectedCrc(0x82f63b78);

/** Bob Jenkins's 32-bit integer hash, spread by a large prime: each input bit moves half of the output. */
export function avalanche(hash: number): number {
  let word = hash | 0;
  word = (word + 0x7ed55d16 + (word << 12)) | 0;
  word = word ^ 0xc761c23c ^ (word >>> 19);
  word = (word + 0x165667b1 + (word << 5)) | 0;
  word = (word + 0xd3a2646c) ^ (word << 9);
  word = (word + 0xfd7046c5 + (word << 3)) | 0;
  word = word ^ 0xb55a4f09 ^ (word >>> 16);
  return Math.imul(word, 3221225473) >>> 0;
}
