const BARS = '▁▂▃▄▅▆▇█';

/** The newest `width` values, right-aligned and scaled to their peak. Only zero gets the lowest bar. */
export function sparkline(values: readonly number[], width: number): string {
  const shown = values.slice(Math.max(0, values.length - width));
  const peak = Math.max(...shown);
  const bars = shown.map((value) => BARS[value > 0 ? Math.ceil((value / peak) * (BARS.length - 1)) : 0]);
  return bars.join('').padStart(width);
}
