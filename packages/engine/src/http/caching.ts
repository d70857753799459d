import { listItems } from './framing.ts';
import type { Head } from './head.ts';

/** RFC 9110, 15.1: those that a cache may keep without being told that it may. */
export const CACHEABLE_STATUSES: ReadonlySet<number> = new Set([200, 203, 204, 206, 300, 301, 404, 405, 410, 414, 501]);

/** The directives of `cache-control`, with '' for one that has no value. `pragma: no-cache` counts as one. */
export function cacheDirectives(head: Head): Map<string, string> {
  const items = [...head.getAll('cache-control'), ...head.getAll('pragma')].flatMap((value) =>
    listItems(value.toLowerCase()),
  );
  return new Map(items.map((item) => [item.split('=')[0], item.split('=')[1]?.replaceAll('"', '') ?? '']));
}

/** Whether a shared cache may keep a response: nothing forbids it, and it can be known when it is stale. */
export function isShareable(head: Head, directives = cacheDirectives(head)): boolean {
  const lifetime = directives.get('s-maxage') ?? directives.get('max-age');
  const forbidden = directives.has('private') || directives.has('no-store') || directives.has('no-cache');
  if (forbidden || (lifetime !== undefined && !(Number(lifetime) > 0))) return false;
  const dated = lifetime !== undefined || ['expires', 'etag', 'last-modified'].some((name) => head.find(name) >= 0);
  return dated && (CACHEABLE_STATUSES.has(head.status) || directives.has('public'));
}

/** The codings of `accept-encoding` in their order, each with its weight from 0 to 1 (RFC 9110, 12.5.3). */
export function acceptedCodings(head: Head): [coding: string, weight: number][] {
  const items = head.getAll('accept-encoding').flatMap((value) => listItems(value.toLowerCase()));
  return items.map((item) => [
    item.split(/[ \t;]/)[0],
    Math.min(1, Number(/;\s*q=([\d.]*)/.exec(item)?.[1] ?? 1) || 0),
  ]);
}
