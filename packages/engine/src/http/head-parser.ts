import { putText, readText, spells } from '../io/bytes.ts';
import { FIELD, type Head } from './head.ts';

/**
 * A parse gives the offset after the head, or INCOMPLETE, or a lower number for a head that is invalid, from which
 * `faultOffset` tells where. The parser keeps no state: an incomplete head is parsed again from its start.
 */
export const INCOMPLETE = -1;
const invalidAt = (offset: number): number => -2 - offset;
export const faultOffset = (result: number): number => -2 - result;

const [TAB, LF, CR, SPACE, HASH, DOT, ZERO, COLON, DELETE] = [9, 10, 13, 32, 35, 46, 48, 58, 127];

/** For each byte of a token (RFC 9110, 5.6.2), its lower case. 0 for all others. */
const TOKEN = new Uint8Array(256);
for (let byte = 0; byte < 128; byte++) {
  const character = String.fromCharCode(byte);
  if (/[!#$%&'*+.^_`|~0-9a-z-]/i.test(character)) TOKEN[byte] = character.toLowerCase().charCodeAt(0);
}

export function isToken(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (!TOKEN[text.charCodeAt(index)]) return false;
  return text !== '';
}

const METHODS = ['GET', 'POST', 'HEAD', 'PUT', 'DELETE', 'OPTIONS', 'PATCH', 'CONNECT', 'TRACE'];
const VERSION_LENGTH = 'HTTP/1.1'.length;
/** What HAProxy's buffer spends on bookkeeping, for a head and for each field, so that both refuse the same sizes. */
const HEAD_COST = 72;
const FIELD_COST = 4;

const FRAMING_NAME = /^(content-length|transfer-encoding)$/i;

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/** `lenient` is `option accept-invalid-http-request`: it admits odd bytes in the target and in names. */
export function parseRequestHead(bytes: Buffer, start: number, end: number, head: Head, lenient: boolean): number {
  const limit = Math.min(end, start + head.bytes.length);
  let at = parseRequestLine(bytes, start, limit, head, lenient);
  if (at >= 0) at = parseFields(bytes, at, limit, head, lenient);
  return at === INCOMPLETE && limit - start === head.bytes.length ? invalidAt(limit) : at;
}

export function parseResponseHead(bytes: Buffer, start: number, end: number, head: Head, lenient: boolean): number {
  const limit = Math.min(end, start + head.bytes.length);
  let at = parseStatusLine(bytes, start, limit, head);
  if (at >= 0) at = parseFields(bytes, at, limit, head, lenient);
  return at === INCOMPLETE && limit - start === head.bytes.length ? invalidAt(limit) : at;
}

/** RFC 9112, 3. */
function parseRequestLine(bytes: Buffer, start: number, end: number, head: Head, lenient: boolean): number {
  const output = head.bytes;
  let at = skipEmptyLines(bytes, start, end);
  if (at < 0) return at;
  let out = 0;
  while (at < end && TOKEN[bytes[at]] !== 0) output[out++] = bytes[at++];
  if (at === end) return INCOMPLETE;
  if (out === 0 || !isBlank(bytes[at])) return invalidAt(at);
  head.method = methodOf(output, out);
  output[out++] = SPACE;

  head.wordStart = out;
  for (at = skipBlanks(bytes, at, end); at < end; at++) {
    const byte = bytes[at];
    if (byte <= SPACE || byte === DELETE) break;
    if ((byte > DELETE || byte === HASH) && !lenient) return invalidAt(at);
    output[out++] = byte;
  }
  if (at === end) return INCOMPLETE;
  if (!isBlank(bytes[at])) return invalidAt(at);
  head.wordEnd = out;
  output[out++] = SPACE;

  at = parseVersion(bytes, skipBlanks(bytes, at, end), end, head, out);
  return at < 0 ? at : endStartLine(bytes, at, end, head, out + VERSION_LENGTH);
}

/** RFC 9112, 4. */
function parseStatusLine(bytes: Buffer, start: number, end: number, head: Head): number {
  const output = head.bytes;
  let at = skipEmptyLines(bytes, start, end);
  if (at >= 0) at = parseVersion(bytes, at, end, head, 0);
  if (at < 0) return at;
  if (at < end && !isBlank(bytes[at])) return invalidAt(at);
  let out = VERSION_LENGTH;
  output[out++] = SPACE;

  at = skipBlanks(bytes, at, end);
  let status = 0;
  for (let digits = 0; digits < 3; digits++, at++) {
    if (at === end) return INCOMPLETE;
    if (!isDigit(bytes[at])) return invalidAt(at);
    status = status * 10 + bytes[at] - ZERO;
    output[out++] = bytes[at];
  }
  if (at === end) return INCOMPLETE;
  if (status < 100 || (!isBlank(bytes[at]) && bytes[at] !== CR && bytes[at] !== LF)) return invalidAt(at);
  head.status = status;
  output[out++] = SPACE;

  head.wordStart = out;
  for (at = skipBlanks(bytes, at, end); at < end && bytes[at] !== CR && bytes[at] !== LF; at++) {
    output[out++] = bytes[at];
  }
  head.wordEnd = out;
  return endStartLine(bytes, at, end, head, out);
}

/** RFC 9112, 5. It parses trailers too, into an empty head. */
export function parseFields(bytes: Buffer, start: number, end: number, head: Head, lenient: boolean): number {
  const output = head.bytes;
  let at = start;
  let out = head.used;
  while (at < end && bytes[at] !== CR && bytes[at] !== LF) {
    const nameStart = out;
    for (; at < end && bytes[at] !== COLON; at++) {
      const lower = TOKEN[bytes[at]];
      if (lower === 0 && !(lenient && isTolerable(bytes, at, end, at - (out - nameStart)))) return invalidAt(at);
      output[out++] = lower || bytes[at];
    }
    if (at === end) return INCOMPLETE;
    if (out === nameStart || head.count + 1 === head.pool.maxFields) return invalidAt(at);
    const nameLength = out - nameStart;
    output[out++] = COLON;
    output[out++] = SPACE;

    const valueStart = out;
    at++;
    for (;;) {
      if (out === valueStart) at = skipBlanks(bytes, at, end);
      for (; at < end; at++) {
        const byte = bytes[at];
        if (byte <= CR && (byte === CR || byte === LF)) break;
        output[out++] = byte;
      }
      const next = skipLineEnd(bytes, at, end);
      if (next < 0) return next;
      if (next === end) return INCOMPLETE;
      const folded = isBlank(bytes[next]);
      // A folded line's break becomes spaces (RFC 9112, 5.2).
      if (folded && out > valueStart) for (; at < next; at++) output[out++] = SPACE;
      at = next;
      if (!folded) break;
    }
    while (out > valueStart && isBlank(output[out - 1])) out--;

    const slot = head.count++ * FIELD;
    if (slot === head.fields.length) head.growFields();
    head.fields[slot] = nameStart;
    head.fields[slot + 1] = nameLength;
    head.nameLengths |= 1 << nameLength;
    head.fields[slot + 2] = out;
    output[out++] = CR;
    output[out++] = LF;
  }
  head.used = out;
  if (at < end && exceedsLimits(head)) return invalidAt(at);
  return skipLineEnd(bytes, at, end);
}

/** Whether a head that has arrived is too large, or has too many fields. */
export function exceedsLimits({ used, count, pool }: Head): boolean {
  return used + HEAD_COST + FIELD_COST * count > pool.inputLimit || count > pool.maxFields;
}

/** Not even leniently may white space hide a name (RFC 9112, 5.1), so a space must stand between two other words. */
function isTolerable(bytes: Buffer, at: number, end: number, nameStart: number): boolean {
  if (bytes[at] !== SPACE) return bytes[at] > SPACE;
  const wordFollows = at + 1 === end || (bytes[at + 1] > SPACE && bytes[at + 1] !== COLON);
  return at > nameStart && wordFollows && !FRAMING_NAME.test(readText(bytes, nameStart, at));
}

function parseVersion(bytes: Buffer, start: number, end: number, head: Head, out: number): number {
  const pattern = 'HTTP/0.0';
  for (let index = 0; index < VERSION_LENGTH; index++) {
    if (start + index >= end) return INCOMPLETE;
    const byte = bytes[start + index];
    const wanted = pattern.charCodeAt(index);
    if (wanted === ZERO ? !isDigit(byte) : byte !== wanted) return invalidAt(start + index);
    head.bytes[out + index] = byte;
  }
  const major = bytes[start + 5] - ZERO;
  const minor = bytes[start + 7] - ZERO;
  if (major === 1 && minor <= 1) {
    head.version = minor === 1 ? '1.1' : '1.0';
  } else {
    head.version = String.fromCharCode(ZERO + major, DOT, ZERO + minor);
    head.lineEdited = true;
  }
  return start + VERSION_LENGTH;
}

function endStartLine(bytes: Buffer, at: number, end: number, head: Head, out: number): number {
  head.lineEnd = putText('\r\n', head.bytes, out);
  head.used = head.lineEnd;
  return skipLineEnd(bytes, at, end);
}

/** A bare LF ends a line too (RFC 9112, 2.2). A bare CR is invalid. */
function skipLineEnd(bytes: Buffer, start: number, end: number): number {
  const at = start < end && bytes[start] === CR ? start + 1 : start;
  if (at === end) return INCOMPLETE;
  return bytes[at] === LF ? at + 1 : invalidAt(at);
}

function skipEmptyLines(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at >= 0 && at < end && (bytes[at] === CR || bytes[at] === LF)) at = skipLineEnd(bytes, at, end);
  return at;
}

function skipBlanks(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && isBlank(bytes[at])) at++;
  return at;
}

function methodOf(bytes: Buffer, length: number): string {
  for (const method of METHODS) if (method.length === length && spells(bytes, 0, method)) return method;
  return readText(bytes, 0, length);
}
