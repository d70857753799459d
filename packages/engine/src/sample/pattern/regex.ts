import { setFlagsFromString } from 'node:v8';
import { PatternError } from './error.ts';
import { translatePcre } from './pcre.ts';

let backtrackingIsBounded = false;

/** Compiles PCRE syntax, or throws a PatternError that says what is wrong or out of reach. */
export function compileRegex(pattern: string, { ignoreCase = false, global = false } = {}): RegExp {
  // PCRE gives up on a match that backtracks without end. V8 can instead finish it with its linear-time matcher.
  if (!backtrackingIsBounded) setFlagsFromString('--enable-experimental-regexp-engine-on-excessive-backtracks');
  backtrackingIsBounded = true;
  try {
    return new RegExp(translatePcre(pattern, ignoreCase), global ? 'g' : '');
  } catch (error) {
    if (!(error instanceof PatternError || error instanceof SyntaxError)) throw error;
    const reason = error instanceof SyntaxError ? error.message.replace(/.*: /s, '').toLowerCase() : error.message;
    throw new PatternError(`regex '${pattern}' is invalid (${reason})`);
  }
}

/** Fills in `\0` to `\9` from a match, and `\xHH`. Any other character after a backslash stands for itself. */
export function substitute(template: string, groups: ArrayLike<string | undefined>): string {
  if (!template.includes('\\')) return template;
  return template.replace(/\\(?:(\d)|x([\da-fA-F]{2})|(.))/gs, (_, group?: string, code?: string, char = '') => {
    if (group) return groups[Number(group)] ?? '';
    return code ? String.fromCharCode(Number.parseInt(code, 16)) : char;
  });
}
