/**
 * The `req*` and `rsp*` rules ran one regex over the first line and every header line of a message. Today's rules
 * work on one part each, so a rewrite must tell from the regex which part was meant. These functions know the usual
 * shapes, and give nothing for any other.
 */

/** A regex that picks one header by its whole name. */
export interface HeaderRegex {
  readonly name: string;
  /** Whether group 1 opens before the name, as in `^(Set-Cookie:.*)`. If so, `value` still closes it. */
  readonly nameInGroup: boolean;
  /** The rest, after the colon and the space. */
  readonly value: string;
}

/** A regex that starts with the method of the request line. */
export interface RequestRegex {
  /** None means any. */
  readonly methods: readonly string[];
  /** Whether the method is group 1. */
  readonly methodInGroup: boolean;
  /** The rest, from the `/` that starts the path. */
  readonly target: string;
}

const HEADER = /^\^(\(?)((?:[\w-]|\\-)+):(?:(?: |\\s|\[ \])[*+?]?)?(.*)$/s;
const ANY_METHOD = /^(?:\[\^(?: :?|: )\]|\\S|\\w|\[A-Z\])[*+]$/;
const REQUEST = /^\^(?:\(([^()]+)\)|(\[[^\]]+\][*+]|[^ ()|]+)) (\(?\/.*)$/s;

export function asHeader(regex: string): HeaderRegex | undefined {
  const match = HEADER.exec(regex);
  if (!match || !isSelfContained(regex)) return undefined;
  return { name: match[2].replaceAll('\\', ''), nameInGroup: match[1] === '(', value: match[3] };
}

export function asRequest(regex: string): RequestRegex | undefined {
  const match = REQUEST.exec(regex);
  if (!match || !isSelfContained(regex)) return undefined;
  const method = match[1] ?? match[2];
  const isAny = ANY_METHOD.test(method);
  if (!isAny && !/^[A-Z]+(\|[A-Z]+)*$/.test(method)) return undefined;
  return { methods: isAny ? [] : method.split('|'), methodInGroup: match[1] !== undefined, target: match[3] };
}

/** Whether a part of a request-line regex stays inside the URI, and so cannot reach the ` HTTP/1.1` behind it. */
export function staysInUri(regex: string): boolean {
  const simplified = regex.replace(/\\[^sWD]/g, 'x').replace(/\[\^[^\]]* [^\]]*\]/g, 'x');
  return !/ |\\|\$|\.[*+{]|\[\^/.test(simplified);
}

export function countGroups(regex: string): number {
  return skeleton(regex).match(/\((?!\?)/g)?.length ?? 0;
}

/** Without a `|` at its top level or a reference to its own groups, a regex keeps its meaning when its start is cut. */
function isSelfContained(regex: string): boolean {
  let depth = 0;
  for (const character of skeleton(regex)) {
    if (character === '(') depth++;
    else if (character === ')') depth--;
    else if (character === '|' && depth === 0) return false;
  }
  return depth === 0 && !/\\[1-9]/.test(regex);
}

/** The regex with its escapes and character classes blanked out. */
function skeleton(regex: string): string {
  return regex.replace(/\\./gs, 'x').replace(/\[\^?\]?[^[\]]*\]/g, 'x');
}
