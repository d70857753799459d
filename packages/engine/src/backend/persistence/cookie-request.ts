import type { Head } from '../../http/head.ts';
import { trimBlanks } from '../../sample/bytes.ts';
import { Note } from '../../state/notes.ts';
import type { Stream } from '../../stream/stream.ts';
import { type CookieSettings, decodeDate, nowInSeconds, ServerCookie } from './cookie-settings.ts';
import { mayPersist, takesBack } from './rules.ts';

/** The dates in the cookie that the client sent, in seconds, or 0. */
export const cookieDates = new Note<{ readonly lastSeen: number; readonly firstSeen: number }>();

/** A date further ahead than this was made by a clock that cannot be trusted. */
const CLOCK_SKEW = 86_400;

/**
 * Sends the stream to the server that its cookie names, and hides from that server what the proxy has added. The
 * verdict becomes the third letter of the termination code.
 */
export function followCookie(cookie: CookieSettings, stream: Stream, head: Head): void {
  let verdict = 'N';
  const hidden = cookie.mode === 'insert' && cookie.switches.has('indirect') && !cookie.switches.has('preserve');
  for (let index = head.find('cookie'); index >= 0; index = head.find('cookie', index + 1)) {
    const field = head.value(index);
    if (!field.includes(cookie.name)) continue;
    const kept = field.split(';').flatMap((pair) => {
      const equals = pair.indexOf('=');
      if (equals < 0 || trimBlanks(pair, 0, equals) !== cookie.name) return pair;
      const value = trimBlanks(pair, equals + 1);
      const tilde = value.indexOf('~');
      const prefixed = cookie.mode === 'prefix' && tilde >= 0;
      if (verdict !== 'V')
        verdict = judge(cookie, stream, cookie.mode === 'prefix' ? value.slice(0, Math.max(tilde, 0)) : value);
      return hidden ? [] : prefixed ? pair.slice(0, equals + 1) + value.slice(tilde + 1) : pair;
    });
    const rest = trimBlanks(kept.join(';'));
    if (rest === '') head.remove(index--);
    else if (rest !== field) head.replace(index, rest);
  }
  stream.cookieState = `${verdict}${stream.cookieState[1]}`;
}

function judge({ maxIdle, maxLife }: CookieSettings, stream: Stream, value: string): string {
  const [name, ...dates] = value.split('|');
  const [lastSeen, firstSeen] = [decodeDate(dates[0]), decodeDate(dates[1])];
  const now = nowInSeconds();
  const outlived = (date: number, limit: number): boolean =>
    date > 0 && limit > 0 && (now - date > limit || date - now > CLOCK_SKEW);
  if (outlived(firstSeen, maxLife)) return 'O';
  if (outlived(lastSeen, maxIdle)) return 'E';
  if (!mayPersist(stream)) return 'U';
  cookieDates.set(stream, { lastSeen, firstSeen });
  const named = stream.backend.servers.filter((server) => server.unit(ServerCookie).value === name);
  stream.server = named.find((server) => takesBack(server, stream));
  return stream.server ? 'V' : named.length > 0 ? 'D' : 'I';
}
