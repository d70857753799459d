import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highlight, hint } from '../../src/prompt/language/hint.ts';
import { stepsOf } from '../../src/prompt/language/steps.ts';
import { VOCABULARY } from '../../src/prompt/language/vocabulary.ts';

const words = ['show ', 'stat', 'set server ', 'map ', 'help ', 'watch ', '2s ', '@1 ', 'head', 'where ', 'a=1', 'é'];
const entry = fc.array(fc.constantFrom(...words, ...' |;\\"#\n', '<<')).map((parts) => parts.join(''));

test('any entry is coloured without change, has a short hint, and is read or refused in words', async () => {
  await fc.assert(
    fc.asyncProperty(entry, async (text) => {
      expect(highlight(text, VOCABULARY).reduce((all, span) => all + span.text, '')).toBe(text);
      expect(hint(text, VOCABULARY, 80).length).toBeLessThanOrEqual(2);
      await stepsOf(text).catch((error) => expect(error).toHaveProperty('exitCode', 2));
    }),
  );
});
