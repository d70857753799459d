import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patchOf } from '../../src/lint/patch.ts';
import { applyEdits } from '../../src/support/edits.ts';

const texts = (maxLength: number) => fc.string({ unit: fc.constantFrom('a', 'b', '\n'), maxLength, size: 'max' });
const passes = fc.array(fc.array(fc.tuple(fc.nat(25), fc.nat(4), texts(4)), { maxLength: 4 }), { maxLength: 3 });

test('a patch, applied by another program, gives the edited text', () => {
  fc.assert(
    fc.property(texts(80), passes, (original, drafts) => {
      let text = original;
      const applied = drafts.map((draft) => {
        let end = 0;
        const edits = draft.map(([gap, length, insert]) => {
          const start = Math.min(text.length, end + gap);
          end = Math.min(text.length, start + length);
          return { start, end, text: insert };
        });
        text = applyEdits(text, edits);
        return edits;
      });
      expect(applyPatch(original, patchOf('a', original, applied))).toBe(text);
    }),
  );
});

test('changes that are far apart get a hunk each', () => {
  const edits = [
    { start: 0, end: 1, text: 'A' },
    { start: 16, end: 18, text: '' },
  ];
  expect(patchOf('f', 'a\nb\nc\nd\ne\nf\ng\nh\ni\n', [edits])).toBe(
    '--- f\n+++ f\n@@ -1,4 +1,4 @@\n-a\n+A\n b\n c\n d\n@@ -6,4 +6,3 @@\n f\n g\n h\n-i\n',
  );
});
