import { expect, test } from 'vitest';
import { csvLine } from '../../src/output/csv.ts';
import { printable, toJson } from '../../src/output/escape.ts';
import { compileWhere } from '../../src/output/query.ts';
import { formatTable } from '../../src/output/table.ts';
import { formatBytes, formatDuration, formatRate } from '../../src/output/units.ts';

test('control characters are spelled out, in text and in JSON', () => {
  expect(printable('a\x1b[2J\r\x9b\u202eé')).toBe('a\\x1b[2J\\r\\x9b\\u202eé');
  expect(toJson('\x1b\x7f\x9b')).toBe('"\\u001b\\u007f\\u009b"');
});

test('a spreadsheet gets no formula, and numbers stay numbers', () => {
  expect(csvLine(['=1+1', '@x', '-2+3', -1, 'a,"b"', null])).toBe(`'=1+1,'@x,'-2+3,-1,"a,""b""",\n`);
});

test('a table aligns wide characters, cuts long text, and names the columns that do not fit', () => {
  const rows = [
    { key: '日本', count: 5, extra: 'something more' },
    { key: 'x'.repeat(40), count: 1200, extra: '' },
  ];
  expect(formatTable(rows, { width: 30 })).toEqual([
    'key                      count',
    '日本                         5',
    'xxxxxxxxxxxxxxxxxxxxxx…   1200',
    '(too wide for: extra)',
  ]);
});

test('sizes, rates and ages are readable', () => {
  expect([0, 1536, 1_048_575].map(formatBytes)).toEqual(['0B', '1.5KiB', '1MiB']);
  expect([12, 12_345, 999_999].map(formatRate)).toEqual(['12/s', '12.3k/s', '1M/s']);
  expect([250, 42_000, 185_000, 187_200_000].map(formatDuration)).toEqual(['250ms', '42s', '3m05s', '2d04h']);
});

test('conditions compare numbers as numbers, and leave out empty values', () => {
  const row = { status: 'UP', slim: null, data: { gpc0: 10 } };
  const holds = (condition: string) => compileWhere([condition])(row);
  expect(['gpc0>9', 'data.gpc0 = 10', 'status~^U', 'status!=DOWN', 'slim='].filter((each) => !holds(each))).toEqual([]);
  expect(['gpc0<9', 'slim<1', 'slim=0', 'status!~P'].filter(holds)).toEqual([]);
  expect(() => holds('gpc0')).toThrow('not a condition');
});
