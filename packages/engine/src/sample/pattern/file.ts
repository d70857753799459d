export interface PatternLine {
  readonly line: number;
  readonly key: string;
  readonly value: string | undefined;
}

/** Reads a map (`key value`) or a list of patterns. Only a `#` in the first column starts a comment. */
export function* patternLines(text: string, withValues: boolean): Generator<PatternLine> {
  const shape = withValues ? /^[ \t]*([^ \t\r\0]*)[ \t]*([^\r\0]*[^ \t\r\0]|)/ : /^[ \t]*([^\r\0]*)/;
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    const [, key, value] = shape.exec(text.slice(start, end - 1)) as RegExpExecArray;
    if (key !== '' && text[start] !== '#') yield { line, key, value };
    start = end;
  }
}
