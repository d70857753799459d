// The three xxHash functions, after https://github.com/Cyan4973/xxHash/blob/dev/doc/xxhash_spec.md.
import { rotateLeft } from './hashes.ts';

const [P1, P2, P3, P4, P5] = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1];
const Q1 = 0x9e3779b185ebca87n;
const Q2 = 0xc2b2ae3d27d4eb4fn;
const Q3 = 0x165667b19e3779f9n;
const Q4 = 0x85ebca77c2b2ae63n;
const Q5 = 0x27d4eb2f165667c5n;
const MIX1 = 0x165667919e3779f9n;
const MIX2 = 0x9fb21c651e98df25n;
const SECRET = Buffer.from(
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221' +
    'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
    'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb' +
    '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e',
  'hex',
);
const STRIPE = 64;
const STRIPES_A_BLOCK = 16;

const u64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const read32 = (bytes: Buffer, at: number): bigint => BigInt(bytes.readUInt32LE(at));
const read64 = (bytes: Buffer, at: number): bigint => bytes.readBigUInt64LE(at);
const rotate = (value: bigint, bits: bigint): bigint => u64(value << bits) | (u64(value) >> (64n - bits));
const shiftMix = (value: bigint, bits: bigint): bigint => u64(value) ^ (u64(value) >> bits);
const foldedProduct = (left: bigint, right: bigint): bigint => u64(left * right) ^ ((left * right) >> 64n);

export function xxh32(input: Buffer, seed: number): number {
  let at = 0;
  let hash = seed + P5;
  if (input.length >= 16) {
    const lanes = Int32Array.of(seed + P1 + P2, seed + P2, seed, seed - P1);
    for (const end = input.length & ~15; at < end; at += 4) {
      const lane = (at >> 2) & 3;
      lanes[lane] = Math.imul(rotateLeft(lanes[lane] + Math.imul(input.readInt32LE(at), P2), 13), P1);
    }
    hash = rotateLeft(lanes[0], 1) + rotateLeft(lanes[1], 7) + rotateLeft(lanes[2], 12) + rotateLeft(lanes[3], 18);
  }
  hash += input.length;
  for (; at + 4 <= input.length; at += 4) {
    hash = Math.imul(rotateLeft(hash + Math.imul(input.readInt32LE(at), P3), 17), P4);
  }
  for (; at < input.length; at++) hash = Math.imul(rotateLeft(hash + Math.imul(input[at], P5), 11), P1);
  hash = Math.imul(hash ^ (hash >>> 15), P2);
  hash = Math.imul(hash ^ (hash >>> 13), P3);
  return (hash ^ (hash >>> 16)) >>> 0;
}

const round64 = (lane: bigint, word: bigint): bigint => u64(rotate(lane + word * Q2, 31n) * Q1);
const finish64 = (hash: bigint): bigint => shiftMix(shiftMix(shiftMix(hash, 33n) * Q2, 29n) * Q3, 32n);

export function xxh64(input: Buffer, seed: bigint): bigint {
  let at = 0;
  let hash = seed + Q5;
  if (input.length >= 32) {
    const lanes = [seed + Q1 + Q2, seed + Q2, seed, seed - Q1];
    for (const end = input.length & ~31; at < end; at += 8) {
      const lane = (at >> 3) & 3;
      lanes[lane] = round64(lanes[lane], read64(input, at));
    }
    hash = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
    for (const lane of lanes) hash = u64((hash ^ round64(0n, lane)) * Q1 + Q4);
  }
  hash += BigInt(input.length);
  for (; at + 8 <= input.length; at += 8) hash = rotate(hash ^ round64(0n, read64(input, at)), 27n) * Q1 + Q4;
  for (; at + 4 <= input.length; at += 4) hash = rotate(hash ^ (read32(input, at) * Q1), 23n) * Q2 + Q3;
  for (; at < input.length; at++) hash = rotate(hash ^ (BigInt(input[at]) * Q5), 11n) * Q1;
  return finish64(hash);
}

const finish3 = (hash: bigint): bigint => shiftMix(shiftMix(hash, 37n) * MIX1, 32n);
const secretPair = (at: number): bigint => read64(SECRET, at) ^ read64(SECRET, at + 8);

