import { listItems } from '../../http/framing.ts';
import type { Arguments } from '../../load/arguments.ts';
import type { Site } from '../../load/loader.ts';
import { compileExpression } from '../../sample/expression.ts';
import { heldText, rdpCookie } from '../../sample/fetches/payload.ts';
import { parameterValues, pathAndQuery } from '../../sample/fetches/url.ts';
import type { Stream } from '../../stream/stream.ts';

/** The bytes to hash, if the stream has any. */
export type HashKey = (stream: Stream) => string | undefined;

export function uriKey(args: Arguments): HashKey {
  let length = Number.POSITIVE_INFINITY;
  let depth = Number.POSITIVE_INFINITY;
  let whole = false;
  let pathOnly = false;
  while (args.more) {
    const option = args.oneOf(['len', 'depth', 'whole', 'path-only']);
    if (option === 'len') length = args.integer(1);
    else if (option === 'depth') depth = args.integer(1);
    else if (option === 'whole') whole = true;
    else pathOnly = true;
  }
  return ({ request: { head } }) => {
    const uri = head && (pathOnly ? (pathAndQuery(head.target) ?? '') : head.target);
    if (uri === undefined) return undefined;
    let end = 0;
    for (let slashes = 0; end < uri.length && end < length; end++) {
      if (uri[end] === '/' ? ++slashes > depth : uri[end] === '?' && !whole) break;
    }
    return uri.slice(0, end);
  };
}

function parameterIn(query: string, name: string): string | undefined {
  return parameterValues(query, name, /&/)[0];
}

export function parameterKey(name: string, inBody: boolean): HashKey {
  return ({ request }) => {
    const { head } = request;
    if (!head) return undefined;
    const query = head.target.indexOf('?');
    const value = query < 0 ? undefined : parameterIn(head.target.slice(query + 1), name);
    return value ?? (inBody && head.method === 'POST' ? parameterIn(heldText(request), name) : undefined);
  };
}

/** With `domainOnly`, `www.example.test` counts as `example`. */
export function headerKey(name: string, domainOnly: boolean): HashKey {
  return ({ request: { head } }) => {
    const [value] = listItems(head?.get(name) ?? '');
    if (value === '') return undefined;
    const labels = value.split('.');
    return domainOnly && labels.length > 1 ? labels[labels.length - 2] : value;
  };
}

export function rdpKey(name: string): HashKey {
  return ({ request }) => rdpCookie(heldText(request), name) || undefined;
}

export function expressionKey(args: Arguments, site: Site): HashKey {
  return compileExpression(args.word('an expression'), site, 'backend-use-server', 'bin');
}
