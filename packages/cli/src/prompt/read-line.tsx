import chalk from 'chalk';
import { Box } from 'ink';
import {
  applyCompletion,
  type Completion,
  type Editor,
  EMPTY_EDITOR,
  press,
  type Surroundings,
  suggestion,
} from './editor/editor.ts';
import { CONTINUATION, type Span, wrapSpans } from './editor/layout.ts';
import type { Draft } from './editor/line.ts';
import type { Position, Terminal } from './terminal/terminal.ts';
import { Lines } from './views/lines.tsx';
import { MenuView } from './views/menu.tsx';

/** What the editor knows of the text that it edits. */
export interface Language extends Surroundings {
  /** Cuts the text into coloured pieces. */
  highlight(text: string): Span[];
  /** The rows to show under the line. */
  hint(draft: Draft, width: number): string[];
  complete(draft: Draft, signal: AbortSignal): Promise<Completion>;
}

export type Reading = { text: string } | 'cancel' | 'leave';

const PLAIN_TEXT: Language = {
  history: [],
  suggestions: [],
  continues: () => false,
  highlight: (text) => [{ text }],
  hint: () => [],
  complete: async () => ({ start: 0, candidates: [] }),
};
const MENU_HEIGHT = 8;

function markMatch(text: string, query: string): Span[] {
  const at = text.toLowerCase().indexOf(query.toLowerCase());
  if (at < 0) return [{ text }];
  const end = at + query.length;
  return [{ text: text.slice(0, at) }, { text: text.slice(at, end), paint: chalk.inverse }, { text: text.slice(end) }];
}

/** The label, the text and the suggestion in one run, and where in it the cursor stands. */
function compose(label: Span[], editor: Editor, language: Language): { spans: Span[]; cursor: number } {
  const { line, search } = editor;
  const lengthOf = (spans: Span[]): number => spans.reduce((length, { text }) => length + text.length, 0);
  if (search) {
    const paint = search.failed ? chalk.red : chalk.dim;
    const asked = [{ text: search.failed ? '(no match) ' : '(history search) ', paint }, { text: search.query }];
    const found = search.index === undefined ? '' : language.history[search.index];
    return { spans: [...asked, { text: ': ', paint }, ...markMatch(found, search.query)], cursor: lengthOf(asked) };
  }
  // Without colour, a suggestion would pass for typed text.
  const ghost = { text: chalk.level > 0 ? suggestion(editor, language.suggestions) : '', paint: chalk.gray };
  return { spans: [...label, ...language.highlight(line.text), ghost], cursor: lengthOf(label) + line.cursor };
}

/** Text that is taller than the screen shows the part around the cursor. */
function visiblePart(rows: string[], cursor: Position, height: number): { rows: string[]; cursor: Position } {
  const top = Math.max(0, Math.min(cursor.row - Math.floor(height / 2), rows.length - height));
  return { rows: rows.slice(top, top + height), cursor: { ...cursor, row: cursor.row - top } };
}

function draw(terminal: Terminal, label: Span[], editor: Editor, language: Language): void {
  const { columns, rows: screenRows } = terminal;
  const { menu, search, line } = editor;
  const { spans, cursor: offset } = compose(label, editor, language);
  const hints = menu || search ? [] : language.hint(line, columns);
  const wrapped = wrapSpans(spans, offset, columns);
  const { rows, cursor } = visiblePart(wrapped.rows, wrapped.cursor, Math.max(1, screenRows - hints.length - 1));
  const menuHeight = Math.max(1, Math.min(MENU_HEIGHT, screenRows - rows.length - 2));
  terminal.draw(
    <Box flexDirection="column">
      <Lines lines={[...rows, ...hints]} width={columns} />
      {menu && <MenuView menu={menu} width={columns} height={menuHeight} />}
    </Box>,
    cursor,
  );
}

/** Lets the user edit one entry, and leaves it in the scrollback. */
export async function readLine(terminal: Terminal, label: Span[], language = PLAIN_TEXT): Promise<Reading> {
  const { keyboard } = terminal;
  let editor = EMPTY_EDITOR;
  for (;;) {
    if (!keyboard.hasKeys) draw(terminal, label, editor, language);
    const key = await keyboard.read();
    if (key.name === 'hangup') return 'leave';
    if (key.name === 'ctrl-l') terminal.clearScreen();
    else if (key.name === 'ctrl-z') terminal.suspend();
    else if (key.name !== 'redraw') editor = press(editor, key, language);

    const { line, request } = editor;
    if (request === 'complete') {
      editor = applyCompletion(editor, await keyboard.interruptible((signal) => language.complete(line, signal)));
    } else if (request) {
      const echo = [...label, ...language.highlight(line.text)].map(({ text, paint = String }) => paint(text));
      terminal.print(
        echo.join('').replaceAll('\n', `\n${CONTINUATION}`) + (request === 'cancel' ? chalk.dim('^C') : ''),
      );
      return request === 'submit' ? { text: line.text } : request;
    }
  }
}

/** Only a typed `y` or `yes` agrees. */
export async function confirm(terminal: Terminal, question: string): Promise<boolean> {
  const answer = await readLine(terminal, [{ text: question, paint: chalk.bold }, { text: ' [y/N] ' }]);
  return typeof answer === 'object' && /^\s*y(es)?\s*$/i.test(answer.text);
}
