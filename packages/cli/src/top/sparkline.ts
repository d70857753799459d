const BARS = '▁▂▃▄▅▆▇█';

/** The newest `width` values, scaled to their peak. Only zero gets the lowest bar. */
export function sparkline(values: readonly number[], width: number): string {
  const shown = values.slice(Math.max(0, values.length - width));
  const peak = Math.max(...shown);
  return shown.map((value) => BARS[value > 0 ? Math.ceil((value / peak) * (BARS.length - 1)) : 0]).join('');
}
