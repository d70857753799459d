// Numbers as people read them.
import { formatAge } from '../../stream-list.ts';

function scaled(value: number, step: number, units: readonly string[]): string {
  const power = Math.min(units.length - 1, Math.floor(Math.log(Math.max(value, 1)) / Math.log(step)));
  const amount = value / step ** power;
  return `${amount.toFixed(power > 0 && amount < 100 ? 1 : 0)}${units[power]}`;
}

export const asCount = (value: number): string =>
  value < 100_000 ? value.toLocaleString('en-US') : scaled(value, 1000, ['', 'k', 'M', 'G', 'T']);

export const asBytes = (value: number): string => scaled(value, 1024, [' B', ' KiB', ' MiB', ' GiB', ' TiB', ' PiB']);

export const asMilliseconds = (value: number): string =>
  value < 1000 ? `${value} ms` : `${(value / 1000).toFixed(1)} s`;

export const asAge = (seconds: number): string => formatAge(seconds * 1000);
