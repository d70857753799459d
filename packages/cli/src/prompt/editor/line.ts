import type { Key } from '../terminal/keys.ts';

/** Text being edited. It has several lines after a paste, and while a payload is typed. */
export interface Draft {
  text: string;
  cursor: number;
}

export interface Line extends Draft {
  /** What Ctrl-Y puts back. */
  killed: string;
  undo: readonly Draft[];
  /** Kills in a row are yanked as one, and a typed word is undone as one. */
  last?: 'kill' | 'type';
}

export const EMPTY_LINE: Line = { text: '', cursor: 0, killed: '', undo: [] };

const segmenter = new Intl.Segmenter();

/** What a reader sees as single characters: an accent or an emoji is never split. */
export function graphemes(text: string): string[] {
  return /^[ -~]*$/.test(text) ? [...text] : Array.from(segmenter.segment(text), ({ segment }) => segment);
}

type Motion = (draft: Draft) => number;

function backOver(...kinds: RegExp[]): Motion {
  return ({ text, cursor }) => {
    let at = cursor;
    for (const kind of kinds) while (at > 0 && kind.test(text[at - 1])) at--;
    return at;
  };
}

function forwardOver(...kinds: RegExp[]): Motion {
  return ({ text, cursor }) => {
    let at = cursor;
    for (const kind of kinds) while (at < text.length && kind.test(text[at])) at++;
    return at;
  };
}

const SEPARATOR = /[\s!-/:-@[-`{-~]/;
const LETTER = /[^\s!-/:-@[-`{-~]/;

const left: Motion = ({ text, cursor }) => segmenter.segment(text).containing(cursor - 1)?.index ?? 0;
const right: Motion = ({ text, cursor }) => {
  const next = segmenter.segment(text).containing(cursor);
  return next ? next.index + next.segment.length : cursor;
};
const lineStart = backOver(/[^\n]/);
const lineEnd = forwardOver(/[^\n]/);
const wordLeft = backOver(SEPARATOR, LETTER);
export const wordRight: Motion = forwardOver(SEPARATOR, LETTER);

/** Puts `inserted` in the place of a range, as one step of undo, and leaves the cursor after it. */
export function replaceRange(line: Line, from: number, to: number, inserted: string): Line {
  const { text, cursor, killed, undo } = line;
  if (from === to && !inserted) return line;
  const changed = text.slice(0, from) + inserted + text.slice(to);
  return { text: changed, cursor: from + inserted.length, killed, undo: [...undo, { text, cursor }] };
}

export function replaceAll(line: Line, text: string): Line {
  return replaceRange(line, 0, line.text.length, text);
}

export function insert(line: Line, text: string): Line {
  return replaceRange(line, line.cursor, line.cursor, text);
}

type Edit = (line: Line) => Line;

const move =
  (motion: Motion): Edit =>
  (line) => ({ ...line, cursor: motion(line), last: undefined });

const remove =
  (motion: Motion): Edit =>
  (line) => {
    const target = motion(line);
    return replaceRange(line, Math.min(target, line.cursor), Math.max(target, line.cursor), '');
  };

const kill =
  (motion: Motion): Edit =>
  (line) => {
    const target = motion(line);
    if (target === line.cursor) return line;
    const cut = line.text.substring(target, line.cursor);
    const earlier = line.last === 'kill' ? line.killed : '';
    return { ...remove(motion)(line), killed: target < line.cursor ? cut + earlier : earlier + cut, last: 'kill' };
  };

function transpose(line: Line): Line {
  const { text } = line;
  const middle = line.cursor === text.length ? left(line) : line.cursor;
  if (middle === 0) return line;
  const [from, to] = [left({ text, cursor: middle }), right({ text, cursor: middle })];
  return replaceRange(line, from, to, text.slice(middle, to) + text.slice(from, middle));
}

function undo(line: Line): Line {
  return { ...line, ...line.undo.at(-1), undo: line.undo.slice(0, -1), last: undefined };
}

function type(line: Line, text: string): Line {
  const typed = insert(line, text);
  return { ...typed, undo: line.last === 'type' && text !== ' ' ? line.undo : typed.undo, last: 'type' };
}

const EDITS: Record<string, Edit> = {
  left: move(left),
  'ctrl-b': move(left),
  right: move(right),
  'ctrl-f': move(right),
  home: move(lineStart),
  'ctrl-a': move(lineStart),
  end: move(lineEnd),
  'ctrl-e': move(lineEnd),
  'alt-b': move(wordLeft),
  'alt-left': move(wordLeft),
  'ctrl-left': move(wordLeft),
  'alt-f': move(wordRight),
  'alt-right': move(wordRight),
  'ctrl-right': move(wordRight),
  backspace: remove(left),
  delete: remove(right),
  'ctrl-d': remove(right),
  'ctrl-u': kill(lineStart),
  'ctrl-k': kill(lineEnd),
  'ctrl-w': kill(backOver(/\s/, /\S/)),
  'alt-backspace': kill(wordLeft),
  'alt-d': kill(wordRight),
  'ctrl-y': (line) => insert(line, line.killed),
  'ctrl-t': transpose,
  'ctrl-_': undo,
};

/** Readline's editing keys. Any other key leaves the line as it is. */
export function editLine(line: Line, { name, text = '' }: Key): Line {
  if (name === 'text') return type(line, text);
  // The line break that ends a copied line would only leave an empty row under it.
  if (name === 'paste') return insert(line, text.replace(/\n$/, ''));
  return EDITS[name]?.(line) ?? line;
}

/** Moves to the same column one line up or down, or gives nothing where there is no such line. */
export function moveVertically(line: Line, step: -1 | 1): Line | undefined {
  const { text } = line;
  const neighbour = step < 0 ? lineStart(line) - 1 : lineEnd(line) + 1;
  if (neighbour < 0 || neighbour > text.length) return undefined;
  const there = { text, cursor: neighbour };
  const column = graphemes(text.slice(lineStart(line), line.cursor)).length;
  const before = graphemes(text.slice(lineStart(there), lineEnd(there))).slice(0, column);
  return { ...line, cursor: lineStart(there) + before.join('').length, last: undefined };
}
