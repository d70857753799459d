import { toText } from '@haproxyctl/engine/config';
import { FormatError, LogReader, NEWEST_RELEASE, STANDARD_FORMATS } from '@haproxyctl/logfmt';
import { type FormatInput, readInput } from '../formats/input.ts';
import { UsageError } from '../support/errors.ts';
import type { ReaderPlan } from './config-sources.ts';

const NAMED_FORMATS = new Map<string, string>([
  ['tcp', STANDARD_FORMATS.tcp],
  ['tcplog', STANDARD_FORMATS.tcp],
  ['tcplog clf', STANDARD_FORMATS.tcpClf],
  ['http', STANDARD_FORMATS.http],
  ['httplog', STANDARD_FORMATS.http],
  ['httplog clf', STANDARD_FORMATS.clf],
  ['clf', STANDARD_FORMATS.clf],
  ['https', STANDARD_FORMATS.https],
  ['httpslog', STANDARD_FORMATS.https],
]);

/** `--format`: a standard format's name, a format, or the config line that holds one. */
export function planFromFormat(typed: string): ReaderPlan {
  let input: FormatInput | undefined;
  try {
    input = readInput(NAMED_FORMATS.get(typed.replace(/^option /, '')) ?? typed, NEWEST_RELEASE);
    const format = toText(input.text);
    if (new LogReader(format).keys().length > 0) return { sources: [{ format }] };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const { start } = input?.locate(error.span) ?? error.span;
    throw new UsageError(`--format, column ${start + 1}: ${error.message}`, { hint: error.help });
  }
  throw new UsageError(`--format '${typed}' holds no value to read`, {
    hint: "It is the format of the input, such as '%ci %ST'. For the output, see --output.",
  });
}
