import { stripVTControlCharacters } from 'node:util';
import { EMPTY_LINE, editLine, type Line } from './editor/line.ts';
import type { Key } from './terminal/keys.ts';

export interface Pager {
  /** The first line on the screen. */
  top: number;
  query: string;
  /** Set while a search is being typed. */
  typing?: Line;
  notFound?: boolean;
  closed?: boolean;
}

export interface Pages {
  lines: readonly string[];
  height: number;
}

export const FIRST_PAGE: Pager = { top: 0, query: '' };

function seek(pager: Pager, query: string, from: number, step: -1 | 1, { lines }: Pages): Pager {
  const wanted = query.toLowerCase();
  for (let top = from; top >= 0 && top < lines.length; top += step) {
    if (stripVTControlCharacters(lines[top]).toLowerCase().includes(wanted)) return { top, query };
  }
  return { top: pager.top, query, notFound: true };
}

/** The keys of `less`. Paging on from the last page closes the pager. */
export function pressInPager(pager: Pager, key: Key, pages: Pages): Pager {
  const { top, query, typing } = pager;
  const lastTop = Math.max(0, pages.lines.length - pages.height);
  // A match near the end may stand above the last page's top, and moving down must not jump back from there.
  const scroll = (rows: number): Pager => ({ top: Math.max(0, Math.min(top + rows, Math.max(top, lastTop))), query });
  if (typing) {
    if (key.name === 'enter') return seek(pager, typing.text || query, top, 1, pages);
    if (key.name === 'escape' || key.name === 'ctrl-c') return { top, query };
    return { top, query, typing: editLine(typing, key) };
  }
  switch (key.name === 'text' ? key.text : key.name) {
    case 'q':
    case 'Q':
    case 'escape':
    case 'ctrl-c':
    case 'ctrl-d':
      return { top, query, closed: true };
    case ' ':
    case 'f':
    case 'ctrl-f':
      return top >= lastTop ? { top, query, closed: true } : scroll(pages.height);
    case 'page-down':
      return scroll(pages.height);
    case 'b':
    case 'ctrl-b':
    case 'page-up':
      return scroll(-pages.height);
    case 'j':
    case 'down':
    case 'enter':
      return scroll(1);
    case 'k':
    case 'up':
      return scroll(-1);
    case 'g':
    case 'home':
      return { top: 0, query };
    case 'G':
    case 'end':
      return { top: lastTop, query };
    case '/':
      return { top, query, typing: EMPTY_LINE };
    case 'n':
      return seek(pager, query, top + 1, 1, pages);
    case 'N':
      return seek(pager, query, top - 1, -1, pages);
    default:
      return pager;
  }
}
