import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { HAPROXYCTL, scratchFolder } from './programs.ts';

interface TerminalOptions {
  columns?: number;
  rows?: number;
  /** The folder for settings and history, to share between runs. */
  home?: string;
  env?: Record<string, string>;
  /** Runs in place of `haproxyctl`. */
  program?: string[];
}

/** Runs `haproxyctl` in a tmux server of its own. When it ends, the screen says `[exit STATUS]`. */
export async function inTerminal(args: string[], options: TerminalOptions = {}) {
  const { columns = 80, rows = 24, home = scratchFolder(), program = [process.execPath, HAPROXYCTL] } = options;
  const socket = join(scratchFolder(), 'tmux');
  const env = {
    PATH: process.env.PATH,
    LANG: 'C.UTF-8',
    HOME: home,
    HAPROXY_CONFIG: join(home, 'none.cfg'),
    ...options.env,
  };
  const tmux = async (...words: string[]) =>
    (await promisify(execFile)('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...words], { env, cwd: home })).stdout;
  const shell = ['sh', '-c', 'trap : INT; "$@"; echo "[exit $?]"; read _', 'sh', ...program, ...args];
  await tmux('new-session', '-d', '-x', String(columns), '-y', String(rows), ...shell);
  onTestFinished(async () => void (await tmux('kill-server')));

  const screen = async (...flags: string[]) => (await tmux('capture-pane', '-p', ...flags)).trimEnd();
  const press = (...keys: string[]) => tmux('send-keys', ...keys);
  // A last `;` would end tmux's own command.
  const type = (text: string) => press('-l', '--', text.replace(/;$/, '\\;'));
  /** Waits until the screen shows something, and gives the screen. */
  const shows = async (expected: string | RegExp) => {
    let seen = '';
    const look = async () => {
      seen = await screen();
      return seen;
    };
    await expect.poll(look, { timeout: 20_000 }).toMatch(expected);
    return seen;
  };
  return {
    screen,
    press,
    type,
    shows,
    enter: (line: string) => type(`${line}\r`),
    async paste(text: string) {
      await tmux('set-buffer', '--', text);
      await tmux('paste-buffer', '-p');
    },
    resize: (width: number, height = rows) => tmux('resize-window', '-x', String(width), '-y', String(height)),
  };
}
