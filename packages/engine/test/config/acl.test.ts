import { expect, test } from 'vitest';
import { parseAcl, parseCondition } from '../../src/config/acl.ts';

const words = (line) => line.split(' ').map((text) => ({ text, raw: text, place: { file: 'a', line: 1, column: 1 } }));

test('flags end at the first pattern, and a file takes only the -i before it', () => {
  expect(parseAcl(words('path -m beg -f a -i -f b -- -x -i'))).toMatchObject({
    method: { text: 'beg' },
    ignoreCase: true,
    files: [{ ignoreCase: false }, { ignoreCase: true }],
    patterns: [{ text: '-x' }, { text: '-i' }],
    faults: [],
  });
});

test('a condition is alternatives of terms', () => {
  expect(parseCondition(words('unless a ! b OR !{ path or } !!c ||'))).toMatchObject({
    unless: true,
    alternatives: [
      [
        { acl: 'a', negated: false },
        { acl: 'b', negated: true },
      ],
      [
        { acl: { patterns: [{ text: 'or' }] }, negated: true },
        { acl: 'c', negated: false },
      ],
    ],
    faults: [],
  });
});

test.each([
  ['if { path /a}', 'never closed'],
  ['if { }', 'no ACL'],
  ['if { path -z a }', 'not an ACL flag'],
  ['if { path -f a -m beg }', 'must come before'],
])('%s is a fault', (line, message) => {
  expect(parseCondition(words(line)).faults).toMatchObject([{ message: expect.stringContaining(message) }]);
});
