import { expect, test } from 'vitest';
import { parseMoment } from '../../src/logs/moments.ts';

const local = (hour: number, minute = 0) => new Date(2026, 1, 6, hour, minute).getTime();

test.each([
  ['2026-02-06', local(0)],
  ['2026-02-06 09:30', local(9, 30)],
  ['2026-02-06T09:30:00+0100', Date.UTC(2026, 1, 6, 8, 30)],
  ['06/Feb/2026:09:30:00.250', local(9, 30) + 250],
  ['[06/Feb/2026:09:30:00 +0000]', Date.UTC(2026, 1, 6, 9, 30)],
  ['09:30', local(9, 30)],
  ['1h30m', local(10, 30)],
  ['1770379200', 1770379200000],
])('%s', (text, moment) => {
  expect(parseMoment(text, '--since', local(12))).toBe(moment);
});

test.each(['yesterday', '2026-02-30', '2026-13-01', '01/02/2026', '25:00', ''])('refuses %j', (text) => {
  expect(() => parseMoment(text, '--since')).toThrow('--since takes a time');
});
