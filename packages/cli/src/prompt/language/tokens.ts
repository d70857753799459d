import { splitWords } from '../../runtime/words.ts';
import { readDuration } from '../../support/duration.ts';
import { STAGES } from './vocabulary.ts';

export interface Token {
  /** As typed, with its escapes. */
  text: string;
  start: number;
}

/** One command of a line, cut up. */
export interface Clause {
  /** `watch` and its interval. */
  watch: Token[];
  /** A master's `@1`. */
  route?: Token;
  words: Token[];
  stages: Token[][];
}

const TOKEN = /;|(?:\\.?|[^\s;\\])+/g;
const STAGE_NAMES = [...STAGES.map(({ name }) => name), 'watch'];
const GLUED_PIPE = new RegExp(`(?<=[^\\\\])(?=\\|(?:${STAGE_NAMES.join('|')}|)(?:$|\\|))`);

export const wordOf = ({ text }: Token): string => splitWords(text)[0] ?? '';

function piecesOf({ text, start }: Token, separator: RegExp): Token[] {
  let offset = start;
  return text.split(separator).map((piece) => {
    offset += piece.length;
    return { text: piece, start: offset - piece.length };
  });
}

function addWord(clause: Clause, token: Token): void {
  const { watch, words, stages } = clause;
  const first = words.length === 0 && !clause.route;
  const isInterval = token.text === '-n' || /^[\d.]+$/.test(token.text) || readDuration(token.text) !== undefined;
  if (stages.length > 0) stages[stages.length - 1].push(token);
  else if (first && (watch.length > 0 ? isInterval : token.text === 'watch')) watch.push(token);
  else if (first && token.text.startsWith('@')) clause.route = token;
  else words.push(token);
}

/**
 * Cuts a line at `;` and `|`. A `|` inside a word belongs to the word, as in a regular expression; only after `show` is
 * `stat|head` taken for a pipe, where a wrong guess can change nothing.
 */
export function clausesOf(line: string): Clause[] {
  const clauses: Clause[] = [{ watch: [], words: [], stages: [] }];
  for (const { 0: text, index: start } of line.matchAll(TOKEN)) {
    if (text === ';') {
      clauses.push({ watch: [], words: [], stages: [] });
      continue;
    }
    const clause = clauses[clauses.length - 1];
    const pieces = clause.words[0]?.text === 'show' ? piecesOf({ text, start }, GLUED_PIPE) : [{ text, start }];
    for (const piece of pieces) {
      if (!piece.text.startsWith('|')) addWord(clause, piece);
      else clause.stages.push(piece.text === '|' ? [] : [{ text: piece.text.slice(1), start: piece.start + 1 }]);
    }
  }
  return clauses;
}

/** The last command of the text before the cursor, without the word that is being typed. */
export function clauseAtEnd(text: string): { clause: Clause; typing: Token } {
  const last = [...text.matchAll(TOKEN)].at(-1);
  const touches = last && last[0] !== ';' && last.index + last[0].length === text.length;
  const start = touches ? last.index + Number(last[0].startsWith('|')) : text.length;
  return { clause: clausesOf(text.slice(0, start)).at(-1) as Clause, typing: { text: text.slice(start), start } };
}
