import { stripVTControlCharacters } from 'node:util';
import { widthOf } from '../output/table.ts';
import { EMPTY_LINE, editLine, type Line } from './editor/line.ts';
import type { Key } from './terminal/keys.ts';

export interface Pager {
  /** The first line on the screen. */
  top: number;
  /** The cells scrolled out to the left. */
  left: number;
  query: string;
  /** Set while a search is being typed. */
  typing?: Line;
  notFound?: boolean;
  closed?: boolean;
}

export interface Pages {
  lines: readonly string[];
  height: number;
  width: number;
}

export const FIRST_PAGE: Pager = { top: 0, left: 0, query: '' };

function seek({ top: start, left }: Pager, query: string, from: number, step: -1 | 1, { lines }: Pages): Pager {
  const wanted = query.toLowerCase();
  for (let top = from; top >= 0 && top < lines.length; top += step) {
    if (stripVTControlCharacters(lines[top]).toLowerCase().includes(wanted)) return { top, left, query };
  }
  return { top: start, left, query, notFound: true };
}

/** The keys of `less`. Paging on from the last page closes the pager. */
export function pressInPager(pager: Pager, key: Key, pages: Pages): Pager {
  const { top, left, query, typing } = pager;
  const still = { top, left, query };
  const sideStep = Math.ceil(pages.width / 2);
  const lastTop = Math.max(0, pages.lines.length - pages.height);
  // A match near the end may stand above the last page's top, and moving down must not jump back from there.
  const scroll = (rows: number): Pager => ({
    ...still,
    top: Math.max(0, Math.min(top + rows, Math.max(top, lastTop))),
  });
  if (key.name === 'hangup') return { ...still, closed: true };
  if (typing) {
    if (key.name === 'enter') return seek(pager, typing.text || query, top, 1, pages);
    if (key.name === 'escape' || key.name === 'ctrl-c') return still;
    return { ...still, typing: editLine(typing, key) };
  }
  switch (key.name === 'text' ? key.text : key.name) {
    case 'q':
    case 'Q':
    case 'escape':
    case 'ctrl-c':
    case 'ctrl-d':
      return { ...still, closed: true };
    case ' ':
    case 'f':
    case 'ctrl-f':
      return top >= lastTop ? { ...still, closed: true } : scroll(pages.height);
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
    case 'left':
      return { ...still, left: Math.max(0, left - sideStep) };
    case 'right': {
      const cut = pages.lines.slice(top, top + pages.height).some((line) => widthOf(line) > left + pages.width);
      return cut ? { ...still, left: left + sideStep } : still;
    }
    case 'g':
    case 'home':
      return { ...still, top: 0 };
    case 'G':
    case 'end':
      return { ...still, top: lastTop };
    case '/':
      return { ...still, typing: EMPTY_LINE };
    case 'n':
      return seek(pager, query, top + 1, 1, pages);
    case 'N':
      return seek(pager, query, top - 1, -1, pages);
    default:
      return pager;
  }
}
