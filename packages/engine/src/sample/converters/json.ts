import type { Call } from '../call.ts';
import { type ConverterTable, converter } from '../definitions.ts';
import { leadingInteger } from '../integers.ts';
import type { Value } from '../value.ts';

interface Decoding {
  /** A bad sequence is dropped, instead of failing the whole text. */
  readonly silent?: boolean;
  /** A character that is spelled with more bytes than it needs is accepted. */
  readonly permissive?: boolean;
}

const SHORT_ESCAPES: Record<string, string | undefined> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  '\b': 'b',
  '\f': 'f',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
};
const UNSAFE_BYTE = /[^ -~]|["\\/]/g;
const UNSAFE_SEQUENCE =
  /[\xc0-\xdf][\x80-\xbf]?|[\xe0-\xef][\x80-\xbf]{0,2}|[\xf0-\xf7][\x80-\xbf]{0,3}|[^ -~]|["\\/]/g;
const SMALLEST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

function escapeCharacter(code: number): string {
  const char = String.fromCharCode(code);
  if (char in SHORT_ESCAPES) return `\\${SHORT_ESCAPES[char]}`;
  return code >= 0x20 && code < 0x7f ? char : `\\u${code.toString(16).padStart(4, '0')}`;
}

/** Nothing for a broken sequence, and for a character that one `\u` cannot spell. */
function decodeSequence(sequence: string, { permissive }: Decoding): number | undefined {
  const lead = sequence.charCodeAt(0);
  if (lead < 0x80) return lead;
  if (sequence.length < 2 || sequence.length !== Math.clz32(~(lead << 24))) return undefined;
  let code = lead & (0x7f >> sequence.length);
  for (let index = 1; index < sequence.length; index++) code = (code << 6) | (sequence.charCodeAt(index) & 0x3f);
  const overlong = code < SMALLEST_OF_LENGTH[sequence.length];
  return (overlong && !permissive) || code > 0xfffd || (code >= 0xd800 && code <= 0xdfff) ? undefined : code;
}

function utf8Escaper(decoding: Decoding): (text: string) => string | undefined {
  return (text) => {
    let broken = false;
    const escaped = text.replace(UNSAFE_SEQUENCE, (sequence) => {
      const code = decodeSequence(sequence, decoding);
      broken ||= code === undefined;
      return code === undefined ? '' : escapeCharacter(code);
    });
    return broken && !decoding.silent ? undefined : escaped;
  };
}

const ESCAPERS = {
  ascii: (text: string): string | undefined => text.replace(UNSAFE_BYTE, (byte) => escapeCharacter(byte.charCodeAt(0))),
  utf8: utf8Escaper({}),
  utf8s: utf8Escaper({ silent: true }),
  utf8p: utf8Escaper({ permissive: true }),
  utf8ps: utf8Escaper({ permissive: true, silent: true }),
};

const TOKEN = /[ \t\r\n]*("(?:[^"\\]|\\.)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[{}[\]:,])/sy;
const PATH_STEP = /\.((?:[^.[\\]|\\.)*)|\[(\d+)\]/gs;

/**
 * The token at `path`. It reads no further than it must, so it works on the start of a long body, takes the first of
 * two equal keys, and keeps all the digits of a number. JSON.parse does none of these.
 */
function findToken(json: string, path: readonly (string | number)[]): string | undefined {
  TOKEN.lastIndex = 0;
  const next = (): string | undefined => TOKEN.exec(json)?.[1];
  const skipsToSibling = (): boolean => {
    for (let depth = 0, token = next(); token !== undefined && depth >= 0; token = next()) {
      if (token === ',' && depth === 0) return true;
      if (token === '{' || token === '[') depth++;
      else if (token === '}' || token === ']') depth--;
    }
    return false;
  };
  for (const step of path) {
    if (next() !== (typeof step === 'number' ? '[' : '{')) return undefined;
    if (typeof step === 'number') {
      for (let skipped = 0; skipped < step; skipped++) if (!skipsToSibling()) return undefined;
      continue;
    }
    for (let key = next(); ; key = next()) {
      if (key?.[0] !== '"' || next() !== ':') return undefined;
      if (key.slice(1, -1) === step) break;
      if (!skipsToSibling()) return undefined;
    }
  }
  return next();
}

/** Only escapes that stand for one byte can be decoded. */
function decodeString(token: string): string | undefined {
  try {
    const text: string = JSON.parse(token);
    return /[^\0-\xff]/.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** printf's `%g`: six digits at most, with an exponent where they do not reach. */
function shortDecimal(value: number): string {
  const [digits, exponent] = value.toExponential(5).split('e');
  if (!(Number(exponent) < -4 || Number(exponent) > 5)) return `${Number(value.toPrecision(6))}`;
  return `${Number(digits)}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

/** Compiles the arguments of `json_query` and its kin: a path, and perhaps `int`. */
export function compileQuery(call: Call): (json: string) => Value | undefined {
  const text = call.text(0);
  if (!text.startsWith('$')) call.fail("a path starts with '$', as in '$.user.name'");
  const path = [...text.matchAll(PATH_STEP)].map(([, key, index]) => key?.replace(/\\(.)/gs, '$1') ?? Number(index));
  const asInteger = call.choice(1, { int: true }, false);
  return (json) => {
    const token = findToken(json, path) ?? '';
    if (token === 'true' || token === 'false') return token === 'true';
    if (token[0] === '"') return decodeString(token);
    if (!/^[-\d]/.test(token)) return undefined;
    return asInteger ? leadingInteger(token) : shortDecimal(Number(token));
  };
}

export const JSON_CONVERTERS: ConverterTable = {
  json: converter('str', 'str', (call) => call.choice(0, ESCAPERS, ESCAPERS.ascii)),
  json_query: converter('str', 'any', compileQuery),
};
