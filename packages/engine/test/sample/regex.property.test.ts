import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PatternError } from '../../src/sample/pattern/error.ts';
import { compileRegex } from '../../src/sample/pattern/regex.ts';

test.each([
  ['^a$', 'a\n', true],
  ['^a\\z', 'a\n', false],
  ['a.b', 'a\rb', true],
  ['a\\sb', 'a\xa0b', false],
  ['(?i)\xc3', '\xe3', false],
  ['^a(?i:b)c$', 'aBc', true],
  ['^a(?i:b)c$', 'aBC', false],
  ['(?i)[^a]', 'A', false],
  ['^[]a-]+$', ']-a', true],
  ['^[[:^digit:]\\d]+$', 'a1', true],
  ['^\\Qa.b\\E$', 'axb', false],
  ['^a++a', 'aaa', false],
  ['^(?P<one>a|b)\\k<one>\\1$', 'bbb', true],
  ['(?x) a b # both', 'ab', true],
  ['^a{,2}\\x41\\101$', 'a{,2}AA', true],
])('%j on %j gives %s, as in PCRE', (pattern, subject, matches) => {
  expect(compileRegex(pattern).test(subject)).toBe(matches);
});

test.each([
  ['(?>a)', "the engine does not support '(?>'"],
  ['a\\Kb', "the engine does not support '\\K'"],
  ['(ab)++', "the engine does not support '++'"],
  ['[a', "a '[' is never closed"],
  ['(a', 'unterminated group'],
])('%j is refused with a reason', (pattern, reason) => {
  expect(() => compileRegex(pattern)).toThrow(`regex '${pattern}' is invalid (${reason})`);
});

test('a pattern is translated or refused, and means what it does in JavaScript where the two agree', () => {
  const piece = fc.constantFrom(...'ab1.|()*?^$', '[a-b]', '[^1]', '\\d', '\\W', '\\b', '{2}', '(?:', '(?!');
  const subject = fc.string({ unit: fc.constantFrom(...'abAB1 ') });
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), subject, fc.boolean(), (pieces, text, ignoreCase) => {
      const pattern = pieces.join('');
      let translated: RegExp;
      try {
        translated = compileRegex(pattern, { ignoreCase });
      } catch (error) {
        expect(error).toBeInstanceOf(PatternError);
        return;
      }
      // JavaScript cannot repeat an anchor.
      fc.pre(!/\$[*?{]/.test(pattern));
      expect(translated.exec(text)?.slice()).toEqual(new RegExp(pattern, ignoreCase ? 'i' : '').exec(text)?.slice());
    }),
  );
});

test('a match that would backtrack for years ends', () => {
  expect(compileRegex('^(a+)+$').test(`${'a'.repeat(100)}b`)).toBe(false);
});
