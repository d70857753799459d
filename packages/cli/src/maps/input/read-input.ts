import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import { followLinks } from '../../support/atomic-write.ts';
import { InputError, UsageError } from '../../support/errors.ts';
import { nameOf, readBytes } from '../../support/text-file.ts';
import { type ListKind, toText } from '../entries.ts';
import { scanPatterns, splitRegular, trimBlanks } from '../pattern-file.ts';
import { MAX_FILE_BYTES, plainBytes, stampOf } from '../stored-file.ts';
import { Collector, type Input, quote } from './collector.ts';
import { isHeader, readDelimited } from './delimited.ts';
import { readJson } from './json.ts';

/** `map` is HAProxy's own format, for an ACL too. */
export const INPUT_FORMATS = ['map', 'csv', 'tsv', 'json'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface InputOptions {
  /** By default, told from the file's extension, or else from its first lines. */
  format?: InputFormat;
  /** Whether the first row of CSV or TSV names the columns. By default, well-known names tell. */
  header?: boolean;
  /** A code page such as `windows-1252`. UTF-8 and UTF-16 need none. */
  encoding?: string;
  /** Accepts keys without a value. Most often they are the mark of a cut download or a misread format. */
  emptyValues?: boolean;
}

const BY_EXTENSION: Record<string, InputFormat> = {
  '.map': 'map',
  '.acl': 'map',
  '.csv': 'csv',
  '.tsv': 'tsv',
  '.json': 'json',
};

function guessFormat(text: string, kind: ListKind): InputFormat {
  const head = text.slice(0, 8192);
  // A regular expression may start with `[` too, but hardly like this.
  if (/^\s*(?:\{\s*["}]|\[\s*(?:"[^"\]]*"|\{\s*"|\[\s*["\d]|\]\s*$))/.test(head)) return 'json';
  // Any line is a valid pattern, so for an ACL nothing else stands out.
  if (kind === 'acl') return 'map';
  const lines = head.split('\n').map((line) => line.trim());
  const rows = lines.filter((line) => line !== '' && !line.startsWith('#')).slice(0, 20);
  if (rows.length > 0 && isHeader(rows[0].split('\t'), true)) return 'tsv';
  const isCsv = rows.every((row) => /^(?:"[^"]*"|[^\s,;]+)[,;]/.test(row)) && rows.some((row) => !/\s/.test(row));
  return isCsv ? 'csv' : 'map';
}

function decodeAs(encoding: string, bytes: Buffer, name: string): string {
  const decoder = (() => {
    try {
      return new TextDecoder(encoding, { fatal: true });
    } catch {
      throw new UsageError(`'${encoding}' is not a known encoding`, { hint: 'Try windows-1252 or iso-8859-15.' });
    }
  })();
  try {
    // Unless it streams, Node 20.19 reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new InputError(`${name} is not valid ${encoding}`);
  }
}

/** HAProxy's own format is bytes, whatever they mean. The others are text, and a code page cannot be guessed. */
function checkEncoding(text: string, format: InputFormat, into: Collector): void {
  const isValid = (bytes: string): boolean => !/[\x80-\xff]/.test(bytes) || isUtf8(Buffer.from(bytes, 'latin1'));
  if (isValid(text)) return;
  const line = text.split('\n').findIndex((each) => !isValid(each)) + 1;
  const hint = 'Save it as UTF-8, or name its code page, as in --encoding windows-1252.';
  if (format !== 'map') into.refuse(line, 'the text is not UTF-8', hint);
  into.warn(line, 'the text is not UTF-8; its bytes are kept as they are, unless --encoding names its code page');
}

function readNative(text: string, into: Collector): void {
  if (/^\s*<(?:!doctype|html)/i.test(text)) into.refuse(1, 'this is a web page, so a download may have failed');
  const regular = splitRegular(text, into.kind);
  if (regular) {
    into.addAll(regular.entries, regular.heading.split('\n').length);
    return;
  }
  let warned = false;
  scanPatterns(text, into.kind, (key, value, line) => {
    if (!warned && key.startsWith('#')) {
      into.warn(line, "this line is an entry: '#' starts a comment only in the first column");
      warned = true;
    }
    into.add(trimBlanks(key), value, line);
  });
}

function requireValues({ entries, placeOf }: Input): void {
  // A value never ends in a blank, so this finds the empty ones at the speed of a search.
  if (entries.kind === 'acl' || !entries.text.includes(' \n')) return;
  let index = 0;
  while (entries.value(index) !== '') index++;
  throw new InputError(`${placeOf(index)}: ${quote(entries.key(index))} has no value`, {
    hint: 'If the format was misread, name it with --format. If the value is meant to be empty, pass --empty-values.',
  });
}

/** Reads entries from the bytes of a file called `name`. */
export async function parseInput(
  kind: ListKind,
  bytes: Buffer,
  name: string,
  options: InputOptions = {},
): Promise<Input> {
  const { encoding, header } = options;
  const text = plainBytes(encoding ? Buffer.from(decodeAs(encoding, bytes, name)) : bytes, name);
  const guess = guessFormat(text, kind);
  const named = BY_EXTENSION[extname(name).toLowerCase()];
  const format = options.format ?? named ?? guess;
  if (format === 'map' && guess === 'json' && !options.format) {
    throw new InputError(`${name} looks like JSON`, { hint: 'Say how to read it: --format json or --format map.' });
  }
  const into = new Collector(kind, name);
  checkEncoding(text, format, into);
  if (format === 'json') readJson(toText(text), into);
  else if (format !== 'map') readDelimited(text, into, { header, delimiter: format === 'tsv' ? '\t' : undefined });
  else readNative(header ? text.replace(/^[^\n]*/, '') : text, into);
  const input = into.finish();
  if (!options.emptyValues && format !== 'json') requireValues(input);
  return input;
}

/** Reads entries from a file, or from standard input for `-`. */
export async function readInput(kind: ListKind, path: string, options: InputOptions = {}): Promise<Input> {
  const stamp = path === '-' ? undefined : await stampOf(path);
  const bytes = await readBytes(path, { maxBytes: MAX_FILE_BYTES });
  const input = await parseInput(kind, bytes, nameOf(path), options);
  return stamp === undefined ? input : { ...input, origin: { path: await followLinks(path).catch(() => path), stamp } };
}
