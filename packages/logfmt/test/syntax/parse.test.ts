import { describe, expect, test } from 'vitest';
import { parseExpression, parseFormat } from '../../src/index.ts';

const argumentsOf = (text) => parseExpression(text).fetch.args.map(({ value }) => value);

describe('parseFormat', () => {
  test('gives each item its kind and its place', () => {
    const { items, source } = parseFormat('%{+Q}o  100%%,%(ip:str){-Q}ci_%[src,ipmask(24)]');
    expect(items.map(({ kind, span }) => [kind, source.slice(span.start, span.end)])).toEqual([
      ['defaults', '%{+Q}o'],
      ['space', '  '],
      ['text', '100%%,'],
      ['tag', '%(ip:str){-Q}ci'],
      ['text', '_'],
      ['expression', '%[src,ipmask(24)]'],
    ]);
    expect(items[2].text).toBe('100%,');
    expect(items[3]).toMatchObject({ name: 'ci', label: { name: 'ip', type: 'str' }, options: { Q: false } });
    expect(items[5].options).toEqual({ Q: true });
  });

  test('reads names and encodings from 3.0 on, and as text and idle flags before', () => {
    expect(parseFormat('%{+json}o%(c)ci', '3.0')).toMatchObject({ encoding: 'json', items: [{}, { name: 'ci' }] });
    expect(parseFormat('%{+json}o%(c)ci', '2.8')).toMatchObject({
      encoding: undefined,
      items: [{}, { text: '(c)ci' }],
    });
  });

  test('goes on after a fault', () => {
    const { faults, items } = parseFormat('%[src hex] %ci 5%');
    expect(faults.map(({ message, span }) => [message, span.start])).toEqual([
      ["expected ']' after the expression, but found ' '", 5],
      ["a lone '%' at the end of the format", 16],
    ]);
    expect(items.map(({ kind }) => kind)).toEqual(['invalid', 'tag', 'space', 'text', 'invalid']);
  });
});

describe('parseExpression', () => {
  test.each([
    ['f', []],
    ['f()', []],
    ['f(,)', ['', '']],
    ['f(a b,c]d)', ['a b', 'c]d']],
    [`f("a,b",'c)d')`, ['a,b', 'c)d']],
    ['f(a\\"b\\n,\\d)', ['a"b\n', '\\d']],
    ["f('\\n')", ['\\n']],
    ['f(a\\,b)', ['a\\', 'b']],
  ])('%s', (text, values) => {
    expect(argumentsOf(text)).toEqual(values);
  });

  test.each([
    ['', 'expected the name of a fetch'],
    ['src, hex', 'expected the name of a converter'],
    ['str("a)', "the arguments of 'str' have no closing ')'"],
    ['str(a(b))', "unexpected ')' after 'str(a(b)'"],
  ])('refuses %j', (text, message) => {
    expect(() => parseExpression(text)).toThrow(message);
  });
});
