import { acceptedCodings, cacheDirectives } from '../../http/caching.ts';
import { isLegacy, listItems } from '../../http/framing.ts';
import type { Head } from '../../http/head.ts';
import { fillHead } from '../../http/reply.ts';
import { clock } from '../../io/clock.ts';
import { Count } from '../../state/counters.ts';
import { Note } from '../../state/notes.ts';
import type { Proxy } from '../../state/proxy.ts';
import { cachedBy } from '../../state/transformations.ts';
import type { Stream } from '../../stream/stream.ts';
import { LocalEndpoint } from '../local-endpoint.ts';
import type { Cache, Entry } from './cache.ts';

/** What `cache-use` has learned of a request, for `cache-store`. Later rules may change the request itself. */
export interface CacheRequest {
  readonly key: string;
  readonly referer: string;
  readonly mayStore: boolean;
}

export const cacheRequests = new Note<CacheRequest>();

/** The absolute URI. A request without a host has none. */
function keyOf(head: Head): string | undefined {
  if (!head.target.startsWith('/')) return head.target;
  const host = head.get('host');
  // The space keeps a host that ends in a path from standing for another URI.
  return host === undefined ? undefined : `${host.toLowerCase()} ${head.target}`;
}

function fits(entry: Entry, head: Head, referer: string): boolean {
  if (entry.referer !== undefined && entry.referer !== referer) return false;
  if (entry.codings.length === 0) return true;
  const weights = new Map(acceptedCodings(head));
  return entry.codings.every((coding) => (weights.get(coding) ?? weights.get('*') ?? 0) > 0);
}

/** `http-request cache-use`. `proxy` is the one that has the rule. */
export function useCache(cache: Cache, stream: Stream, proxy: Proxy): void {
  const head = stream.request.head as Head;
  const key = keyOf(head);
  if (key === undefined || isLegacy(head) || stream.service) return;
  const directives = cacheDirectives(head);
  const personal = head.find('authorization') >= 0;
  const referer = head.getAll('referer').join();
  cacheRequests.set(stream, {
    key,
    referer,
    mayStore: head.method === 'GET' && !personal && !directives.has('no-store'),
  });
  const wantsFresh = ['no-cache', 'max-age', 'max-stale', 'min-fresh'].some((name) => directives.has(name));
  if ((head.method !== 'GET' && head.method !== 'HEAD') || personal || wantsFresh) return;

  const counters = proxy === stream.frontend ? proxy.frontendCounters : proxy.backendCounters;
  counters.add(Count.CacheLookups);
  const entry = cache.find(key, (variant) => fits(variant, head, referer));
  if (!entry) return;
  counters.add(Count.CacheHits);
  cachedBy.set(stream, cache.name);
  stream.service = { name: '<CACHE>', open: () => new CachedResponse(entry, stream) };
}

const opaqueTag = (tag: string): string => tag.replace(/^W\//, '');

/** RFC 9110, 13.1.2 and 13.1.3. */
function isUnchanged(request: Head, response: Head): boolean {
  const tags = request.getAll('if-none-match').flatMap(listItems).map(opaqueTag);
  if (tags.length > 0) return tags.includes('*') || tags.includes(opaqueTag(response.get('etag') ?? '*'));
  const modified = Date.parse(response.get('last-modified') ?? response.get('date') ?? '');
  return modified <= Date.parse(request.get('if-modified-since') ?? '');
}

const PIECE = 64 * 1024;

class CachedResponse extends LocalEndpoint {
  constructor(
    private readonly entry: Entry,
    private readonly stream: Stream,
  ) {
    super();
  }

  sendHead(request: Head): void {
    const { reason, fields, body: stored, bornAt } = this.entry;
    const body = Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength);
    const head = this.stream.runtime.heads.take();
    fillHead(head, { status: 200, reason, fields, body });
    head.append('age', String(Math.floor((clock.now - bornAt) / 1000)));
    const unchanged = isUnchanged(request, head);
    if (unchanged) head.setStatus(304, 'Not Modified');
    this.inbox.onHead(head);
    const sent = unchanged || request.method === 'HEAD' ? body.subarray(0, 0) : body;
    this.launch(() => this.emitAll(piecesOf(sent)).then(() => this.end()));
  }

  sendData(): void {}

  sendEnd(): void {}
}

async function* piecesOf(body: Buffer): AsyncIterable<Buffer> {
  for (let at = 0; at < body.length; at += PIECE) yield body.subarray(at, at + PIECE);
}
