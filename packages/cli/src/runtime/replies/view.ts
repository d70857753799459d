import type { Unit } from '../../output/units.ts';

/** A parsed field. Null stands for a column that is empty in this row. */
export type Value = string | number | null;

/** How one kind of reply becomes rows, and how those are best shown. */
export interface View<T = object> {
  /** Starts on one reply. The function takes its lines some at a time, and gives the rows that they complete. */
  parser(): (lines: string[]) => T[];
  /** The rows span several lines, so the parser gets all of them at once. */
  whole?: boolean;
  /** The reply is one record, not a list. */
  single?: boolean;
  /** What a table shows unless asked otherwise. By default, everything. */
  columns?: string[];
  unitOf?(column: string): Unit | undefined;
}

export function linesOf(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export async function* parseReply<T>(
  reply: AsyncIterable<string> | Iterable<string>,
  view: View<T>,
): AsyncGenerator<T[]> {
  const parse = view.parser();
  let whole = '';
  for await (const text of reply) {
    if (view.whole) whole += text;
    else yield parse(linesOf(text));
  }
  if (view.whole) yield parse(linesOf(whole));
}

/** A parser for replies in which each line stands alone. Lines that give undefined are no rows. */
export function eachLine<T>(parse: (line: string) => T | undefined): View<T>['parser'] {
  return () => (lines) => lines.map((line) => parse(line)).filter((row) => row !== undefined);
}

/** A number where the text is one and a double holds it exactly, else the text. */
export function numberOrText(text: string): string | number {
  if (!/^-?\d+(?:\.\d+)?$/.test(text)) return text;
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

/** Every `name=value` of a text, with the first of each name winning. */
export function pairsOf(text: string): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const [, name, value] of text.matchAll(/(?<=^|[\s(])([\w.]+)=(\[[^\]]*\](?=\s|$)|\S*?)(?=\)?,?(?:\s|$))/g)) {
    if (!pairs.has(name)) pairs.set(name, value);
  }
  return Object.fromEntries(pairs);
}

export function mapValues<A, B>(record: Record<string, A>, convert: (value: A, name: string) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));
}

/** Lines in groups, each from one line that matches `heading` up to the next. */
export function blocksOf(lines: string[], heading: RegExp): string[][] {
  const blocks: string[][] = [];
  for (const line of lines) {
    if (heading.test(line)) blocks.push([]);
    blocks.at(-1)?.push(line);
  }
  return blocks;
}

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', e: '\x1b' };

/** The bytes behind a dump in which HAProxy wrote `\ `, `\n` or `\xC3`. */
export function unescapeBytes(dump: string): Buffer {
  const bytes = dump.replace(/\\(?:x([\da-fA-F]{2})|(.))/g, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[character] ?? character),
  );
  return Buffer.from(bytes, 'latin1');
}
