import { cacheDirectives, isShareable } from '../../http/caching.ts';
import type { Fields, Sink } from '../../http/endpoint.ts';
import { listItems } from '../../http/framing.ts';
import { type Head, UNTIL_CLOSE } from '../../http/head.ts';
import { clock } from '../../io/clock.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Cache, Entry } from './cache.ts';
import { type CacheRequest, cacheRequests } from './lookup.ts';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS', 'TRACE'];
const KNOWN_VARIANTS = ['accept-encoding', 'referer'];
/** These describe one transfer, and are made anew for each. */
const NOT_STORED = ['age', 'transfer-encoding'];

const itemsOf = (head: Head, name: string): string[] =>
  head.getAll(name).flatMap((value) => listItems(value.toLowerCase()));

/** How long the server lets it stay fresh, in milliseconds (RFC 9111, 4.2.1). */
function lifetimeOf(head: Head, directives: Map<string, string>): number {
  const seconds = directives.get('s-maxage') ?? directives.get('max-age');
  if (seconds !== undefined) return 1000 * Number(seconds);
  const expires = head.get('expires');
  return expires === undefined ? Number.POSITIVE_INFINITY : Date.parse(expires) - clock.date() || 0;
}

/** All of an entry but its body, if the response may be kept. */
function draftEntry({ limits }: Cache, request: CacheRequest, head: Head): Omit<Entry, 'body'> | undefined {
  const directives = cacheDirectives(head);
  // A cookie is one client's, whatever the server says about the rest. A body that ends at a close may have been cut.
  const unfit = head.find('set-cookie') >= 0 || head.bodyLength === UNTIL_CLOSE;
  if (!request.mayStore || head.status !== 200 || unfit || !isShareable(head, directives)) return undefined;
  const varies = itemsOf(head, 'vary');
  if (varies.some((name) => !limits.processVary || !KNOWN_VARIANTS.includes(name))) return undefined;
  const age = 1000 * Math.max(0, Number(head.get('age')) || 0);
  const timeLeft = Math.min(lifetimeOf(head, directives) - age, limits.maxAge);
  if (timeLeft <= 0 || head.used + head.bodyLength > limits.maxObjectSize) return undefined;
  const fields: Fields = Array.from({ length: head.count }, (_, index) => [head.name(index), head.value(index)]);
  return {
    key: request.key,
    referer: varies.includes('referer') ? request.referer : undefined,
    codings: itemsOf(head, 'content-encoding').filter((coding) => coding !== 'identity'),
    reason: head.reason,
    fields: fields.filter(([name]) => !NOT_STORED.includes(name)),
    size: head.used,
    bornAt: clock.now - age,
    expiresAt: clock.now + timeLeft,
  };
}

/** `http-response cache-store`. It keeps the head as it stands at this rule. */
export function storeInCache(cache: Cache, stream: Stream): void {
  const request = cacheRequests.get(stream);
  const { head } = stream.response;
  if (!request || !head || stream.service) return;
  if (!SAFE_METHODS.includes(stream.request.head?.method ?? '')) {
    // RFC 9111, 4.4.
    if (head.status < 400) cache.invalidate(request.key);
    return;
  }
  const draft = draftEntry(cache, request, head);
  if (draft) stream.response.addFilter((next) => new Collector(next, cache, draft, stream));
}

/** Copies a body as it passes, and stores it if it ends whole and within the limit. */
class Collector implements Sink {
  #pieces: Buffer[] | undefined = [];
  #length = 0;

  constructor(
    private readonly next: Sink,
    private readonly cache: Cache,
    private readonly draft: Omit<Entry, 'body'>,
    stream: Stream,
  ) {
    stream.defer(() => this.#giveUp());
  }

  get full(): boolean {
    return this.next.full;
  }

  sendHead(head: Head): void {
    this.next.sendHead(head);
  }

  sendData(bytes: Buffer, start: number, end: number): void {
    const { cache } = this;
    if (this.#pieces) {
      this.#pieces.push(Buffer.from(bytes.subarray(start, end)));
      this.#length += end - start;
      cache.collecting += end - start;
      const tooLarge = this.draft.size + this.#length > cache.limits.maxObjectSize;
      if (tooLarge || cache.collecting > cache.limits.totalSize) this.#giveUp();
    }
    this.next.sendData(bytes, start, end);
  }

  sendEnd(trailers: Fields | undefined): void {
    if (this.#pieces && !trailers) {
      const body = new Uint8Array(new SharedArrayBuffer(this.#length));
      body.set(Buffer.concat(this.#pieces));
      this.cache.store({ ...this.draft, body, size: this.draft.size + body.length });
    }
    this.next.sendEnd(trailers);
  }

  #giveUp(): void {
    if (this.#pieces) this.cache.collecting -= this.#length;
    this.#pieces = undefined;
  }
}
