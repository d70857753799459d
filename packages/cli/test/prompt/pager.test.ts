import { expect, test } from 'vitest';
import { FIRST_PAGE, pressInPager } from '../../src/prompt/pager.ts';
import { decodeKeys, singleKeys } from '../../src/prompt/terminal/keys.ts';

const pages = { lines: Array.from({ length: 25 }, (_, index) => `\x1b[32mrow\x1b[39m ${index}`), height: 10, width: 4 };

test.each([
  [' ', { top: 10 }],
  ['  jjj', { top: 15 }],
  ['G ', { top: 15, closed: true }],
  ['Gbk', { top: 4 }],
  ['kq', { top: 0, closed: true }],
  ['/ROW 2\rnnN', { top: 20 }],
  ['j/32m\r', { top: 1, notFound: true }],
  ['\x1b[C\x1b[C\x1b[C', { left: 2 }],
])('%j', (input, expected) => {
  const keys = decodeKeys(input).keys.flatMap(singleKeys);
  expect(keys.reduce((pager, key) => pressInPager(pager, key, pages), FIRST_PAGE)).toMatchObject(expected);
});
