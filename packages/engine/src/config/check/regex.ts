/** One piece of a PCRE pattern: a quotation, an escape, a whole class, the opening of a group, or one character. */
const PIECE = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*(\]?)|\(\?#[^)]*\)|\([?*]?|./gs;

/**
 * Why PCRE would refuse a pattern, if it is for one of the common reasons. JavaScript's own parser cannot judge: it
 * refuses much that PCRE takes.
 */
export function regexFault(pattern: string): string | undefined {
  let depth = 0;
  let repeatable = false;
  for (const [piece, classEnd] of pattern.matchAll(PIECE)) {
    if (piece === '\\') return 'ends in a lone backslash';
    if (classEnd === '') return "has a '[' that is never closed";
    if (piece === ')' && --depth < 0) return "has a ')' that closes nothing";
    if ('*+?'.includes(piece) && !repeatable) return `has a '${piece}' with nothing to repeat`;
    const opens = /^\([?*]?$/.test(piece);
    if (opens) depth++;
    repeatable = piece === '(?' || !(opens || piece === '|' || piece === '^');
  }
  return depth > 0 ? "has a '(' that is never closed" : undefined;
}
