import { textOf } from './bytes.ts';
import type { Field } from './fields.ts';

const JSON_ESCAPE = /((?:\\u00[89a-f][0-9a-f])+)|\\u([0-9a-f]{4})|\\(.)/gis;
const JSON_LETTERS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** A run such as `#C3#A9`, whose escapes are `width` characters long and end in two hexadecimal digits. */
function textOfEscapes(run: string, width: number): string {
  const bytes = new Uint8Array(run.length / width);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = Number.parseInt(run.slice((index + 1) * width - 2, (index + 1) * width), 16);
  }
  return textOf(bytes, 0, bytes.length);
}

export function removeBackslashes(text: string, { backslashEscapes }: Field): string {
  if (!backslashEscapes || !text.includes('\\')) return text;
  if (backslashEscapes === 'plain') return text.replace(/\\(["\\\]])/g, '$1');
  return text.replace(JSON_ESCAPE, (_, high?: string, code?: string, letter = '') => {
    if (high) return backslashEscapes === 'json' ? JSON.parse(`"${high.toLowerCase()}"`) : textOfEscapes(high, 6);
    return code ? String.fromCharCode(Number.parseInt(code, 16)) : (JSON_LETTERS[letter] ?? letter);
  });
}

export function removeHashes(text: string, { hashEscapes }: Field): string {
  return hashEscapes && text.includes('#') ? text.replace(/(?:#[0-9A-F]{2})+/g, (run) => textOfEscapes(run, 3)) : text;
}
