import { lowerCase, upperCase } from '../bytes.ts';
import type { Call } from '../call.ts';
import type { Reader } from '../context.ts';
import { type ConverterTable, converter, plainConverter } from '../definitions.ts';
import { leadingInteger } from '../integers.ts';
import { compileRegex, substitute } from '../pattern/regex.ts';
import { variableArgument } from '../variables.ts';

/**
 * `field` and `word`: the pieces between delimiters, counted from either end. `word` skips the empty ones. A field
 * that does not exist is no sample, and a word that does not exist is empty.
 */
function pieces(call: Call, skipEmpty: boolean): (text: string) => string | undefined {
  const index = Number(call.integer(0)) || call.fail('the index starts at 1, or at -1 from the end');
  const delimiters = call.text(1) || call.fail('it needs at least one delimiter');
  const count = call.natural(2, 1);
  const step = Math.sign(index);
  const first = Math.abs(index);
  const last = count === 0 ? Number.POSITIVE_INFINITY : first + count - 1;
  return (text) => {
    const isInside = (position: number): boolean => position >= 0 && position < text.length;
    let position = step > 0 ? 0 : text.length - 1;
    let from: number | undefined;
    for (let seen = 0; ; position += step) {
      const start = position;
      while (isInside(position) && !delimiters.includes(text[position])) position += step;
      if (!(skipEmpty && position === start) && ++seen === first) from = start;
      if (seen === last || !isInside(position)) break;
    }
    if (from === undefined) return skipEmpty ? '' : undefined;
    return step > 0 ? text.slice(from, position) : text.slice(position + 1, from + 1);
  };
}

function optionalVariable(call: Call, position: number): Reader<string> {
  return call.stated(position) ? variableArgument(call, position, 'str') : () => undefined;
}

/** Where the port's colon stands in `name:80` or `[::1]:80`, or -1. */
function portColon(host: string): number {
  const colon = host.lastIndexOf(':');
  return colon > host.lastIndexOf(']') ? colon : -1;
}

/** The offered language that an Accept-Language value ranks highest. */
function chooseLanguage(header: string, offered: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestQuality = 0;
  for (const item of header.split(',')) {
    const [, range = '', stated = '1'] = /^\s*([^;\s]*)\s*(?:;\s*q=([\d.]+))?/.exec(item) ?? [];
    const quality = Math.min(Number.parseFloat(stated), 1);
    const language = offered.find((name) => range === name || range.startsWith(`${name}-`));
    if (language !== undefined && quality > bestQuality) [best, bestQuality] = [language, quality];
  }
  return best;
}

export const TEXT: ConverterTable = {
  lower: plainConverter('str', 'str', lowerCase),
  upper: plainConverter('str', 'str', upperCase),
  length: plainConverter('str', 'sint', (text) => text.length),
  cut_crlf: plainConverter('str', 'str', (text) => text.split(/[\r\n]/, 1)[0]),
  field: converter('str', 'str', (call) => pieces(call, false)),
  word: converter('str', 'str', (call) => pieces(call, true)),
  ltrim: converter('str', 'str', (call) => {
    const unwanted = call.text(0);
    return (text) => {
      let start = 0;
      while (start < text.length && unwanted.includes(text[start])) start++;
      return text.slice(start);
    };
  }),
  rtrim: converter('str', 'str', (call) => {
    const unwanted = call.text(0);
    return (text) => {
      let end = text.length;
      while (end > 0 && unwanted.includes(text[end - 1])) end--;
      return text.slice(0, end);
    };
  }),
  bytes: converter('bin', 'bin', (call) => {
    const start = call.natural(0);
    const end = start + call.natural(1, Number.POSITIVE_INFINITY);
    return (bytes) => bytes.slice(start, end);
  }),
  concat: converter('str', 'str', (call) => {
    const [before, read, after] = [call.text(0), optionalVariable(call, 1), call.text(2, '')];
    return (text, context) => text + before + (read(context) ?? '') + after;
  }),
  add_item: converter('str', 'str', (call) => {
    const [delimiter, read, suffix] = [call.text(0), optionalVariable(call, 1), call.text(2, '')];
    if (!call.text(1) && !suffix) call.fail('it needs a variable or a suffix');
    return (text, context) => {
      const item = (read(context) ?? '') + suffix;
      return text && item ? text + delimiter + item : text + item;
    };
  }),
  iif: converter('bool', 'str', (call) => {
    const [ifTrue, ifFalse] = [call.text(0), call.text(1)];
    return (value) => (value ? ifTrue : ifFalse);
  }),
  strcmp: converter('str', 'sint', (call) => {
    const read = variableArgument(call, 0, 'str');
    return (text, context) => {
      const other = read(context);
      if (other === undefined) return undefined;
      for (let index = 0; index < text.length && index < other.length; index++) {
        if (text[index] !== other[index]) return text.charCodeAt(index) - other.charCodeAt(index);
      }
      return Math.sign(text.length - other.length);
    };
  }),
  regsub: converter('str', 'str', (call) => {
    const flags = call.parsed(2, "made of 'g' and 'i'", (text) => (/^[gi]*$/.test(text) ? text : undefined), '');
    const regex = compileRegex(call.text(0), { ignoreCase: flags.includes('i'), global: flags.includes('g') });
    const template = call.text(1);
    // After the groups come the offset and the whole text, which `\N` must not reach.
    const replace = (...found: string[]): string => substitute(template, found.slice(0, -2));
    return (text) => text.replace(regex, replace);
  }),
  host_only: plainConverter('str', 'str', (host) =>
    lowerCase(portColon(host) < 0 ? host : host.slice(0, portColon(host))),
  ),
  port_only: plainConverter('str', 'sint', (host) =>
    portColon(host) < 0 ? 0 : leadingInteger(host.slice(portColon(host) + 1)),
  ),
  language: converter('str', 'str', (call) => {
    const offered = call.text(0).split(';');
    const fallback = call.stated(1);
    return (header) => chooseLanguage(header, offered) ?? fallback;
  }),
};
