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
  QUOTE,
  SPACE,
  startsWith,
} from './bytes.ts';
import { BAD_REQUEST, Scan } from './shapes.ts';
import { Role, type Step } from './steps.ts';

const VERSION = ' HTTP/';

export function scanLead({ lead }: Step, bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let offset = 0; offset < lead.length; offset++, at++) if (at >= end || bytes[at] !== lead[offset]) return ~at;
  return at;
}

export function scanValue(step: Step, bytes: Uint8Array, lineStart: number, start: number, end: number): number {
  switch (step.scan) {
    case Scan.Run:
      return scanRun(step, bytes, start, end);
    case Scan.Fixed:
      return scanFixed(step, bytes, start, end);
    case Scan.Block:
      return scanBlock(step, bytes, start, end);
    case Scan.Gap:
      if (start < end && bytes[start] === SPACE) return start + 1;
      return start === end || start === lineStart || bytes[start - 1] === SPACE ? start : ~start;
    case Scan.Integer:
      return scanInteger(step, bytes, start, end);
    case Scan.Json:
      return scanJson(bytes, start, end);
    case Scan.End: {
      let at = start;
      while (at < end && bytes[at] === SPACE) at++;
      return at === end ? end : ~at;
    }
  }
}

function scanInteger(step: Step, bytes: Uint8Array, start: number, end: number): number {
  // The mark of `option logasap` stands before whatever the number is, so `+-1` occurs too.
  let digits = start;
  if (digits < end && bytes[digits] === PLUS) digits++;
  if (digits < end && bytes[digits] === DASH) digits++;
  let at = digits;
  while (at < end && isDigit(bytes[at])) at++;
  if (at > digits || (at > start && bytes[start] === DASH)) return at;
  if (at > start) return ~at;
  if (step.mayBeEmpty) return start;
  return startsWith(bytes, start, end, '""') ? start + 2 : ~start;
}

function scanFixed({ roles }: Step, bytes: Uint8Array, start: number, end: number): number {
  const width = roles.length >> 8;
  const last = Math.min(start + width, end);
  for (let at = start, row = 0; at < last; at++, row += 256) if (roles[row + bytes[at]] === Role.Foreign) return ~at;
  return last === start + width ? last : ~end;
}

/** The shortest run. The matcher asks for a longer one if what follows does not fit. */
function scanRun(step: Step, bytes: Uint8Array, start: number, end: number): number {
  if (start === end || step.opening[bytes[start]] === 0) return step.mayBeEmpty ? start : ~start;
  let from = start;
  if (step.bareRequest) from = skipRequestLine(bytes, start, end);
  else if (!step.mayBeEmpty) from += step.roles[bytes[start]] === Role.Escape ? 2 : 1;
  else if (step.isList) return start;
  return nextEnd(step, bytes, start, from, end);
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
function scanBlock(step: Step, bytes: Uint8Array, start: number, end: number): number {
  const quote = step.field?.quoted ? 1 : 0;
  if (start + quote >= end || bytes[start + quote] !== OPEN_BRACE || (quote && bytes[start] !== QUOTE)) return start;
  const after = find(bytes, CLOSE_BRACE, start, end) + 1 + quote;
  return after <= end ? after : ~end;
}

export function isInJsonWord(byte: number): boolean {
  return isDigit(byte) || isLetter(byte) || byte === DASH || byte === DOT;
}

/** A string, a flat array, or a bare word such as `-1` or `null`. */
function scanJson(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  if (bytes[at] !== QUOTE && bytes[at] !== OPEN_BRACKET) {
    while (at < end && isInJsonWord(bytes[at])) at++;
    return at > start ? at : ~start;
  }
  for (let inString = false; at < end; at++) {
    if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === QUOTE) inString = !inString;
    if (!inString && (bytes[start] === QUOTE || bytes[at] === CLOSE_BRACKET)) return at + 1;
  }
  return ~end;
}
