import { COLON, DOT, find, isDigit, QUESTION_MARK, startsWith } from './bytes.ts';

export const BAD_REQUEST = '<BADREQ>';

/** How the matcher finds the end of a value. Only a run can have more than one possible end. */
export enum Scan {
  Integer,
  Run,
  Fixed,
  Block,
  Json,
  /** A space that HAProxy leaves out after an item that wrote nothing. */
  Gap,
  End,
}

/** What a kind of value looks like in a line. Byte sets are written as the inside of a regular expression's class. */
export interface Shape {
  readonly scan: Scan;
  /** The bytes that it may hold. */
  readonly alphabet: string;
  /** The bytes that it may start with, where those are fewer. */
  readonly opening?: string;
  /** For a fixed shape: `9` is a digit, `?` any byte of the alphabet, and all else stands for itself. */
  readonly template?: string;
  /** A last word on a run. It looks at a bounded number of bytes. */
  readonly accepts?: (bytes: Uint8Array, start: number, end: number) => boolean;
  readonly mayBeEmpty?: boolean;
  /** Ordinary text does not pass for it, so finding it shows that a line is in this format. */
  readonly distinctive?: boolean;
  /** Its beginning is worth having when the line was cut inside it. */
  readonly usefulInPart?: boolean;
  /** For export, where the alphabet alone says too little. It has no capturing group and no look-around. */
  readonly pattern?: string;
}

const ANY = String.raw`\s\S`;
const WORD = '^ "';
const LONGEST_ADDRESS = 45;

const COLON_WEIGHT = 256;
/** Adding these up counts dots and colons without a branch, which the processor would guess wrong at every dot. */
const WEIGHTS = Uint16Array.from({ length: 256 }, (_, byte) => (byte === COLON ? COLON_WEIGHT : Number(byte === DOT)));

function hasDoubleColon(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) if (bytes[at] === COLON && bytes[at - 1] === COLON) return true;
  return false;
}

/** `-` and `unix` stand where a connection has no IP address. */
function isAddress(bytes: Uint8Array, start: number, end: number): boolean {
  const length = end - start;
  if (length > LONGEST_ADDRESS) return false;
  let weight = 0;
  for (let at = start; at < end; at++) weight += WEIGHTS[bytes[at]];
  const dots = weight % COLON_WEIGHT;
  if (dots > 0) return dots === 3 && isDigit(bytes[end - 1]);
  if (weight === 7 * COLON_WEIGHT) return true;
  if (weight > 0) return hasDoubleColon(bytes, start, end) && (bytes[end - 1] !== COLON || bytes[end - 2] === COLON);
  return length <= 1
    ? length === 0 || startsWith(bytes, start, end, '-')
    : length === 4 && startsWith(bytes, start, end, 'unix');
}

function isHexAddress(bytes: Uint8Array, start: number, end: number): boolean {
  const isWhole = (end - start === 8 || end - start === 32) && find(bytes, COLON, start, end) === end;
  return isWhole || isAddress(bytes, start, end);
}

function isQuery(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end || bytes[start] === QUESTION_MARK) return true;
  return end - start === BAD_REQUEST.length && startsWith(bytes, start, end, BAD_REQUEST);
}

const DAY_AND_TIME = '99/???/9999:99:99:99';
const DAY_AND_TIME_PATTERN = String.raw`\d{2}/[A-Za-z]{3}/\d{4}:\d{2}:\d{2}:\d{2}`;

export const SHAPES = {
  integer: { scan: Scan.Integer, alphabet: '0-9+"-', distinctive: true },
  /** An integer that runs straight into the next number, as in `%Ts%ms`. */
  digits: { scan: Scan.Run, alphabet: '0-9+-', distinctive: true },
  hex: { scan: Scan.Run, alphabet: '0-9A-F"-' },
  hexTimestamp: { scan: Scan.Fixed, alphabet: '0-9A-F', template: '????????' },
  milliseconds: { scan: Scan.Fixed, alphabet: '0-9', template: '???' },
  address: { scan: Scan.Run, alphabet: '0-9A-Fa-f.:unix-', accepts: isAddress, distinctive: true },
  hexAddress: { scan: Scan.Run, alphabet: '0-9A-Fa-f.:unix-', accepts: isHexAddress },
  date: {
    scan: Scan.Fixed,
    alphabet: '0-9A-Za-z',
    template: `${DAY_AND_TIME}.999`,
    distinctive: true,
    pattern: String.raw`${DAY_AND_TIME_PATTERN}\.\d{3}`,
  },
  zonedDate: {
    scan: Scan.Fixed,
    alphabet: '0-9A-Za-z+-',
    template: `${DAY_AND_TIME} ?9999`,
    distinctive: true,
    pattern: String.raw`${DAY_AND_TIME_PATTERN} [+-]\d{4}`,
  },
  termination: { scan: Scan.Fixed, alphabet: 'A-Za-z-', template: '??' },
  terminationWithCookies: { scan: Scan.Fixed, alphabet: 'A-Za-z-', template: '????' },
  name: { scan: Scan.Run, alphabet: WORD },
  uri: { scan: Scan.Run, alphabet: WORD, usefulInPart: true },
  path: { scan: Scan.Run, alphabet: `${WORD}?`, usefulInPart: true },
  query: {
    scan: Scan.Run,
    alphabet: WORD,
    opening: '?<',
    accepts: isQuery,
    mayBeEmpty: true,
    usefulInPart: true,
    pattern: String.raw`\?[^ "]*|${BAD_REQUEST}|`,
  },
  request: { scan: Scan.Run, alphabet: '^"', usefulInPart: true },
  text: { scan: Scan.Run, alphabet: ANY, usefulInPart: true },
  /** `{a|b}`, or nothing where the frontend captures nothing. */
  block: { scan: Scan.Block, alphabet: ANY, opening: '{"', mayBeEmpty: true, usefulInPart: true },
  list: { scan: Scan.Run, alphabet: ANY, mayBeEmpty: true, usefulInPart: true },
  json: { scan: Scan.Json, alphabet: ANY, distinctive: true, usefulInPart: true },
} satisfies Record<string, Shape>;
