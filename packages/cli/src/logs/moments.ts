import { readDuration } from '../support/duration.ts';
import { UsageError } from '../support/errors.ts';

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;
const AS_LOGGED = /^\[?(\d\d)\/([A-Z][a-z]{2})\/(\d{4}):(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)( [+-]\d{4})?\]?$/;

function readMoment(text: string, now: number): number {
  const ago = readDuration(text.replace(/^-| ago$/, ''));
  if (ago !== undefined) return now - ago;
  if (/^@?\d{9,10}$/.test(text)) return Number(text.replace('@', '')) * 1000;
  if (/^\d\d:\d\d(:\d\d)?$/.test(text)) return Date.parse(`${new Date(now).toDateString()} ${text}`);
  const logged = AS_LOGGED.exec(text);
  if (logged) return Date.parse(`${logged.slice(1, 5).join(' ')}${logged[5] ?? ''}`);
  const [, day, time = '00:00', zone = ''] = ISO.exec(text) ?? [];
  // Date.parse would take the 30th of February for a day in March.
  const exists = day && new Date(day).getUTCDate() === Number(day.slice(8));
  return exists ? Date.parse(`${day}T${time}${zone}`) : Number.NaN;
}

/** Milliseconds since 1970. Without a zone a time is local, as those in a log are. */
export function parseMoment(text: string, flag: string, now = Date.now()): number {
  const moment = readMoment(text.trim(), now);
  if (!Number.isNaN(moment)) return moment;
  throw new UsageError(`${flag} takes a time, not '${text}'`, {
    hint: 'Write 2026-02-06T12:00, 06/Feb/2026:12:00:00, 12:00 for today, or 15m for that long ago.',
  });
}
