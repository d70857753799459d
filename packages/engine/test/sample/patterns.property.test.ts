import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IpAddress } from '../../src/io/ip.ts';
import { patternLines } from '../../src/sample/pattern/file.ts';
import { PatternList } from '../../src/sample/pattern/list.ts';

const text = (minLength = 0) => fc.string({ unit: fc.constantFrom(...'abAB./'), minLength, maxLength: 5 });

function holdsWords(sample: string, pattern: string, delimiter: RegExp) {
  const marked = (value: string) => value.replace(delimiter, '|$&|');
  const core = marked(pattern).replace(/^(\|.\|)+|(\|.\|)+$/g, '');
  return core !== '' && `|${marked(sample)}|`.includes(`|${core}|`);
}

const MATCHES = {
  str: (sample: string, key: string) => sample === key,
  beg: (sample: string, key: string) => sample.startsWith(key),
  end: (sample: string, key: string) => sample.endsWith(key),
  sub: (sample: string, key: string) => sample.includes(key),
  dir: (sample: string, key: string) => holdsWords(sample, key, /\//g),
  dom: (sample: string, key: string) => holdsWords(sample, key, /[./]/g),
};

test.each(Object.keys(MATCHES) as (keyof typeof MATCHES)[])('the index of -m %s picks what a scan would', (method) => {
  const changes = fc.array(fc.tuple(text(1), fc.boolean()), { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(changes, fc.array(text()), fc.boolean(), (keys, samples, ignoreCase) => {
      const list = new PatternList();
      const matcher = list.matcher({ method, ignoreCase });
      for (const [key] of keys) list.add(key);
      list.remove([...list.entries()].filter((_, position) => keys[position][1]));
      const fold = (value: string) => (ignoreCase ? value.toLowerCase() : value);
      for (const sample of [...samples, ...keys.map(([key]) => `${key}.a`)]) {
        const hits = [...list.entries()].filter(({ key }) => MATCHES[method](fold(sample), fold(key)));
        if (method === 'beg' && !ignoreCase) hits.sort((left, right) => right.key.length - left.key.length);
        expect(matcher.index.find(sample)).toBe(hits[0]);
      }
    }),
  );
});

test('the longest network that holds an address wins', () => {
  const word = fc.integer({ min: 0, max: 255 }).map((bits) => (bits << 24) | bits);
  fc.assert(
    fc.property(fc.array(fc.tuple(word, fc.integer({ min: 0, max: 32 }))), word, (networks, sample) => {
      const list = new PatternList();
      const matcher = list.matcher({ method: 'ip' });
      const keyOf = ([address, bits]: [number, number]) => `${IpAddress.v4(address)}/${bits}`;
      for (const network of networks) list.add(keyOf(network));
      const [best] = networks
        .filter(([address, bits]) => Math.clz32(address ^ sample) >= bits)
        .sort((a, b) => b[1] - a[1]);
      expect(matcher.index.find(IpAddress.v4(sample))?.key).toBe(best && keyOf(best));
    }),
  );
});

test('a map file gives back the keys and values that were written to it', () => {
  const word = fc.stringMatching(/^[!$-~\xa0-\xff]+$/);
  const blanks = fc.stringMatching(/^[ \t]{0,2}$/);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(word, word, blanks)),
      fc.constantFrom('\n', '\r\n', '\n# note\n\n'),
      (rows, ending) => {
        const file = rows.map(([key, value, pad]) => `${pad}${key} ${pad}${value} ${value}${pad}`).join(ending);
        const read = [...patternLines(file, true)].map(({ key, value }) => [key, value]);
        expect(read).toEqual(rows.map(([key, value]) => [key, `${value} ${value}`]));
      },
    ),
  );
});
