import chalk from 'chalk';
import { renderToString } from 'ink';
import type { ReactNode } from 'react';
import { paintFor } from '../../output/colour.ts';
import { widthOf } from '../../output/table.ts';
import { Keyboard } from './keyboard.ts';

export interface Position {
  row: number;
  column: number;
}

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';
const ERASE_LINE = '\x1b[2K';
const ERASE_BELOW = '\x1b[J';
const HOME = '\x1b[H';
const PASTE_MARKS = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
const ALTERNATE_SCREEN = { on: '\x1b[?1049h', off: '\x1b[?1049l' };

const up = (rows: number): string => (rows > 0 ? `\x1b[${rows}A` : '');

/**
 * The user's terminal: keys in, ink views out. ink lays each view out, and this class paints it, because ink's own
 * loop draws nothing while `CI` is set, wipes the scrollback for a view as tall as the screen, and leaves rows behind
 * when a narrower window wraps them.
 */
export class Terminal {
  readonly keyboard = new Keyboard();
  readonly #input = process.stdin;
  readonly #output = process.stdout;
  /** The widths of the painted rows above the cursor, and its column: what it takes to find the view's top again. */
  #painted = { above: [] as number[], column: 0 };
  #fullScreen = false;
  #lent = false;

  get columns(): number {
    return this.#output.columns || 80;
  }

  get rows(): number {
    return this.#output.rows || 24;
  }

  /** Holds the terminal for the time of `work`, and gives it back however the process ends. */
  static async use<T>(work: (terminal: Terminal) => Promise<T>): Promise<T> {
    // ink paints with chalk's shared instance, which does not know NO_COLOR.
    chalk.level = paintFor().level;
    const terminal = new Terminal();
    const restore = (): void => terminal.#release();
    const hangUp = (): void => terminal.keyboard.end();
    const interrupt = (): void => (terminal.#lent ? undefined : hangUp());
    process.on('exit', restore).on('SIGTERM', hangUp).on('SIGHUP', hangUp).on('SIGINT', interrupt);
    // Both streams fail once the window is closed. That ends the work like any other hang-up.
    process.stdin.on('end', hangUp).on('error', hangUp);
    process.stdout.on('error', hangUp);
    terminal.#take();
    try {
      return await work(terminal);
    } finally {
      process.off('exit', restore).off('SIGTERM', hangUp).off('SIGHUP', hangUp).off('SIGINT', interrupt);
      restore();
    }
  }

  /** Replaces the view that was drawn last. Without `cursor`, the cursor is hidden. */
  draw(view: ReactNode, cursor?: Position): void {
    const lines = renderToString(view, { columns: this.columns }).split('\n').slice(0, this.rows);
    const { row, column } = cursor ?? { row: lines.length - 1, column: 0 };
    const rows = this.#fullScreen
      ? HOME + lines.map((line) => ERASE_LINE + line).join('\n')
      : this.#wipe() + lines.join('\n');
    const place = `${up(lines.length - 1 - row)}\x1b[${column + 1}G${cursor ? SHOW_CURSOR : ''}`;
    this.#output.write(`${HIDE_CURSOR}${rows}${place}`);
    if (!this.#fullScreen) this.#painted = { above: lines.slice(0, row).map((line) => widthOf(line)), column };
  }

  /** Removes the view, and writes lines that stay in the scrollback. */
  print(text: string): void {
    this.erase();
    this.#output.write(text.endsWith('\n') ? text : `${text}\n`);
  }

  erase(): void {
    this.#output.write(this.#wipe());
    this.#painted = { above: [], column: 0 };
  }

  clearScreen(): void {
    this.#output.write(`${HOME}\x1b[2J`);
    this.#painted = { above: [], column: 0 };
  }

  /** Runs `work` on the alternate screen, which leaves the scrollback as it was. */
  async fullScreen<T>(work: () => Promise<T>): Promise<T> {
    this.erase();
    this.#output.write(ALTERNATE_SCREEN.on);
    this.#fullScreen = true;
    try {
      return await work();
    } finally {
      this.#leaveFullScreen();
    }
  }

  /** Lends the terminal to another program. Ctrl-C is then a signal, and meant for that program alone. */
  async lend<T>(work: (hangUp: AbortSignal) => Promise<T>): Promise<T> {
    this.#lent = true;
    this.erase();
    this.#release();
    try {
      return await this.keyboard.interruptible(work);
    } finally {
      this.#take();
      this.#lent = false;
    }
  }

  /** Ctrl-Z: stops the process until the shell brings it back. */
  suspend(): void {
    this.erase();
    this.#release();
    process.kill(0, 'SIGTSTP');
    this.#take();
  }

  /** Erases the inline view, whose rows a narrower window may have wrapped since they were painted. */
  #wipe(): string {
    const { above, column } = this.#painted;
    const wrapped = above.reduce((rows, width) => rows + Math.max(1, Math.ceil(width / this.columns)), 0);
    // The space steps out of the top left corner, from where erasing makes tmux copy the screen into its scrollback.
    return `\r${up(wrapped + Math.floor(column / this.columns))}${ERASE_LINE} ${ERASE_BELOW}\r`;
  }

  #leaveFullScreen(): void {
    if (this.#fullScreen) this.#output.write(ALTERNATE_SCREEN.off);
    this.#fullScreen = false;
  }

  readonly #onInput = (text: string): void => this.keyboard.feed(text);
  readonly #onResize = (): void => this.keyboard.wake();

  #take(): void {
    this.#input.setRawMode(true).setEncoding('utf8').on('data', this.#onInput).resume();
    this.#output.on('resize', this.#onResize).write(PASTE_MARKS.on);
  }

  #release(): void {
    this.#leaveFullScreen();
    this.#output.off('resize', this.#onResize).write(PASTE_MARKS.off + SHOW_CURSOR);
    this.#input.off('data', this.#onInput).setRawMode(false).pause();
  }
}
