function scaled(value: number, base: number, suffixes: string[]): string {
  let amount = value;
  let step = 0;
  for (; Math.abs(amount) >= 999.5 && step < suffixes.length - 1; step++) amount /= base;
  return `${Number(amount.toFixed(Math.abs(amount) < 100 ? 1 : 0))}${suffixes[step]}`;
}

/** `9999`, `12.3k`, `4M`. */
export function formatCount(count: number): string {
  return Math.abs(count) < 10_000 ? String(Number(count.toFixed(1))) : scaled(count, 1000, ['', 'k', 'M', 'G', 'T']);
}

/** `1 line`, `2 lines`. */
export function quantity(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** `12.3k/s`. */
export function formatRate(perSecond: number): string {
  return `${formatCount(perSecond)}/s`;
}

/** `512B`, `1.5KiB`. */
export function formatBytes(bytes: number): string {
  return scaled(bytes, 1024, ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB']);
}

/** The two largest units of a time: `250ms`, `42s`, `3m05s`, `2d04h`. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds === 0) return '0s';
  if (milliseconds < 1000) return `${Math.round(milliseconds)}ms`;
  if (milliseconds < 10_000) return `${Number((milliseconds / 1000).toFixed(1))}s`;
  const seconds = Math.floor(milliseconds / 1000);
  const part = (size: number, count: number): string => String(Math.floor(seconds / size) % count).padStart(2, '0');
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m${part(1, 60)}s`;
  if (seconds < 86_400) return `${Math.floor(seconds / 3600)}h${part(60, 60)}m`;
  return `${Math.floor(seconds / 86_400)}d${part(3600, 24)}h`;
}

export type Unit = 'count' | 'rate' | 'bytes' | 'seconds' | 'milliseconds';

export const FORMAT_UNIT: Record<Unit, (value: number) => string> = {
  count: formatCount,
  rate: formatRate,
  bytes: formatBytes,
  // HAProxy writes -1 for "never".
  seconds: (value) => (value < 0 ? '-' : formatDuration(value * 1000)),
  milliseconds: (value) => (value < 0 ? '-' : formatDuration(value)),
};
