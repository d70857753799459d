import { acceptedCodings, cacheDirectives } from '../../http/caching.ts';
import { isLegacy } from '../../http/framing.ts';
import { CHUNKED, type Head, UNTIL_CLOSE } from '../../http/head.ts';
import type { Coding } from './codings.ts';

/** Browsers of the Netscape 4 kind, apart from the later Internet Explorers, cannot decompress reliably. */
const BROKEN_AGENT = /^Mozilla\/4(?!.{13}MSIE (?:[7-9]|1\d|6.*SV1))/;
const ENTITY_TAG = /^(W\/)?"[^"]*"$/;

/** The offered coding that the client wants most. Among equals, the one that it names first. */
export function chooseCoding(request: Head, offered: readonly Coding[]): Coding | undefined {
  if (BROKEN_AGENT.test(request.get('user-agent') ?? '')) return undefined;
  let best: Coding | undefined;
  let bestWeight = 0;
  for (const [token, weight] of acceptedCodings(request)) {
    const coding = offered.findLast((candidate) => token === '*' || candidate.token === token);
    if (coding && weight > bestWeight) [best, bestWeight] = [coding, weight];
  }
  return best ?? offered.find(({ wrapping }) => !wrapping);
}

/** With no `types`, any type but a multipart one will do. */
export function isCompressible(request: Head, response: Head, types: readonly string[]): boolean {
  if (isLegacy(request) || isLegacy(response) || request.method === 'HEAD') return false;
  if (response.status < 200 || response.status > 203 || response.bodyLength === UNTIL_CLOSE) return false;
  if (response.bodyLength === 0 || response.find('content-encoding') >= 0) return false;
  if (cacheDirectives(response).has('no-transform')) return false;
  const tags = response.getAll('etag');
  if (tags.length > 1 || !tags.every((tag) => ENTITY_TAG.test(tag))) return false;
  const type = response.get('content-type')?.toLowerCase() ?? '';
  return !type.startsWith('multipart') && (types.length === 0 || types.some((wanted) => type.startsWith(wanted)));
}

/** Says whether the head had room. */
export function announceCoding(response: Head, { token, wrapping }: Coding): boolean {
  const tag = response.find('etag');
  // The bytes are no longer those that a strong tag promises (RFC 9110, 8.8.3.3).
  if (tag >= 0 && response.value(tag).startsWith('"') && !response.replace(tag, `W/${response.value(tag)}`))
    return false;
  if (!response.append('vary', 'Accept-Encoding') || (wrapping && !response.append('content-encoding', token)))
    return false;
  response.removeAll('content-length');
  response.reframe(CHUNKED);
  return true;
}
