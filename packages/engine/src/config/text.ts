import { isUtf8 } from 'node:buffer';

const BEYOND_ASCII = /[\u0080-\uffff]/;
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/** Decodes a byte string for display or for use as a file name. Bytes that are not UTF-8 are taken as Latin-1. */
export function toText(bytes: string): string {
  if (!BEYOND_ASCII.test(bytes) || BEYOND_LATIN1.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString('utf8') : bytes;
}

/** The UTF-8 form of a text, one character for each byte. */
export function toBytes(text: string): string {
  return BEYOND_ASCII.test(text) ? Buffer.from(text, 'utf8').toString('latin1') : text;
}

/** Spells out control characters, so that text from a file cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\x00-\x1f\x7f-\x9f]/g,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

const LONGEST_QUOTE = 80;

/** A word of the config as a message shows it: decoded, quoted, and cut if it is very long. */
export function quoted(bytes: string): string {
  const text = toText(bytes);
  return `'${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}'`;
}
