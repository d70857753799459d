import type { Reader } from '../context.ts';
import type { Repeating } from '../definitions.ts';

/** A fetch from the list of its occurrences. `pick` is the one for a use outside ACLs: 0 the first, -1 the last. */
export function repeating<T>(list: Reader<readonly T[]>, pick: 0 | -1): Repeating<T> {
  return {
    read: (context) => list(context)?.at(pick),
    some(context, visit) {
      for (const value of list(context) ?? []) {
        const verdict = visit(value, context);
        if (verdict !== false) return verdict;
      }
      return false;
    },
  };
}
