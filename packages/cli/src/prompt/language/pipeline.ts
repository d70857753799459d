import { stripVTControlCharacters } from 'node:util';
import type { Query } from '../../output/query.ts';
import type { Format } from '../../shell/render.ts';

/** What the stages after a command ask for. */
export interface Pipeline {
  format: Format;
  query: Query;
  grep: string[];
  /** A `head` that counts lines, since it comes after `grep`. */
  lineLimit?: number;
}

export function matchesGrep(line: string, pipeline: Pipeline | undefined): boolean {
  const { grep = [] } = pipeline ?? {};
  return grep.every((text) => stripVTControlCharacters(line).toLowerCase().includes(text.toLowerCase()));
}