function swapBytes(value: bigint): bigint {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64BE(u64(value));
  return read64(bytes, 0);
}

function xxh3Short(input: Buffer, seed: bigint): bigint {
  const { length } = input;
  if (length === 0) return finish64(seed ^ secretPair(56));
  if (length <= 3) {
    const packed = (input[length - 1] | (length << 8) | (input[0] << 16) | (input[length >> 1] << 24)) >>> 0;
    return finish64(BigInt(packed) ^ ((read32(SECRET, 0) ^ read32(SECRET, 4)) + seed));
  }
  if (length <= 8) {
    const key = secretPair(8) - (seed ^ swapBytes(seed & 0xffffffffn));
    const keyed = u64((read32(input, length - 4) + (read32(input, 0) << 32n)) ^ key);
    const mixed = u64((keyed ^ rotate(keyed, 49n) ^ rotate(keyed, 24n)) * MIX2);
    return shiftMix((mixed ^ ((mixed >> 35n) + BigInt(length))) * MIX2, 28n);
  }
  const low = u64(read64(input, 0) ^ (secretPair(24) + seed));
  const high = u64(read64(input, length - 8) ^ (secretPair(40) - seed));
  return finish3(BigInt(length) + swapBytes(low) + high + foldedProduct(low, high));
}

function xxh3Medium(input: Buffer, seed: bigint): bigint {
  const { length } = input;
  const mix = (at: number, key: number): bigint =>
    foldedProduct(
      u64(read64(input, at) ^ (read64(SECRET, key) + seed)),
      u64(read64(input, at + 8) ^ (read64(SECRET, key + 8) - seed)),
    );
  let hash = BigInt(length) * Q1;
  if (length <= 128) {
    for (let at = 0; 2 * at < length; at += 16) hash += mix(at, 2 * at) + mix(length - at - 16, 2 * at + 16);
    return finish3(hash);
  }
  for (let at = 0; at < 128; at += 16) hash += mix(at, at);
  hash = finish3(hash);
  for (let at = 128; at + 16 <= length; at += 16) hash += mix(at, at - 125);
  return finish3(hash + mix(length - 16, 119));
}

function xxh3Long(input: Buffer, seed: bigint): bigint {
  const secret = Buffer.allocUnsafe(SECRET.length);
  for (let at = 0; at < secret.length; at += 8) {
    secret.writeBigUInt64LE(u64(read64(SECRET, at) + (at & 8 ? -seed : seed)), at);
  }
  const lanes = BigUint64Array.of(BigInt(P3), Q1, Q2, Q3, Q4, BigInt(P2), Q5, BigInt(P1));
  const accumulate = (at: number, key: number): void => {
    for (let lane = 0; lane < 8; lane++) {
      const word = read64(input, at + 8 * lane);
      const keyed = word ^ read64(secret, key + 8 * lane);
      lanes[lane ^ 1] += word;
      lanes[lane] += (keyed & 0xffffffffn) * (keyed >> 32n);
    }
  };
  for (let stripe = 0; (stripe + 1) * STRIPE < input.length; stripe++) {
    accumulate(stripe * STRIPE, 8 * (stripe % STRIPES_A_BLOCK));
    if ((stripe + 1) % STRIPES_A_BLOCK !== 0) continue;
    for (let lane = 0; lane < 8; lane++) {
      lanes[lane] = (shiftMix(lanes[lane], 47n) ^ read64(secret, 128 + 8 * lane)) * BigInt(P1);
    }
  }
  accumulate(input.length - STRIPE, 121);
  const keyed = (lane: number): bigint => lanes[lane] ^ read64(secret, 11 + 8 * lane);
  let hash = BigInt(input.length) * Q1;
  for (let lane = 0; lane < 8; lane += 2) hash += foldedProduct(keyed(lane), keyed(lane + 1));
  return finish3(hash);
}

export function xxh3(input: Buffer, seed: bigint): bigint {
  return (input.length <= 16 ? xxh3Short : input.length <= 240 ? xxh3Medium : xxh3Long)(input, seed);
}
