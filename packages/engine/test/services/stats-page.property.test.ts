import fc from 'fast-check';
import { expect, test } from 'vitest';
import { html } from '../../src/services/stats/page/markup.ts';
import { linkTo, readOptions } from '../../src/services/stats/page/options.ts';

const piece = fc.oneof(
  fc.string({ unit: 'binary-ascii' }),
  fc.constantFrom(';up', ';no-maint', ';norefresh', '?scope=', '%3B', '%', '"><', '\r\n'),
);
const text = fc.array(piece).map((pieces) => pieces.join(''));

test("whatever follows the page's URI, its links are safe in a header and keep the same view", () => {
  fc.assert(
    fc.property(text, (suffix) => {
      const options = readOptions(suffix);
      const link = linkTo('', options);
      expect(link).toMatch(/^[\w;?=.:-]*$/);
      expect(readOptions(link)).toEqual({ ...options, format: 'html', result: '' });
    }),
  );
});

test('text in a template cannot end an attribute or start a tag, and loses nothing', () => {
  fc.assert(
    fc.property(text, (value) => {
      const { source } = html`${[html`${value}`]}`;
      expect(source).not.toMatch(/[<>"']/);
      expect(source.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)))).toBe(value);
    }),
  );
});
