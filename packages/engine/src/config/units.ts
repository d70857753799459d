const MILLISECONDS = { us: 0.001, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const BYTES: Record<string, number> = { '': 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
const LONGEST_TIME = 2 ** 31 - 1;

export type TimeUnit = keyof typeof MILLISECONDS;

/**
 * A time such as `30s`, in milliseconds and rounded up. As in HAProxy, timers end at about 24.8 days, and letters after
 * the unit do not count: `5sec` is `5s`.
 */
export function parseTime(text: string, defaultUnit: TimeUnit = 'ms'): number | undefined {
  const match = /^(\d+)(?:(us|ms|s|m|h|d)[a-z]*)?$/.exec(text);
  if (!match) return undefined;
  const unit = (match[2] as TimeUnit | undefined) ?? defaultUnit;
  const time = unit === 'us' ? Math.ceil(Number(match[1]) / 1000) : Number(match[1]) * MILLISECONDS[unit];
  return time <= LONGEST_TIME ? time : undefined;
}

/** A size or count such as `100k`. The suffixes are powers of 1,024. */
export function parseSize(text: string): number | undefined {
  const match = /^(\d+)([kmg]?)$/i.exec(text);
  if (!match) return undefined;
  const size = Number(match[1]) * BYTES[match[2].toLowerCase()];
  return Number.isSafeInteger(size) ? size : undefined;
}
