import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormatBuilder, lintFormat, parseFormat, printFormat, RELEASES, renderExample, TAGS } from '../../src/index.ts';

const from = (...choices) => fc.constantFrom(...choices);
const noise = fc.string({
  unit: from(...'%%%[](){}+-,:"\'\\ Qoa1\n\xe9', 'ci', 'src', 'json', '%[str(', ')]', 'var('),
  maxLength: 25,
});
const argument = fc.string({ unit: from(...'a ,()[]"\'\\%\nn'), maxLength: 5 }).map((value) => ({ value }));
const call = fc.record({
  name: from('src', 'req.hdr', 'set-var', 'base32+src'),
  args: fc.array(argument, { maxLength: 3 }),
});
const flag = fc.record({ skipped: fc.constant(''), sign: from('+', '-'), name: from('Q', 'X', 'E', 'M', 'json', 'Z') });
const head = {
  flags: fc.array(flag, { maxLength: 3 }),
  label: fc.option(fc.record({ name: from('', 'a', 'b c'), type: from('', 'sint') }), { nil: undefined }),
};
const value = fc.oneof(
  fc.record({ kind: fc.constant('tag'), name: from(...TAGS.map(({ name }) => name)), ...head }),
  fc.record({
    kind: fc.constant('expression'),
    expression: fc.record({ fetch: call, converters: fc.array(call, { maxLength: 2 }) }),
    ...head,
  }),
);
const gap = fc.oneof(
  fc.record({ kind: fc.constant('text'), text: from('%', '/a', '[{', '"%ci') }),
  fc.record({ kind: fc.constant('space'), text: from(' ', '  ') }),
);

const bare = (items) =>
  JSON.parse(JSON.stringify(items, (key, part) => (/span$|^options$/i.test(key) ? undefined : part)));

test('parsing undoes printing', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(value, gap), { maxLength: 6 }), (pairs) => {
      const items = pairs.flat();
      expect(bare(parseFormat(printFormat({ items })).items)).toEqual(bare(items));
    }),
  );
});

test('any text is covered by its items, and printing keeps the meaning of a sound one', () => {
  fc.assert(
    fc.property(noise, from(...RELEASES), (text, release) => {
      const format = parseFormat(text, release);
      expect(format.items.map(({ span }) => text.slice(span.start, span.end)).join('')).toBe(text);
      if (format.faults.length > 0) return;
      expect(bare(parseFormat(printFormat(format), release).items)).toEqual(bare(format.items));
    }),
  );
});

test('the linter takes any text, and points inside it', () => {
  fc.assert(
    fc.property(noise, from(...RELEASES), (text, release) => {
      const outside = lintFormat(text, { release }).filter(
        ({ span }) => !(0 <= span.start && span.start <= span.end && span.end <= text.length),
      );
      expect(outside).toEqual([]);
    }),
  );
});

test('text given to the builder is written as it is', () => {
  fc.assert(
    fc.property(noise, (text) => {
      const format = new FormatBuilder().tag('ST').text(text).tag('b').build();
      expect(renderExample(parseFormat(format), { use: 'text' })).toBe(`200${text}app`);
    }),
  );
});
