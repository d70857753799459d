import { expect, test } from 'vitest';
import { applyEdits, compatibleFixes } from '../../src/support/edits.ts';

const edit = (start, end, text) => ({ start, end, text });

test('edits apply in any order, and insertions keep theirs', () => {
  expect(applyEdits('abcdef', [edit(4, 6, ''), edit(1, 2, 'B'), edit(1, 1, '1'), edit(1, 1, '2')])).toBe('a12Bcd');
  expect(() => applyEdits('abcdef', [edit(0, 3, ''), edit(2, 4, '')])).toThrow('overlap');
});

test('a fix that reaches into another is left whole for later', () => {
  const move = [edit(0, 2, ''), edit(6, 6, 'ab')];
  const after = [edit(6, 7, 'G')];
  expect(compatibleFixes([after, [edit(3, 4, 'D')], move, after, []])).toEqual([move, after]);
});
