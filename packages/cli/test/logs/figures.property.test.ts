import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSplitter } from '../../src/logs/lines.ts';
import { Histogram } from '../../src/logs/stats/histogram.ts';
import { TopList } from '../../src/logs/stats/top-list.ts';

test('percentiles are exact below 65 s, and within 0.1% above', () => {
  const times = fc.array(fc.oneof(fc.nat(70_000), fc.nat()), { minLength: 1, maxLength: 50 });
  fc.assert(
    fc.property(times, fc.integer({ min: 1, max: 100 }), (values, percent) => {
      const [whole, other] = [new Histogram(), new Histogram()];
      for (const [index, value] of values.entries()) (index % 2 ? whole : other).add(value);
      whole.merge(other);
      const exact = values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
      expect(whole.percentile(percent)).toBeLessThanOrEqual(exact);
      expect(whole.percentile(percent)).toBeGreaterThanOrEqual(exact < 65_536 ? exact : exact * 0.999);
      expect(whole.ranges().reduce((sum, range) => sum + range.count, 0)).toBe(values.length);
    }),
  );
});

test('a top list is never too high, nor lower than it admits', () => {
  const keys = fc.array(fc.oneof(fc.nat(3), fc.nat(500)).map(String), { size: 'large' });
  fc.assert(
    fc.property(keys, (all) => {
      const [list, other] = [new TopList(16), new TopList(16)];
      for (const [index, key] of all.entries())
        (index % 2 ? list : other).add(Buffer.from(key), 0, key.length, false, 0);
      other.settle();
      list.merge(other);
      const counted = new Map(list.top(16).map(({ key, count }) => [key, count]));
      const errors = [...new Set(all)].map((key) => all.filter((one) => one === key).length - (counted.get(key) ?? 0));
      expect(errors.filter((error) => error < 0 || error > list.shortfall)).toEqual([]);
      expect(list.shortfall).toBeLessThanOrEqual(all.length / 4);
    }),
  );
});

test('lines are the same wherever the chunks end', () => {
  const line = fc.string({ unit: fc.constantFrom('a', 'é', '|') });
  fc.assert(
    fc.property(
      fc.array(line),
      fc.constantFrom('\n', '\r\n'),
      fc.integer({ min: 1, max: 9 }),
      (lines, ending, size) => {
        const bytes = Buffer.from(`\ufeff${[...lines, 'last'].join(ending)}`);
        const seen: string[] = [];
        const splitter = new LineSplitter((chunk, start, end) => seen.push(chunk.toString('utf8', start, end)));
        for (let at = 0; at < bytes.length; at += size) splitter.push(bytes.subarray(at, at + size));
        splitter.flush();
        expect(seen).toEqual([...lines, 'last']);
      },
    ),
  );
});
