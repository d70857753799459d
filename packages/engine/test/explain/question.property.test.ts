import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseConfig } from '../../src/config/index.ts';
import { Explainer } from '../../src/explain/explainer.ts';
import { QuestionError } from '../../src/explain/question.ts';

const text = 'listen web\n mode http\n bind :80\n bind :443 ssl crt none.pem\n server s s.invalid:80\n';
const explainer = new Explainer(parseConfig([{ file: 'a.cfg', text }]));

test('a path reaches the server as it was written', async () => {
  const segments = fc.array(fc.constantFrom('a', 'B', '.', '..', '', '%2f', '%zz', ';x', '@', ':80', '?q=/..'), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(segments, async (parts) => {
      const path = `/${parts.join('/')}`;
      expect((await explainer.explain({ url: `https://a.test${path}#top` })).request?.uri).toBe(path);
    }),
  );
});

test('any question is answered, or refused as a question', async () => {
  const pieces = fc.constantFrom(
    'http://',
    'tls://',
    'a.test',
    '[::1]',
    ':',
    '443',
    '@',
    '/',
    '?',
    '#',
    '%',
    ' ',
    'é',
    '\0',
    '\n',
  );
  const odd = fc.array(pieces, { maxLength: 6 }).map((parts) => parts.join(''));
  const question = fc.record(
    { url: odd, method: odd, body: odd, sni: odd, headers: fc.array(fc.tuple(odd, odd), { maxLength: 2 }) },
    { requiredKeys: ['url'] },
  );
  await fc.assert(
    fc.asyncProperty(question, async (asked) => {
      const result = await explainer.explain(asked).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(QuestionError);
      else expect(['forwarded', 'answered']).toContain(result.outcome);
    }),
  );
});
