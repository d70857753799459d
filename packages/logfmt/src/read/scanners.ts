/**
 * Each scanner gives the end of the value that starts at `start`. Where there is none it gives `~position`, the place
 * at which it gave up: that tells the matcher what the attempt cost, and whether the line ran out.
 */
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  DASH,
  DOT,
  find,
  isDigit,
  isLetter,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  QUESTION_MARK,
  QUOTE,
  SPACE,
  startsWith,
} from './bytes.ts';
import { BAD_REQUEST, SHAPES } from './shapes.ts';
import { Role, type Step } from './steps.ts';

const NINE = 0x39;
const VERSION = ' HTTP/';

export function scanInteger(step: Step, bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at > start ? at : scanSignedOrMissing(step, bytes, start, end);
}

function scanSignedOrMissing(step: Step, bytes: Uint8Array, start: number, end: number): number {
  // The mark of `option logasap` stands before whatever the number is, so `+-1` occurs too.
  let digits = start;
  if (digits < end && bytes[digits] === PLUS) digits++;
  if (digits < end && bytes[digits] === DASH) digits++;
  if (digits > start) {
    let at = digits;
    while (at < end && isDigit(bytes[at])) at++;
    return at > digits || bytes[start] === DASH ? at : ~at;
  }
  if (step.mayBeEmpty) return start;
  return startsWith(bytes, start, end, '""') ? start + 2 : ~start;
}

export function scanFixed({ template, roles }: Step, bytes: Uint8Array, start: number, end: number): number {
  const length = Math.min(template.length, end - start);
  for (let index = 0; index < length; index++) {
    const wanted = template[index];
    const byte = bytes[start + index];
    if (wanted === NINE ? !isDigit(byte) : wanted === QUESTION_MARK ? roles[byte] === Role.Foreign : byte !== wanted) {
      return ~(start + index);
    }
  }
  return length === template.length ? start + length : ~end;
}

/** The shortest run. The matcher asks for a longer one if what follows does not fit. */
export function scanRun(step: Step, bytes: Uint8Array, start: number, end: number): number {
  if (start === end || !step.opening[bytes[start]]) return step.mayBeEmpty ? start : ~start;
  if (step.bareRequest) return nextEnd(step, bytes, start, skipRequestLine(bytes, start, end), end);
  if (!step.mayBeEmpty) return lengthenRun(step, bytes, start, start, end);
  return step.field?.shape === SHAPES.list ? start : nextEnd(step, bytes, start, start, end);
}

/** The next possible end of a run after `previous`. */
export function lengthenRun(step: Step, bytes: Uint8Array, start: number, previous: number, end: number): number {
  if (previous === end || !step.opening[bytes[start]]) return ~previous;
  const role = step.roles[bytes[previous]];
  if (role === Role.Foreign) return ~previous;
  return nextEnd(step, bytes, start, previous + (role === Role.Escape ? 2 : 1), end);
}

function nextEnd({ roles, accepts }: Step, bytes: Uint8Array, start: number, from: number, end: number): number {
  for (let at = from; ; at++) {
    while (at < end && roles[bytes[at]] === Role.Ordinary) at++;
    if (at >= end) return !accepts || accepts(bytes, start, end) ? end : ~end;
    const role = roles[bytes[at]];
    if (role === Role.Escape) at++;
    else if (!accepts || accepts(bytes, start, at)) return at;
    else if (role === Role.Foreign) return ~at;
  }
}

/** Passes `GET /path HTTP/1.1`, or only the method where the URI was cut and took the version with it. */
function skipRequestLine(bytes: Uint8Array, start: number, end: number): number {
  if (startsWith(bytes, start, end, BAD_REQUEST)) return start + BAD_REQUEST.length;
  const uri = Math.min(find(bytes, SPACE, start, end) + 1, end);
  const uriEnd = find(bytes, SPACE, uri, end);
  return startsWith(bytes, uriEnd, end, VERSION) ? Math.min(uriEnd + VERSION.length + '1.1'.length, end) : uri;
}

/** Braces inside a captured header are escaped, so the first closing one ends the block. */
export function scanBlock(step: Step, bytes: Uint8Array, start: number, end: number): number {
  const quote = step.field?.quoted ? 1 : 0;
  if (start + quote >= end || bytes[start + quote] !== OPEN_BRACE || (quote && bytes[start] !== QUOTE)) return start;
  const after = find(bytes, CLOSE_BRACE, start, end) + 1 + quote;
  return after <= end ? after : ~end;
}

/** A string, a flat array, or a bare word such as `-1` or `null`. */
export function scanJson(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  if (bytes[at] !== QUOTE && bytes[at] !== OPEN_BRACKET) {
    while (at < end && (isDigit(bytes[at]) || isLetter(bytes[at]) || bytes[at] === DASH || bytes[at] === DOT)) at++;
    return at > start ? at : ~start;
  }
  for (let inString = false; at < end; at++) {
    if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === QUOTE) inString = !inString;
    if (!inString && (bytes[start] === QUOTE || bytes[at] === CLOSE_BRACKET)) return at + 1;
  }
  return ~end;
}
