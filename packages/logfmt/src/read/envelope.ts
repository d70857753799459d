import { startsWith, textOf, utf8Of } from './bytes.ts';

/** A message that Docker's json-file driver or `journalctl -o json` wrapped in an object. */
export interface Envelope {
  readonly message: Uint8Array;
  readonly time?: string;
}

/** The journal's keys come in any order, but are all in capitals. */
function startsLikeEnvelope(bytes: Uint8Array, start: number, end: number): boolean {
  if (startsWith(bytes, start, end, '{"log":"')) return true;
  return /^\{ ?"[A-Z_]{3}/.test(textOf(bytes, start, Math.min(start + 6, end)));
}

export function openEnvelope(bytes: Uint8Array, start: number, end: number): Envelope | undefined {
  if (!startsLikeEnvelope(bytes, start, end)) return undefined;
  let object: Record<string, unknown>;
  try {
    object = JSON.parse(textOf(bytes, start, end));
  } catch {
    return undefined;
  }
  const { log, stream, time, MESSAGE: message, __REALTIME_TIMESTAMP: microseconds } = object;
  if (typeof log === 'string' && typeof stream === 'string') {
    return { message: utf8Of(log.trimEnd()), time: typeof time === 'string' ? time : undefined };
  }
  const stamp = new Date(Number(microseconds) / 1000);
  if (Number.isNaN(stamp.getTime())) return undefined;
  // The journal gives a message that is not UTF-8 as a list of bytes.
  if (Array.isArray(message)) return { message: Uint8Array.from(message), time: stamp.toISOString() };
  return typeof message === 'string' ? { message: utf8Of(message), time: stamp.toISOString() } : undefined;
}
