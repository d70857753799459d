import { FETCHES, typeOfExpression } from '../catalog/samples.ts';
import { findTag, type Tag } from '../catalog/tags.ts';
import type { Release } from '../syntax/releases.ts';
import type { Expression, FormatItem, ValueItem } from '../syntax/tree.ts';
import type { Subject } from './rule.ts';

export type Side = 'request' | 'response';

export const tagOf = (item: FormatItem): Tag | undefined => (item.kind === 'tag' ? findTag(item.name) : undefined);

/** The item as it was written, in quotes, for a message. */
export function quoteItem({ format }: Subject, { span }: Pick<FormatItem, 'span'>): string {
  return `'${format.source.slice(span.start, span.end)}'`;
}

export function expressionsIn({ values }: Subject): Expression[] {
  return values.flatMap((item) => (item.kind === 'expression' ? [item.expression] : []));
}

/** The capture slots that an item writes: one, or with no index all those of a side. */
export function capturedBy(item: ValueItem): { side: Side; index?: number } | undefined {
  if (item.kind === 'tag') {
    const tag = tagOf(item);
    return tag?.type === 'captures' ? { side: tag.field === 'request_headers' ? 'request' : 'response' } : undefined;
  }
  const { name, args } = item.expression.fetch;
  if (name !== 'capture.req.hdr' && name !== 'capture.res.hdr') return undefined;
  return { side: name === 'capture.req.hdr' ? 'request' : 'response', index: Number(args[0]?.value) };
}

/** The entries of a per-slot list that an item writes. */
export function slotsOf<T>(item: ValueItem, lists: Record<Side, readonly T[]> | undefined): readonly T[] {
  const captured = capturedBy(item);
  if (!captured || !lists) return [];
  return lists[captured.side].filter((_, index) => captured.index === undefined || index === captured.index);
}

/** Outside the scopes of the request and the response, these fetches give text that a peer chose. A variable may. */
const PEER_TEXT = /^(var|capture\.re[qs]\.hdr|capture\.req\.uri|ssl_fc_sni|ssl_[cs]_([irs]_dn|san)|fc_pp_\w+)$/;
/** Converters whose output holds no quote, backslash or space, or comes from the operator's own file. */
const TAMING = /^(hex|base64|ub64enc|be2dec|be2hex|url_enc|iif|language|http_date|(ms_|us_)?[lu]time|map(?!_regm).*)$/;

/** Whether a client or a server can put characters of its choice in the item. */
export function holdsPeerText(item: ValueItem, release: Release): boolean {
  if (item.kind === 'tag') return tagOf(item)?.untrusted ?? false;
  const { fetch, converters } = item.expression;
  if (!['str', 'bin', 'any'].includes(typeOfExpression(item.expression, release))) return false;
  if (converters.some(({ name }) => TAMING.test(name))) return false;
  return (
    PEER_TEXT.test(fetch.name) ||
    ['request', 'response', 'message'].includes(FETCHES.find(fetch.name, release)?.scope ?? '')
  );
}

/** Whether `+Q` and `+E` have any effect on the item. */
export function isQuotable(item: ValueItem): boolean {
  const tag = tagOf(item);
  return !tag || (tag.type !== 'number' && tag.type !== 'date' && tag.field !== 'termination_state');
}

export const isEncoded = ({ options }: ValueItem): boolean => Boolean(options.json || options.cbor);
