import { printable, quoteWord, type Setting, toText } from '@haproxyctl/engine/config';
import type { Problem } from '../rule.ts';
import { hasVariable, type SourceFile } from '../source-file.ts';

export const UNQUOTED_FORMAT = {
  name: 'unquoted-format',
  summary: 'A format is cut at a space or a `#` that is neither quoted nor escaped',
};

export function* unquotedFormat({ keyword, args }: Setting, file?: SourceFile): Iterable<Problem> {
  if (!file) return;
  const { name: rule } = UNQUOTED_FORMAT;
  const [first, last] = [args[0], args[args.length - 1]];
  const [firstEnd, lastEnd] = [first, last].map(({ place, raw = '' }) => ({
    ...place,
    column: place.column + raw.length,
  }));
  if (args.length > 1) {
    const text = quoteWord(args.map((word) => word.text).join(' '));
    const isFixable = !args.some(({ raw }) => hasVariable(raw));
    yield {
      rule,
      severity: 'error',
      place: firstEnd,
      length: lastEnd.column - firstEnd.column,
      message: `the format is cut at this space: '${keyword}' takes one word, and gets ${args.length}`,
      hint: `put quotes around the whole format${isFixable ? `:\n  ${keyword} ${printable(toText(text))}` : ''}`,
      fix: isFixable ? [{ start: file.offsetOf(first.place), end: file.offsetOf(lastEnd), text }] : undefined,
    };
    return;
  }
  const { text, commentStart } = file.line(first.place.line);
  if (commentStart === lastEnd.column - 1 && /^#.*%/.test(text.slice(commentStart))) {
    yield {
      rule,
      severity: 'warning',
      place: lastEnd,
      length: text.length - commentStart,
      message: "the format is cut at this '#', which starts a comment",
      hint: 'put quotes around the whole format',
    };
  }
}
