import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Call } from '../../src/sample/call.ts';
import { NO_TRAFFIC } from '../../src/sample/context.ts';
import { CONVERTERS } from '../../src/sample/converters/index.ts';
import { saturate } from '../../src/sample/integers.ts';

function convert(name: string, args: string[], value: unknown) {
  const call = new Call(name, args, undefined as never, { file: '', line: 1, column: 1 }, 'config');
  return CONVERTERS.get(name)?.compile(call)(value as never, NO_TRAFFIC);
}

const integer = fc
  .integer({ min: 1, max: 63 })
  .chain((bits) => fc.bigInt(-(2n ** BigInt(bits)), 2n ** BigInt(bits) - 1n));
const bytes = fc.uint8Array({ maxLength: 60 }).map((array) => Buffer.from(array).toString('latin1'));

test.each<[string, (a: bigint, b: bigint) => bigint]>([
  ['add', (a, b) => a + b],
  ['sub', (a, b) => a - b],
  ['mul', (a, b) => a * b],
  ['div', (a, b) => (b ? a / b : 2n ** 63n)],
  ['mod', (a, b) => (b ? a % b : 0n)],
  ['and', (a, b) => a & b],
  ['or', (a, b) => a | b],
  ['xor', (a, b) => a ^ b],
])('%s is exact over 64 bits', (name, exact) => {
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      expect(convert(name, [`${b}`], saturate(a))).toBe(saturate(exact(a, b)));
    }),
  );
});

test('each encoding is undone by its decoder', () => {
  fc.assert(
    fc.property(bytes, (value) => {
      expect(convert('b64dec', [], convert('base64', [], value))).toBe(value);
      expect(convert('ub64dec', [], convert('ub64enc', [], value))).toBe(value);
      expect(convert('url_dec', [], convert('url_enc', [], value))).toBe(value);
      expect(JSON.parse(`"${convert('json', [], value)}"`)).toBe(value);
    }),
  );
});

test('json_query finds a value behind any others', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.jsonValue(), fc.string(), (before, sibling, wanted) => {
      const json = JSON.stringify({ before, list: [sibling, { wanted }] }, null, 1);
      expect(convert('json_query', ['$.list[1].wanted'], json)).toBe(wanted);
    }),
  );
});

test('the binary parsers take any bytes', () => {
  const parsers = [
    ['protobuf', '1.2', 'sint64'],
    ['ungrpc', '1', 'float'],
    ['mqtt_is_valid'],
    ['fix_is_valid'],
    ['json_query', '$.a[1]'],
  ];
  fc.assert(
    fc.property(fc.constantFrom('', '\x10', '\x20\x03', '\x0a', '\0\0\0\0\x02\x0d', '{"a":['), bytes, (start, rest) => {
      for (const [name, ...args] of parsers) expect(() => convert(name, args, start + rest)).not.toThrow();
    }),
  );
});
