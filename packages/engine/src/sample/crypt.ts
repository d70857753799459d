// The MD5 and SHA methods of crypt(3), after https://www.akkadia.org/drepper/SHA-crypt.txt.
import { hash } from 'node:crypto';
import { type Crypt, loadSystemCrypt } from '../io/native/crypt.ts';
import { toBuffer } from './bytes.ts';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const FORMAT = /^\$(1|5|6)\$(?:rounds=(\d+)\$)?([^$]*)\$[^$]*$/;
const MD5_ROUNDS = 1000;
const SHA_ROUNDS = 5000;
const NOTHING = Buffer.alloc(0);
/** The system's crypt(3) refuses longer passwords too. The work grows with the square of the length. */
const MAX_PASSWORD = 511;

type Digest = (...parts: Buffer[]) => Buffer;

const digestOf =
  (algorithm: string): Digest =>
  (...parts) =>
    hash(algorithm, Buffer.concat(parts), 'buffer');
const repeatTo = (bytes: Buffer, length: number): Buffer => (length === 0 ? NOTHING : Buffer.alloc(length, bytes));

/** One of two values for each bit of `length`, the lowest first. */
function byBits(length: number, ifSet: Buffer, ifClear: Buffer): Buffer[] {
  return length === 0 ? [] : [length & 1 ? ifSet : ifClear, ...byBits(length >> 1, ifSet, ifClear)];
}

function stretch(digest: Digest, start: Buffer, password: Buffer, salt: Buffer, rounds: number): Buffer {
  let result = start;
  for (let round = 0; round < rounds; round++) {
    const [first, last] = round % 2 ? [password, result] : [result, password];
    result = digest(first, round % 3 ? salt : NOTHING, round % 7 ? password : NOTHING, last);
  }
  return result;
}

/** Each group of bytes is written as one number in base 64, its lowest digit first. */
function encode(bytes: Buffer, groups: number[][]): string {
  let text = '';
  for (const group of groups) {
    let value = group.reduce((sum, index) => (sum << 8) | bytes[index], 0);
    for (let digit = 0; digit <= group.length; digit++, value >>= 6) text += ALPHABET[value & 63];
  }
  return text;
}

/** Byte n goes with the bytes one and two thirds of the digest further on, and each group is turned once more. */
function rotatingGroups(count: number, turn: 1 | 2): number[][] {
  return Array.from({ length: count }, (_, group) =>
    [0, 1, 2].map((place) => group + count * ((place + turn * group) % 3)),
  );
}

function md5Crypt(password: Buffer, salt: Buffer): string {
  const digest = digestOf('md5');
  const filler = repeatTo(digest(password, salt, password), password.length);
  const start = digest(
    password,
    toBuffer('$1$'),
    salt,
    filler,
    ...byBits(password.length, Buffer.of(0), password.subarray(0, 1)),
  );
  const groups = [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]];
  return encode(stretch(digest, start, password, salt, MD5_ROUNDS), groups);
}

function shaCrypt(bits: 256 | 512, password: Buffer, salt: Buffer, rounds: number): string {
  const digest = digestOf(`sha${bits}`);
  const { length } = password;
  const alternate = digest(password, salt, password);
  const start = digest(password, salt, repeatTo(alternate, length), ...byBits(length, alternate, password));
  const hiddenPassword = repeatTo(digest(repeatTo(password, length * length)), length);
  const hiddenSalt = repeatTo(digest(repeatTo(salt, salt.length * (16 + start[0]))), salt.length);
  const groups = bits === 256 ? [...rotatingGroups(10, 2), [31, 30]] : [...rotatingGroups(21, 1), [63]];
  return encode(stretch(digest, start, hiddenPassword, hiddenSalt, rounds), groups);
}

let systemCrypt: Crypt | undefined;

/** For DES, bcrypt, yescrypt and whatever else the system knows. It marks a setting that it cannot read with a `*`. */
function systemCryptLike(stored: string): ((password: string) => string) | undefined {
  systemCrypt ??= loadSystemCrypt();
  const crypt = systemCrypt;
  return crypt && /^[^*]/.test(crypt('', stored)) ? (password) => crypt(password, stored) : undefined;
}

/** Gives the function that hashes a password as `stored` was hashed, or nothing if the method is out of reach. */
export function cryptLike(stored: string): ((password: string) => string) | undefined {
  const match = FORMAT.exec(stored);
  if (!match) return systemCryptLike(stored);
  const [, method, rounds = SHA_ROUNDS, saltText] = match;
  const settings = stored.slice(0, stored.lastIndexOf('$') + 1);
  const salt = toBuffer(saltText.slice(0, method === '1' ? 8 : 16));
  return (password) => {
    if (password.length > MAX_PASSWORD) return '';
    const bytes = toBuffer(password);
    return (
      settings +
      (method === '1' ? md5Crypt(bytes, salt) : shaCrypt(method === '5' ? 256 : 512, bytes, salt, Number(rounds)))
    );
  };
}
