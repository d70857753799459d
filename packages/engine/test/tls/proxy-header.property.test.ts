import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SocketAddress } from '../../src/io/address.ts';
import { IpAddress } from '../../src/io/ip.ts';
import { formatField, formatV1, formatV2, parseHeader } from '../../src/proxy-protocol/header.ts';

const bytes = (maxLength: number, minLength = 0) =>
  fc.uint8Array({ minLength, maxLength }).map((array) => Buffer.from(array).toString('latin1'));
const address = (family: 4 | 6) =>
  fc
    .tuple(fc.uint8Array({ minLength: 16, maxLength: 16 }), fc.nat(0xffff))
    .map(([ip, port]) => new SocketAddress(IpAddress.fromBytes(Buffer.from(ip), 0, family), port));
const endpoints = fc
  .constantFrom(4 as const, 6 as const)
  .chain((family) => fc.record({ source: address(family), destination: address(family) }));
const fields = fc.uniqueArray(fc.tuple(fc.constantFrom(1, 2, 4, 5, 0x20, 0xe0), bytes(40, 1)), {
  selector: ([type]) => type,
});

const header = fc.oneof(
  endpoints.map((ends) => ({ ends, fields: [], text: formatV1(ends) })),
  fc.tuple(endpoints, fields, fc.boolean()).map(([ends, fields, checksum]) => {
    const text = formatV2(ends, fields.map(([type, value]) => formatField(type, value)).join(''), checksum);
    return { ends, fields, text };
  }),
);

test('a header cut at any byte is incomplete, and whole it gives what was written, whatever follows', () => {
  fc.assert(
    fc.property(header, bytes(200), ({ ends, fields, text }, payload) => {
      const cuts = Array.from(text, (_, at) => parseHeader(text.slice(0, at)));
      expect(new Set(cuts)).toEqual(new Set(['incomplete']));
      const parsed = parseHeader(text + payload);
      if (typeof parsed === 'string') throw new Error(parsed);
      const { source, destination } = parsed.header.endpoints ?? {};
      expect([parsed.length, `${source}`, `${destination}`]).toEqual([
        text.length,
        `${ends.source}`,
        `${ends.destination}`,
      ]);
      expect([...parsed.header.fields].filter(([type]) => type !== 3)).toEqual(fields);
    }),
  );
});

test('the verdict on a damaged header does not depend on where it is cut', () => {
  fc.assert(
    fc.property(header, fc.nat(), bytes(3), fc.nat(2), bytes(120), ({ text }, place, noise, removed, payload) => {
      const at = place % text.length;
      const damaged = text.slice(0, at) + noise + text.slice(at + removed) + payload;
      const whole = parseHeader(damaged);
      const first = Array.from(damaged, (_, end) => parseHeader(damaged.slice(0, end + 1))).find(
        (one) => one !== 'incomplete',
      );
      expect(first ?? 'incomplete').toEqual(whole);
    }),
  );
});

test('a checksum catches any changed address or port', () => {
  fc.assert(
    fc.property(endpoints, fc.integer({ min: 16, max: 27 }), fc.integer({ min: 1, max: 255 }), (ends, at, flip) => {
      const text = formatV2(ends, '', true);
      expect(
        parseHeader(text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ flip) + text.slice(at + 1)),
      ).toBe('invalid');
    }),
  );
});
