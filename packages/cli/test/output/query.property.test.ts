import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyQuery } from '../../src/output/query.ts';
import { collect } from '../../src/output/rows.ts';

test('the streaming top rows are those of a full, stable sort', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(fc.nat(20))), fc.nat(8), async (counts, limit) => {
      let id = 0;
      const batches = counts.map((batch) => batch.map((count) => ({ id: id++, count })));
      const expected = batches
        .flat()
        .sort((left, right) => right.count - left.count)
        .slice(0, limit);
      expect(await collect(applyQuery(batches, { sort: '-count', limit }))).toEqual(expected);
    }),
  );
});
