import type { Head } from '../../http/head.ts';
import { IpAddress } from '../../io/ip.ts';
import { lowerCase, trimBlanks } from '../bytes.ts';
import type { Call } from '../call.ts';
import type { Reader } from '../context.ts';
import { type Fetch, type FetchTable, fetch, plainFetch, type Repeating } from '../definitions.ts';
import { leadingInteger } from '../integers.ts';
import { currentHead, requestHead, responseHead } from './heads.ts';
import { repeating } from './occurrences.ts';

const MAX_OCCURRENCE = 2 ** 31 - 1;

/** Splits a field's value at its commas, but for those in quotes. */
function addListItems(value: string, items: string[]): void {
  let start = 0;
  let quoted = false;
  for (let position = value.includes(',') ? 0 : value.length; position < value.length; position++) {
    const char = value[position];
    if (char === '"') quoted = !quoted;
    else if (char === '\\' && quoted) position++;
    else if (char === ',' && !quoted) {
      items.push(trimBlanks(value, start, position));
      start = position + 1;
    }
  }
  items.push(trimBlanks(value, start));
}

/** The values of the fields that the first argument names; without one, of all fields. */
function fieldValues(call: Call, headOf: Reader<Head>, whole: boolean): Reader<string[]> {
  const name = lowerCase(call.text(0, ''));
  const next = (head: Head, from: number): number => (name ? head.find(name, from) : from < head.count ? from : -1);
  return (context) => {
    const head = headOf(context);
    if (!head) return undefined;
    const values: string[] = [];
    for (let index = next(head, 0); index >= 0; index = next(head, index + 1)) {
      if (whole) values.push(head.value(index));
      else addListItems(head.value(index), values);
    }
    return values;
  };
}

/** The second argument picks one occurrence, from 1 or from -1. Without it, an ACL tries all, and the rest take the last. */
function occurrences(call: Call, headOf: Reader<Head>, whole = false): Reader<string> | Repeating<string> {
  const values = fieldValues(call, headOf, whole);
  const wanted = call.between(1, -MAX_OCCURRENCE, MAX_OCCURRENCE, 0);
  return wanted === 0 ? repeating(values, -1) : (context) => values(context)?.at(wanted > 0 ? wanted - 1 : wanted);
}

/** Converts each occurrence. An ACL passes over those that cannot be converted. */
function converted<T>(
  source: Reader<string> | Repeating<string>,
  parse: (text: string) => T | undefined,
): Reader<T> | Repeating<T> {
  const readText = typeof source === 'function' ? source : source.read;
  const read: Reader<T> = (context) => {
    const text = readText(context);
    return text === undefined ? undefined : parse(text);
  };
  if (typeof source === 'function') return read;
  return {
    read,
    some: (context, visit) =>
      source.some(context, (text) => {
        const value = parse(text);
        return value !== undefined && visit(value, context);
      }),
  };
}

/** An IPv4 address may have a port after it. */
function parseHeaderAddress(text: string): IpAddress | undefined {
  return IpAddress.parse(text.replace(/^([\d.]+):\d{1,5}$/, '$1'));
}

function fieldLines(head: Head): [name: string, value: string][] {
  return Array.from({ length: head.count }, (_, index) => [head.name(index), head.value(index)]);
}

/** A string after its length, in the variable-length integers of the SPOE protocol. */
function lengthPrefixed(text: string): string {
  if (text.length < 240) return String.fromCharCode(text.length) + text;
  const bytes = [(text.length | 240) & 255];
  let rest = (text.length - 240) >> 4;
  for (; rest >= 128; rest = (rest - 128) >> 7) bytes.push((rest | 128) & 255);
  return String.fromCharCode(...bytes, rest) + text;
}

function headerFetches(side: string, oldName: string, headOf: Reader<Head>): FetchTable {
  const count = (whole: boolean): Fetch =>
    fetch('sint', (call) => {
      const values = fieldValues(call, headOf, whole);
      return (context) => values(context)?.length;
    });
  const allFields =
    (write: (lines: [string, string][]) => string): Reader<string> =>
    (context) => {
      const head = headOf(context);
      return head && write(fieldLines(head));
    };
  const listed: FetchTable = {
    '': fetch('str', (call) => occurrences(call, headOf)),
    _cnt: count(false),
    _ip: fetch('addr', (call) => converted(occurrences(call, headOf), parseHeaderAddress)),
    _val: fetch('sint', (call) => converted(occurrences(call, headOf), leadingInteger)),
  };
  return {
    ...Object.fromEntries(
      Object.entries(listed).flatMap(([suffix, row]) => [
        [`${side}.hdr${suffix}`, row],
        [oldName + suffix, row],
      ]),
    ),
    [`${side}.fhdr`]: fetch('str', (call) => occurrences(call, headOf, true)),
    [`${side}.fhdr_cnt`]: count(true),
    [`${side}.hdr_names`]: fetch('str', (call) => {
      const [delimiter] = call.text(0, ',');
      return allFields((lines) => lines.map(([name]) => name).join(delimiter));
    }),
    [`${side}.hdrs`]: plainFetch(
      'str',
      allFields((lines) => `${lines.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n`),
    ),
    [`${side}.hdrs_bin`]: plainFetch(
      'bin',
      allFields((lines) => [...lines.flat(), '', ''].map(lengthPrefixed).join('')),
    ),
  };
}

export const HEADERS: FetchTable = {
  ...headerFetches('req', 'hdr', requestHead),
  ...headerFetches('res', 'shdr', responseHead),
  hdr: fetch('str', (call) => occurrences(call, currentHead(call))),
};
