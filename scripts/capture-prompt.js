// Drives `haproxyctl demo` in tmux, and saves what the screen shows as docs/prompt.svg and docs/top.svg.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const COLUMNS = 100;
const CELL = { width: 8.4, height: 19 };
const MARGIN = 16;
const BACKGROUND = '#15191f';
const FOREGROUND = '#d7dde5';
/** @type {Record<string, string>} */
const COLOURS = {
  31: '#ff7b72',
  32: '#7ee787',
  33: '#f2cc60',
  34: '#79b8ff',
  35: '#d2a8ff',
  36: '#66d4e0',
  90: '#768390',
};

/** @typedef {{ colour?: string, bold?: boolean, dim?: boolean, inverse?: boolean }} Style */

/**
 * @param {Style} style
 * @param {string} code
 * @returns {Style}
 */
function applyCode(style, code) {
  if (code === '0' || code === '') return {};
  /** @type {Record<string, Style>} */
  const changes = { 1: { bold: true }, 2: { dim: true }, 7: { inverse: true }, 39: { colour: undefined } };
  return { ...style, ...(code in COLOURS ? { colour: COLOURS[code] } : changes[code]) };
}

/**
 * Each word is placed and stretched to its cells, so that columns line up in whatever font the reader has.
 * @param {string} text
 * @param {number} column
 * @param {number} row
 * @param {Style} style
 * @returns {string[]}
 */
function drawRun(text, column, row, { colour = FOREGROUND, bold, dim, inverse }) {
  /** @type {(count: number) => number} */
  const cells = (count) => Number((count * CELL.width).toFixed(1));
  const top = row * CELL.height;
  const look = `fill="${inverse ? BACKGROUND : colour}"${bold ? ' font-weight="bold"' : ''}${dim ? ' opacity=".6"' : ''}`;
  const words = [...text.matchAll(/\S+(?: \S+)*/g)].map(({ 0: word, index }) => {
    const escaped = word.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `<text x="${cells(column + index)}" y="${top + 14}" textLength="${cells(word.length)}" ${look}>${escaped}</text>`;
  });
  const box = `<rect x="${cells(column)}" y="${top}" width="${cells(text.length)}" height="${CELL.height}" fill="${colour}"/>`;
  return inverse && text ? [box, ...words] : words;
}

/**
 * @param {string} screen
 * @returns {string}
 */
function toSvg(screen) {
  const lines = screen.trimEnd().split('\n');
  const shapes = [];
  /** @type {Style} */
  let style = {};
  for (const [row, line] of lines.entries()) {
    let column = 0;
    for (const [, codes, text] of line.matchAll(/\x1b\[([\d;]*)m|([^\x1b]+)/g)) {
      if (text === undefined) style = codes.split(';').reduce(applyCode, style);
      else shapes.push(...drawRun(text, column, row, style));
      column += text?.length ?? 0;
    }
  }
  const size = `width="${COLUMNS * CELL.width + 2 * MARGIN}" height="${lines.length * CELL.height + 2 * MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="ui-monospace, Menlo, Consolas, monospace" font-size="14">
<title>haproxyctl in a terminal</title>
<rect ${size} rx="8" fill="${BACKGROUND}"/>
<g transform="translate(${MARGIN} ${MARGIN})">
${shapes.join('\n')}
</g>
</svg>
`;
}

const root = join(import.meta.dirname, '..');
const home = mkdtempSync(join(tmpdir(), 'haproxyctl-capture-'));

/**
 * @param {string[]} words
 * @returns {string}
 */
function tmux(...words) {
  const env = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' };
  return execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(home, 'tmux'), ...words], { env, encoding: 'utf8' });
}

/**
 * @param {string} keys
 * @param {RegExp} awaited
 * @returns {Promise<void>}
 */
async function type(keys, awaited) {
  tmux('send-keys', '-l', keys);
  for (const deadline = Date.now() + 60_000; !awaited.test(tmux('capture-pane', '-p').trimEnd()); await sleep(100)) {
    if (Date.now() > deadline) throw new Error(`the screen never showed ${awaited}:\n${tmux('capture-pane', '-p')}`);
  }
}

/** @type {(name: string) => void} */
const save = (name) => writeFileSync(join(root, 'docs', name), toSvg(tmux('capture-pane', '-p', '-e')));

tmux(
  'new-session',
  '-d',
  '-x',
  String(COLUMNS),
  '-y',
  '22',
  process.execPath,
  join(root, 'packages/cli/bin/run.js'),
  'demo',
);
try {
  await type('', /admin>$/);
  await type('top\r', /[▁-█]{14}/);
  save('top.svg');
  await type('q', /admin>$/);
  tmux('resize-window', '-y', '34');
  await type('\x0cshow table web | sort -http_req_rate | head 3\r', /127\.0.*admin>$/s);
  await type('show stat | where pxname=app | columns svname status scur rate bout\r', /web2.*admin>$/s);
  await type('clear map hosts.map\r', /\[y\/N\]$/);
  await type('n\rserver drain \t\t', /drain app\/web1/);
  save('prompt.svg');
} finally {
  tmux('kill-server');
  rmSync(home, { recursive: true, force: true });
}
