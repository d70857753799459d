import { Entries, type ListKind } from './entries.ts';

/** `line` counts from 1, and `offset` is where that line starts. */
type Visit = (key: string, value: string, line: number, offset: number) => void;

function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09;
}

/** Without the spaces and tabs at its ends. `trim` would also take the byte 0xA0, which is half of `à`. */
export function trimBlanks(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/**
 * Visits the entries of a map or ACL file, given as a string of bytes, exactly as HAProxy reads them:
 * - `#` starts a comment only in the first column, and quotes and backslashes mean nothing;
 * - a carriage return or a NUL hides the rest of its line;
 * - a map's key ends at the first blank, and its value is the rest, trimmed;
 * - an ACL's pattern is the whole line, trailing blanks included.
 */
export function scanPatterns(text: string, kind: ListKind, visit: Visit): void {
  const hasCuts = text.includes('\r') || text.includes('\0');
  for (let offset = 0, line = 1, next = 0; offset < text.length; offset = next, line++) {
    next = text.indexOf('\n', offset) + 1 || text.length + 1;
    if (text[offset] === '#') continue;
    const cut = hasCuts ? text.slice(offset, next - 1).search(/[\r\0]/) : -1;
    const end = cut < 0 ? next - 1 : offset + cut;
    let start = offset;
    while (start < end && isBlank(text.charCodeAt(start))) start++;
    if (start === end) continue;
    let keyEnd = kind === 'acl' ? end : start;
    while (keyEnd < end && !isBlank(text.charCodeAt(keyEnd))) keyEnd++;
    visit(text.slice(start, keyEnd), trimBlanks(text.slice(keyEnd + 1, end)), line, offset);
  }
}

/** A line that is not a row as `Entries` holds it: indented, a comment, empty, padded, or a key with no value. */
const IRREGULAR_LINE = { map: /\n(?![^ #\n][^ \n]* [^ \n]|$)/, acl: /\n[ #\n]/ };

/** Whether a text is already what `Entries` holds, line for line. */
export function isRegular(text: string, kind: ListKind): boolean {
  if (['\t', '\r', '\0', ' \n'].some((odd) => text.includes(odd))) return false;
  const firstLine = text.slice(0, text.indexOf('\n') + 1);
  return text.endsWith('\n') && ![`\n${firstLine}`, text].some((lines) => IRREGULAR_LINE[kind].test(lines));
}

/**
 * Large files are written by programs: a heading, and then nothing but regular rows. Such a file needs no work for each
 * line, as its text can serve as it is. Undefined for any other.
 */
export function splitRegular(text: string, kind: ListKind): { heading: string; entries: Entries } | undefined {
  let start = 0;
  while (text[start] === '#' || text[start] === '\n') start = text.indexOf('\n', start) + 1 || text.length;
  const rows = text.slice(start);
  return isRegular(rows, kind) ? { heading: text.slice(0, start), entries: new Entries(kind, rows) } : undefined;
}

/** Parallel arrays, one element an entry. Keys and values are strings of bytes. */
export interface PatternFile {
  keys: string[];
  values: string[];
  lines: number[];
}

export function parsePatternFile(bytes: Buffer, kind: ListKind): PatternFile {
  const file: PatternFile = { keys: [], values: [], lines: [] };
  scanPatterns(bytes.toString('latin1'), kind, (key, value, line) => {
    file.keys.push(key);
    file.values.push(value);
    file.lines.push(line);
  });
  return file;
}
