import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ACTION_SETS, SECTIONS, SERVER } from '../../src/config/catalog/index.ts';
import {
  checkConfig,
  dumpConfig,
  formatSource,
  parseLines,
  placeIn,
  printConfig,
  quoteWord,
} from '../../src/config/index.ts';
import { read } from './support.ts';

const bytes = fc.string({
  unit: fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code)),
  minLength: 1,
});
const pieces = [
  ' ',
  '\t',
  '\n',
  '\r\n',
  '\r',
  '"',
  "'",
  '\\',
  '#',
  '$A',
  '${',
  '}',
  'a',
  '\xa0',
  '\nbackend b\n',
  '\n.if 1\n',
  '\n.endif\n',
];
const noise = fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((parts) => parts.join(''));

const keywords = [...SECTIONS.values()].flatMap((set) => [...set.names]).filter((name) => !name.startsWith('tune.'));
const rules = [...ACTION_SETS].flatMap(([name, set]) => [...set.names].map((action) => `${name} ${action}`));
const values = [
  'a',
  '1',
  ':80',
  'if',
  '{',
  '}',
  'src',
  'hdr(',
  'len',
  'id',
  '"$A"',
  '-m',
  'constructor',
  '__proto__',
  '%[nbsrv(a)]',
];
const line = fc
  .tuple(
    fc.constantFrom(
      ...keywords,
      ...rules,
      ...values,
      'server s :1',
      'no',
      'defaults',
      'listen',
      'peers p',
      'userlist u',
    ),
    fc.array(fc.oneof(fc.constantFrom(...values), fc.constantFrom(...SERVER.names)), { maxLength: 5 }),
  )
  .map(([keyword, args]) => [keyword, ...args].join(' '));
const configs = fc.array(line, { maxLength: 40 }).map((lines) => `listen a\n${lines.join('\n')}\n`);

test('the lines give the file back', () => {
  fc.assert(
    fc.property(fc.oneof(noise, bytes), (text) => {
      expect(
        parseLines(text)
          .map((line) => line.text + line.ending)
          .join(''),
      ).toBe(text);
    }),
  );
});

test('a quoted word is read back as itself, and every offset lies within it', () => {
  fc.assert(
    fc.property(bytes, (text) => {
      const { args } = read(`global\nnode ${quoteWord(text)}\n`).global.settings[0];
      expect(args.map((word) => word.text)).toEqual([text]);
      expect(placeIn(args[0], text.length - 1).column).toBeLessThan(6 + quoteWord(text).length);
    }),
  );
});

test('formatting is idempotent, and keeps every word and every byte that is not blank', () => {
  const wordsOf = (text: string) =>
    parseLines(text)
      .map(({ tokens }) => tokens.map(({ raw }) => raw))
      .filter((words) => words.length > 0);
  const ink = (text: string) => text.replace(/[ \t\v\f\r\n]/g, '');
  fc.assert(
    fc.property(fc.oneof(noise, configs), (text) => {
      const formatted = formatSource(text);
      expect(formatSource(formatted)).toBe(formatted);
      expect(wordsOf(formatted)).toEqual(wordsOf(text));
      expect(ink(formatted)).toBe(ink(text));
    }),
  );
});

test('any text can be checked and dumped, and every diagnostic has a rule and a place in the file', () => {
  fc.assert(
    fc.property(fc.oneof(noise, configs, configs), fc.boolean(), (text, keepUnset) => {
      const config = read(text, { keepUnset });
      const lines = parseLines(text);
      const lost = checkConfig(config).filter(
        ({ rule, place }) => !rule || !(place.column <= lines[place.line - 1].text.length + 1),
      );
      expect(lost).toEqual([]);
      expect(printConfig(config).length).toBeGreaterThan(dumpConfig(config).sections.length);
    }),
  );
});
