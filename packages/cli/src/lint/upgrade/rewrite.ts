/** Writes an old line's successor in the manner of the old line. */
import { type Line, type OldLine, quoteWord } from '@haproxyctl/engine/config';
import { hasVariable, type SourceFile } from '../source-file.ts';

const DEFAULT_INDENT = '    ';
/** The backslashes of a regex or of its `\1` escape nothing for the config's reader, so they need no quotes. */
const BARE = /^(?:[^\x00-\x20\x7f"'\\#]|\\[\d.?/-])+$/;

/** A successor's words as they will be written. A word that is carried over keeps its quotes and variables. */
export function spell(successor: readonly string[], { words }: OldLine): string[] {
  return successor.map(
    (text) => words.find((word) => word.text === text)?.raw ?? (BARE.test(text) ? text : quoteWord(text)),
  );
}

/** Whether a rewrite would fix a variable at the value that it happens to have now. */
export function losesVariable({ words }: OldLine, successors: readonly string[][]): boolean {
  return words.some(({ raw, text }) => hasVariable(raw) && !successors.flat().includes(text));
}

/** The lines that take the place of an old one, without their endings. Its comment stays, even if nothing else does. */
export function rewrite(old: OldLine, successors: readonly string[][], file: SourceFile): string[] {
  const line = file.line(old.words[0].place.line);
  const [first, ...others] = successors.map((words) => spell(words, old));
  if (!first) return line.commentStart === undefined ? [] : [indentOf(line) + line.text.slice(line.commentStart)];
  const isHeader = line.number === old.section.place.line;
  const indent = isHeader ? indentBelow(line, file) : indentOf(line);
  return [replaceWords(line, first), ...others.map((words) => indent + words.join(' '))];
}

/** Changes only the words in the middle that differ, so that the columns around them stay as they were aligned. */
function replaceWords({ text, tokens }: Line, words: readonly string[]): string {
  const most = Math.min(tokens.length, words.length);
  let head = 0;
  while (head < most && tokens[head].raw === words[head]) head++;
  let tail = 0;
  while (head + tail < most && tokens.at(-1 - tail)?.raw === words.at(-1 - tail)) tail++;

  const endOf = (index: number): number => tokens[index].start + tokens[index].raw.length;
  const middle = words.slice(head, words.length - tail).join(' ');
  const last = tokens.length - 1 - tail;
  if (middle === '') return text.slice(0, endOf(head - 1)) + text.slice(endOf(last));
  if (head > last) {
    const at = head < tokens.length ? tokens[head].start : undefined;
    return at === undefined
      ? `${text.slice(0, endOf(last))} ${middle}${text.slice(endOf(last))}`
      : `${text.slice(0, at)}${middle} ${text.slice(at)}`;
  }
  return text.slice(0, tokens[head].start) + middle + text.slice(endOf(last));
}

function indentOf({ text }: Line): string {
  return /^[ \t]*/.exec(text)?.[0] ?? '';
}

function indentBelow(header: Line, file: SourceFile): string {
  let number = header.number + 1;
  while (number <= file.lineCount && file.line(number).tokens.length === 0) number++;
  return indentOf(file.line(number)) || indentOf(header) + DEFAULT_INDENT;
}
