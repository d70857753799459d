import type { Key } from '../terminal/keys.ts';
import {
  EMPTY_LINE,
  editLine,
  graphemes,
  insert,
  type Line,
  moveVertically,
  replaceAll,
  replaceRange,
  wordRight,
} from './line.ts';

export interface Candidate {
  text: string;
  note?: string;
  /** The word goes on, as after `app/`, so no space follows it. */
  partial?: boolean;
}

/** The words that may replace the text from `start` up to the cursor. */
export interface Completion {
  start: number;
  candidates: Candidate[];
}

export interface Menu extends Completion {
  selected?: number;
}

export interface Search {
  query: string;
  /** The history entry that is shown, which stays when a longer query finds nothing. */
  index?: number;
  failed: boolean;
}

export interface Editor {
  line: Line;
  /** Set while Up and Down walk the history: the entry shown, and what had been typed before. */
  walk?: { index: number; typed: string };
  search?: Search;
  menu?: Menu;
  /** What the last key asks of the caller. */
  request?: 'submit' | 'cancel' | 'leave' | 'complete';
}

export interface Surroundings {
  /** Oldest first. */
  history: readonly string[];
  /** The entries that are worth suggesting: a typo can be recalled and mended, but is not offered again. */
  suggestions: readonly string[];
  /** Whether Enter should open one more line, as inside a payload. */
  continues(text: string): boolean;
}

export const EMPTY_EDITOR: Editor = { line: EMPTY_LINE };

/** The rest of the newest history entry that begins with the line. It shows in grey, and Right takes it. */
export function suggestion({ line, menu, search, walk }: Editor, history: readonly string[]): string {
  const { text, cursor } = line;
  if (menu || search || walk || !text.trim() || cursor < text.length) return '';
  return history.findLast((entry) => entry.startsWith(text) && !entry.includes('\n'))?.slice(text.length) ?? '';
}

/** With text typed, only the entries that begin with it are visited. */
function walkHistory({ line, walk }: Editor, step: -1 | 1, history: readonly string[]): Editor {
  const moved = walk ? undefined : moveVertically(line, step);
  if (moved) return { line: moved };
  const { index: from, typed } = walk ?? { index: history.length, typed: line.text };
  for (let index = from + step; index >= 0 && index < history.length; index += step) {
    const entry = history[index];
    if (entry !== line.text && entry.startsWith(typed))
      return { line: replaceAll(line, entry), walk: { index, typed } };
  }
  return step > 0 && walk ? { line: replaceAll(line, typed) } : { line, walk };
}

function find(search: Search, query: string, from: number, step: -1 | 1, history: readonly string[]): Search {
  if (!query) return { query, failed: false };
  for (let index = from; index >= 0 && index < history.length; index += step) {
    if (history[index].toLowerCase().includes(query.toLowerCase())) return { query, index, failed: false };
  }
  return { query, index: search.index, failed: true };
}

function pressInSearch(line: Line, search: Search, key: Key, around: Surroundings): Editor {
  const { history } = around;
  const { query, index } = search;
  const newest = history.length - 1;
  const seek = (text: string, from: number, step: -1 | 1 = -1): Editor => ({
    line,
    search: find(search, text, from, step, history),
  });
  if (key.text !== undefined) return seek(query + key.text.split('\n')[0], index ?? newest);
  if (key.name === 'backspace') return seek(graphemes(query).slice(0, -1).join(''), newest);
  if (key.name === 'ctrl-r') return seek(query, (index ?? history.length) - 1);
  if (key.name === 'ctrl-s') return seek(query, (index ?? newest) + 1, 1);
  if (key.name === 'ctrl-g') return { line };
  if (key.name === 'ctrl-c') return { line, request: 'cancel' };
  const found = index === undefined ? { line } : { line: replaceAll(line, history[index]), walk: { index, typed: '' } };
  if (key.name === 'tab' || (key.name === 'enter' && search.failed)) return found;
  return press(found, key, around);
}

function cycle(line: Line, menu: Menu, step: -1 | 1): Editor {
  const count = menu.candidates.length;
  const selected = ((menu.selected ?? (step > 0 ? -1 : 0)) + step + count) % count;
  const filled = replaceRange(line, menu.start, line.cursor, menu.candidates[selected].text);
  return { line: filled, menu: { ...menu, selected } };
}

function accept(line: Line, start: number, { text, partial }: Candidate): Editor {
  const spaced = !partial && line.text[line.cursor] === ' ';
  return { line: replaceRange(line, start, line.cursor + Number(spaced), partial ? text : `${text} `) };
}

function pressInMenu(line: Line, menu: Menu, key: Key): Editor | undefined {
  if (key.name === 'tab' || key.name === 'down') return cycle(line, menu, 1);
  if (key.name === 'shift-tab' || key.name === 'up') return cycle(line, menu, -1);
  const picks = key.name === 'enter' || key.name === 'right';
  return picks && menu.selected !== undefined ? accept(line, menu.start, menu.candidates[menu.selected]) : undefined;
}

/** Answers a `complete` request: one match is filled in, and several open a menu after what they have in common. */
export function applyCompletion({ line }: Editor, { start, candidates }: Completion): Editor {
  if (candidates.length === 0) return { line };
  if (candidates.length === 1) return accept(line, start, candidates[0]);
  let shared = candidates[0].text;
  for (const { text } of candidates) {
    while (!text.startsWith(shared)) shared = graphemes(shared).slice(0, -1).join('');
  }
  const extend = shared.length > line.cursor - start;
  return { line: extend ? replaceRange(line, start, line.cursor, shared) : line, menu: { start, candidates } };
}

/** The whole editor: a state and a key give the next state. */
export function press(editor: Editor, key: Key, around: Surroundings): Editor {
  const { line, menu, search } = editor;
  if (search) return pressInSearch(line, search, key, around);
  const inMenu = menu && pressInMenu(line, menu, key);
  if (inMenu) return inMenu;
  const suggested = suggestion(editor, around.suggestions);
  switch (key.name) {
    case 'enter':
      if (!around.continues(line.text)) return { line, request: 'submit' };
      return { line: insert({ ...line, cursor: line.text.length }, '\n') };
    case 'tab':
      return { line, request: 'complete' };
    case 'ctrl-c':
      return { line, request: 'cancel' };
    case 'ctrl-d':
      return line.text ? { line: editLine(line, key) } : { line, request: 'leave' };
    case 'ctrl-r':
      return { line, search: { query: '', failed: false } };
    case 'up':
    case 'ctrl-p':
      return walkHistory(editor, -1, around.history);
    case 'down':
    case 'ctrl-n':
      return walkHistory(editor, 1, around.history);
    case 'alt-.':
      return { line: insert(line, around.history.at(-1)?.trim().split(/\s/).at(-1) ?? '') };
    case 'right':
    case 'ctrl-f':
    case 'end':
    case 'ctrl-e':
      return { line: suggested ? insert(line, suggested) : editLine(line, key) };
    case 'alt-f':
    case 'alt-right':
    case 'ctrl-right': {
      const word = suggested.slice(0, wordRight({ text: suggested, cursor: 0 }));
      return { line: word ? insert(line, word) : editLine(line, key) };
    }
    default:
      return { line: editLine(line, key) };
  }
}
