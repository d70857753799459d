/** The two or four letters of `%ts` and `%tsc`, in words. */

type Meanings = Readonly<Record<string, string | undefined>>;

const CAUSES: Meanings = {
  C: 'the client hung up',
  S: 'the server hung up or refused',
  P: 'the proxy cut it off',
  L: 'the proxy answered by itself',
  R: 'the proxy ran out of memory, sockets or ports',
  I: 'the proxy met an internal error',
  D: 'it was killed because its server went down',
  U: 'it was killed because an active server took over from this backup',
  K: 'an administrator killed it',
  c: 'the client timed out',
  s: 'the server timed out',
};

const PHASES: Meanings = {
  R: 'before the request was complete',
  Q: 'while it waited in a queue',
  C: 'while connecting to the server',
  H: 'before the response headers were complete',
  D: 'during the data transfer',
  L: 'while the last data went to the client',
  T: 'while it was held in the tarpit',
};

/** Pairs that mean more than their two letters, or point at one setting. */
const PAIRS: Meanings = {
  '--': 'it ended normally',
  cR: 'the client sent no whole request in time (timeout http-request)',
  cD: 'the client stalled during the data transfer (timeout client)',
  sQ: 'no server had room for it in time (timeout queue)',
  sC: 'the server did not accept the connection in time (timeout connect)',
  sH: 'the server sent no response headers in time (timeout server)',
  sD: 'the server stalled during the data transfer (timeout server)',
  SC: 'the server refused the connection, or no server was available',
  PR: 'the proxy refused the request: it was invalid, or a rule denied it',
  PH: 'the proxy refused the response: it was invalid, or a rule denied it',
  PD: 'the proxy met a badly framed body',
  PT: 'the proxy held the request in the tarpit, then refused it',
  LR: 'the proxy answered by itself (a redirect, a fixed reply or a service)',
};

const REQUEST_COOKIES: Meanings = {
  N: 'the client sent no persistence cookie',
  I: "the client's cookie named no known server",
  D: "the client's cookie named a server that is down",
  V: "the client's cookie chose the server",
  E: "the client's cookie had been idle too long",
  O: "the client's cookie was too old",
  U: "another rule overrode the client's cookie",
};

const RESPONSE_COOKIES: Meanings = {
  N: 'no cookie was set',
  I: 'the proxy inserted a cookie',
  U: "the proxy refreshed the cookie's date",
  P: "the server's cookie was passed on",
  R: "the proxy rewrote the server's cookie",
  D: "the proxy removed the server's cookie",
};

/** Says in words why a stream ended, or gives undefined for what is no termination code. */
export function explainTermination(code: string): string | undefined {
  if (code.length !== 2 && code.length !== 4) return undefined;
  const [cause, phase, requestCookie, responseCookie] = code;
  const ending = PAIRS[cause + phase] ?? (CAUSES[cause] && [CAUSES[cause], PHASES[phase]].join(' ').trim());
  if (!ending) return undefined;
  return [ending, REQUEST_COOKIES[requestCookie], RESPONSE_COOKIES[responseCookie]].filter(Boolean).join('; ');
}
