import { type Line, parseLines, placeIn, resolveWord, toBytes, toText, WordError } from '@haproxyctl/engine/config';
import {
  type Format,
  FormatError,
  type FormatUse,
  formatErrors,
  formatVariables,
  parseFormat,
  type Release,
  type Span,
} from '@haproxyctl/logfmt';
import { RefusedError } from '../support/errors.ts';

export const DIRECTIVES = ['log-format', 'log-format-sd', 'error-log-format', 'unique-id-format'] as const;

/** A format from the command line: the format itself, or the whole config line that holds it. */
export interface FormatInput {
  /** The format that HAProxy would see, as a byte string. */
  readonly text: string;
  /** The directive, if a whole line was given. */
  readonly use?: FormatUse;
  /** Where a part of `text` stands in what was typed. */
  locate(span: Span): Span;
}

/** Throws a `FormatError`, with a span in `typed`, for what cannot be the argument of a directive. */
export function readInput(typed: string, release: Release): FormatInput {
  const bytes = toBytes(typed);
  const inTyped = ({ start, end }: Span): Span => ({
    start: toText(bytes.slice(0, start)).length,
    end: toText(bytes.slice(0, end)).length,
  });
  try {
    const [line, secondLine] = parseLines(bytes);
    if (secondLine) throw faultAt(line.text.length, 'a format cannot span several lines');
    const use = DIRECTIVES.find((directive) => directive === line?.tokens[0]?.raw);
    const { text, offsetOf } = use ? fromLine(line, release) : fromText(line?.text ?? '', release);
    if (text === '') throw faultAt(bytes.length, 'the format is empty');
    return { text, use, locate: ({ start, end }) => inTyped({ start: offsetOf(start), end: offsetOf(end) }) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new FormatError({ message: error.message, help: error.help, span: inTyped(error.span) });
  }
}

const faultAt = (start: number, message: string, help?: string): FormatError =>
  new FormatError({ message, help, span: { start, end: start + 1 } });

interface Resolved {
  readonly text: string;
  offsetOf(offset: number): number;
}

/** No quoting applies to a bare format, but the variables of the standard formats are expanded. */
function fromText(written: string, release: Release): Resolved {
  const variables = new Map(Object.entries(formatVariables(release)));
  const offsets: number[] = [];
  const text = written.replace(/\$\{(\w+)\}|\$(\w+)|./gs, (piece: string, braced: string, bare: string, at: number) => {
    const value = variables.get(braced ?? bare);
    offsets.push(...Array.from(value ?? piece, (_, index) => (value ? at : at + index)));
    return value ?? piece;
  });
  return { text, offsetOf: (offset) => offsets[offset] ?? written.length };
}

function fromLine({ tokens: [directive, argument, extra], openQuote, text }: Line, release: Release): Resolved {
  if (openQuote !== undefined) throw faultAt(openQuote, 'this quote is never closed');
  if (!argument) throw faultAt(text.length, `${directive.raw} needs a format`);
  if (extra) throw faultAt(extra.start - 1, 'the format is cut at this space', 'Put the whole format in quotes.');
  const variables = new Map(Object.entries(formatVariables(release)));
  try {
    const place = { file: '', line: 1, column: argument.start + 1 };
    const [word] = resolveWord(argument.raw, place, { lookUp: (name) => variables.get(name), keepUnset: true });
    return { text: word.text, offsetOf: (offset) => placeIn(word, offset).column - 1 };
  } catch (error) {
    if (!(error instanceof WordError)) throw error;
    throw faultAt(argument.start + error.offset, error.message, error.hint);
  }
}

/** Runs `work` on a typed format. Whatever is wrong with the format becomes an error that names the column. */
export function withFormat<T>(
  typed: string,
  { release, mode }: { release: Release; mode: 'http' | 'tcp' },
  work: (format: Format, input: FormatInput) => T,
): T {
  let input: FormatInput | undefined;
  try {
    input = readInput(typed, release);
    const [error] = formatErrors(input.text, { release, mode, use: 'value' }).filter(({ rule }) => rule !== 'old-tag');
    if (error) throw new FormatError(error);
    return work(parseFormat(input.text, release), input);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const { start } = input?.locate(error.span) ?? error.span;
    throw new RefusedError(`column ${start + 1} of the format: ${toText(error.message)}`, { hint: error.help });
  }
}
