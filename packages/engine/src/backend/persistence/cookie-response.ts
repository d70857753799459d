import { isShareable } from '../../http/caching.ts';
import type { Head } from '../../http/head.ts';
import { trimBlanks } from '../../sample/bytes.ts';
import { wishes } from '../../state/wishes.ts';
import type { Stream } from '../../stream/stream.ts';
import { cookieDates } from './cookie-request.ts';
import { type CookieSettings, encodeDate, nowInSeconds, ServerCookie } from './cookie-settings.ts';

const EXPIRED = 'Expires=Thu, 01-Jan-1970 00:00:01 GMT';

/** Ties the client to the server that has answered. What it does becomes the termination code's fourth letter. */
export function markCookie(cookie: CookieSettings, stream: Stream, head: Head): void {
  const { server, dispatch } = stream;
  // A client that was moved on to another server has a cookie for one that is down.
  const verdict = stream.cookieState[0] === 'V' && dispatch?.redispatched ? 'D' : stream.cookieState[0];
  const direct = dispatch?.persistent ?? false;
  const value = server?.unit(ServerCookie).value;
  let action = 'N';
  if (server && !wishes.get(stream)?.ignorePersist) {
    action = editServersCookie(cookie, head, value, direct);
    const preserved = action === 'P' && cookie.switches.has('preserve');
    const skipped = cookie.switches.has('postonly') && stream.request.head?.method !== 'POST';
    if (cookie.mode === 'insert' && !preserved && !skipped && (!direct || needsNewDates(cookie, stream))) {
      insertCookie(cookie, stream, head, value);
      action = direct ? 'U' : 'I';
    }
  }
  stream.cookieState = verdict + action;
}

/** Deals with a cookie of the same name that the server itself has set. */
function editServersCookie(cookie: CookieSettings, head: Head, value: string | undefined, direct: boolean): string {
  let action = 'N';
  for (let index = head.find('set-cookie'); index >= 0; index = head.find('set-cookie', index + 1)) {
    const [, name, own, attributes] = /^([^=;]*)=[ \t]*([^;]*)(.*)$/s.exec(head.value(index)) ?? [];
    if (name === undefined || trimBlanks(name) !== cookie.name) continue;
    action = 'P';
    if (cookie.switches.has('preserve')) continue;
    if (cookie.mode === 'insert' || (direct && cookie.switches.has('indirect'))) {
      head.remove(index--);
      action = 'D';
    } else if (cookie.mode && value !== undefined) {
      head.replace(index, `${name}=${cookie.mode === 'prefix' ? `${value}~${own}` : value}${attributes}`);
      action = 'R';
    }
  }
  return action;
}

function needsNewDates({ maxIdle, maxLife }: CookieSettings, stream: Stream): boolean {
  const { lastSeen = 0, firstSeen = 0 } = cookieDates.get(stream) ?? {};
  return (maxIdle > 0 && lastSeen < nowInSeconds()) || (maxLife > 0 ? firstSeen === 0 : firstSeen > 0);
}

function insertCookie(cookie: CookieSettings, stream: Stream, head: Head, value: string | undefined): void {
  const { name, maxIdle, maxLife, switches } = cookie;
  const now = nowInSeconds();
  const dates = maxLife ? [now, cookieDates.get(stream)?.firstSeen || now] : maxIdle ? [now] : [];
  const parts = [
    // A server without a cookie takes away the one that led elsewhere.
    value === undefined ? `${name}=; ${EXPIRED}` : `${name}=${[value, ...dates.map(encodeDate)].join('|')}`,
    'path=/',
    ...cookie.domains.map((domain) => `domain=${domain}`),
    ...(switches.has('httponly') ? ['HttpOnly'] : []),
    ...(switches.has('secure') ? ['Secure'] : []),
    ...cookie.attributes,
  ];
  head.append('set-cookie', parts.join('; '));
  if (switches.has('nocache') && isShareable(head)) head.append('cache-control', 'private');
}
