import { expect, test } from 'vitest';
import { applyCompletion, type Editor, EMPTY_EDITOR, press, suggestion } from '../../src/prompt/editor/editor.ts';
import { wrapSpans } from '../../src/prompt/editor/layout.ts';
import { decodeKeys } from '../../src/prompt/terminal/keys.ts';

const history = ['show table web', 'show info', 'set map hosts.map a b', 'show stat'];
const around = {
  history,
  suggestions: history,
  continues: (text: string) => text.includes('<<') && !text.endsWith('\n'),
};
const [UP, DOWN, RIGHT, LEFT] = ['\x1b[A', '\x1b[B', '\x1b[C', '\x1b[D'];

const type = (input: string, from: Editor = EMPTY_EDITOR) =>
  decodeKeys(input).keys.reduce((editor, key) => press(editor, key, around), from);
const shown = ({ line: { text, cursor } }: Editor) => `${text.slice(0, cursor)}‸${text.slice(cursor)}`;

test.each([
  ['Backspace', 'abc\x7f', 'ab‸'],
  ['Delete', `abc${LEFT}${LEFT}\x1b[3~`, 'a‸c'],
  ['Ctrl-D inside a line', 'abc\x01\x04', '‸bc'],
  ['Home and End in application mode', 'bc\x1bOHa\x1bOFd', 'abcd‸'],
  ['Ctrl-W takes a whole argument', 'get weight app/web1\x17', 'get weight ‸'],
  ['Alt-Backspace stops at punctuation', 'get weight app/web1\x1b\x7f', 'get weight app/‸'],
  ['word motions', 'one two three\x1bb\x1b[1;5D\x1bd', 'one ‸ three'],
  ['kills in a row are yanked as one', 'a b c\x17\x17x \x19', 'a x b c‸'],
  ['Ctrl-U and Ctrl-K', `abcd${LEFT}\x0b${LEFT}\x15`, '‸c'],
  ['Ctrl-T', 'shwo\x14', 'show‸'],
  ['undo', 'one two\x15\x1f', 'one two‸'],
  ['an emoji is one character', `a👩‍💻e\u0301${LEFT}\x7f`, 'a‸e\u0301'],
  ['a paste is inserted, not run', '\x1b[200~a\tb\r\nc\x07\r\x1b[201~', 'a b\nc‸'],
  ['Up', `${UP}${UP}`, 'set map hosts.map a b‸'],
  ['Up keeps to what was typed', `show${UP}${UP}${UP}${UP}`, 'show table web‸'],
  ['Down comes back to what was typed', `show${UP}${DOWN}`, 'show‸'],
  ['Up inside a payload', `add map m <<\rab${UP}`, 'ad‸d map m <<\nab'],
  ['Right takes the suggestion', `show t${RIGHT}`, 'show table web‸'],
  ['Alt-F takes one word of it', 'se\x1bf\x1bf', 'set map‸'],
  ['Alt-. repeats the last word', 'x \x1b.', 'x stat‸'],
  ['Ctrl-R finds older matches', '\x12SHOW\x12\t', 'show info‸'],
  ['Ctrl-G gives the line back', 'x\x12map\x07', 'x‸'],
])('%s', (_, input, expected) => {
  expect(shown(type(input))).toBe(expected);
});

test('keys that ask something of the caller', () => {
  const requests = ['x\r', 'x\x03', '\x04', 'x\t', 'a <<\rb\r', 'a <<\rb\r\r', '\x12info\r', '\x12infox\r'];
  expect(requests.map((input) => type(input).request)).toEqual([
    'submit',
    'cancel',
    'leave',
    'complete',
    undefined,
    'submit',
    'submit',
    undefined,
  ]);
});

test('the newest entry is suggested, and only at the end of the line', () => {
  expect(['sh', `sh${LEFT}`, ''].map((input) => suggestion(type(input), history))).toEqual(['ow stat', '', '']);
});

test('one match is filled in with a space; several share their start and cycle', () => {
  const complete = (input: string, ...texts: string[]) =>
    applyCompletion(type(input), {
      start: 2,
      candidates: texts.map((text) => ({ text, partial: text.endsWith('/') })),
    });
  expect(shown(complete('x w', 'web'))).toBe('x web ‸');
  expect(shown(complete(`x w y${LEFT}${LEFT}`, 'web'))).toBe('x web ‸y');
  expect(shown(complete('x a', 'app/'))).toBe('x app/‸');
  const menu = complete('x w', 'web1', 'web2');
  expect(['', '\t', '\t\t\t', '\x1b[Z', '\t\r'].map((input) => shown(type(input, menu)))).toEqual([
    'x web‸',
    'x web1‸',
    'x web1‸',
    'x web2‸',
    'x web1 ‸',
  ]);
});

test('a long line wraps by cells, and the cursor follows', () => {
  expect(wrapSpans([{ text: '> ' }, { text: 'a日本' }], 3, 4)).toEqual({
    rows: ['> a', '日本'],
    cursor: { row: 1, column: 0 },
  });
  expect(wrapSpans([{ text: 'abcd' }], 4, 4)).toEqual({ rows: ['abcd', ''], cursor: { row: 1, column: 0 } });
});
