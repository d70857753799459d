import { UsageError } from './errors.ts';

const MILLISECONDS: Record<string, number> = { us: 0.001, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Milliseconds in a time such as `500ms` or `1h30m`. Undefined for any other text. */
export function readDuration(text: string): number | undefined {
  if (!/^(?:\d+(?:\.\d+)?(?:us|ms|[smhd]))+$/.test(text)) return undefined;
  let total = 0;
  for (const [, amount, unit] of text.matchAll(/([\d.]+)([a-z]+)/g)) total += Number(amount) * MILLISECONDS[unit];
  return total;
}

/** Milliseconds in a time that the user gave for `name`. A bare number counts seconds. */
export function parseDuration(text: string, name: string): number {
  const duration = readDuration(/^[\d.]+$/.test(text) ? `${text}s` : text);
  if (duration === undefined) throw new UsageError(`${name} takes a time such as 500ms, 10s or 2m, not '${text}'`);
  // Node's timers overflow beyond 24 days, and would then fire at once.
  return Math.min(duration, 2 ** 31 - 1);
}
