import { expect, test } from 'vitest';
import { filterReadings, measure } from '../../src/top/meter.ts';
import { sparkline } from '../../src/top/sparkline.ts';

const stats = (total: number) => [
  { pxname: 'db', svname: 'FRONTEND', type: 0, mode: 'tcp', status: 'OPEN', stot: total, rate: 7 },
  { pxname: 'db', svname: 'sock-1', type: 3, status: 'OPEN' },
  { pxname: 'db', svname: 'one', type: 2, mode: 'tcp', status: 'UP', stot: total, econ: total / 10 },
  { pxname: 'db', svname: 'two', type: 2, mode: 'tcp', status: 'DOWN', stot: 0 },
  { pxname: 'db', svname: 'BACKEND', type: 1, mode: 'tcp', status: 'UP', stot: total, bout: total * 100 },
];

test('rates come from counters, and a reset falls back on the rate that HAProxy reports', () => {
  const second = measure(stats(140), measure(stats(100), [], 1), 2);
  expect(second.map(({ id, requests, errors, bytesOut }) => [id, requests, errors, bytesOut])).toEqual([
    ['frontend db', 20, 0, 0],
    ['backend db', 20, 0, 2000],
    ['server db/one', 20, 2, 0],
    ['server db/two', 0, 0, 0],
  ]);
  expect(measure(stats(10), second, 1)[0].trend).toEqual([7, 20, 7]);
});

test('the filter finds names and states, and keeps a server under its backend', () => {
  const found = filterReadings(measure(stats(1), [], 1), 'DB down');
  expect(found.map(({ id }) => id)).toEqual(['backend db', 'server db/two']);
});

test('a sparkline shows the newest values, and tells a trickle from nothing', () => {
  expect([sparkline([9999, 0, 1, 50, 100], 4), sparkline([0, 0], 4), sparkline([1], 0)]).toEqual(['▁▂▅█', '▁▁', '']);
});
