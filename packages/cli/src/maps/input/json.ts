import { reasonOf } from '../../support/errors.ts';
import { loadSchema } from '../../support/schema.ts';
import { toBytes } from '../entries.ts';
import type { Collector } from './collector.ts';

type Scalar = string | number | boolean;
type Item = Scalar | [Scalar, Scalar] | { key: Scalar; value: Scalar } | { pattern: Scalar };
type Check = (value: unknown, place: string) => Item[] | Record<string, Scalar>;

/** The text of each member of an array or object, cut at its top-level commas, and the line where it starts. */
function* membersOf(text: string): Generator<{ source: string; line: number }> {
  const end = text.trimEnd().length - 1;
  let start = text.search(/\S/) + 1;
  let [depth, line, lineEnd] = [0, 1, text.indexOf('\n')];
  const memberUpTo = (stop: number): { source: string; line: number } => {
    const source = text.slice(start, stop);
    for (const first = start + source.search(/\S|$/); lineEnd >= 0 && lineEnd < first; line++) {
      lineEnd = text.indexOf('\n', lineEnd + 1);
    }
    start = stop + 1;
    return { source, line };
  };
  if (!/\S/.test(text.slice(start, end))) return;
  for (let at = start, inString = false; at < end; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    else if (character === ',' && depth === 0) yield memberUpTo(at);
  }
  yield memberUpTo(end);
}

function parseWhole(text: string, into: Collector): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = reasonOf(error);
    const position = reason.includes('end of JSON') ? text.length : /at position (\d+)/.exec(reason)?.[1];
    // Without a position, the reason quotes the text around the fault.
    const line =
      position === undefined
        ? undefined
        : text
            .slice(0, Number(position) + 1)
            .trimEnd()
            .split('\n').length;
    return into.refuse(line, `not valid JSON: ${reason.replace(/\s+/g, ' ')}`);
  }
}

function keyAndValue(item: Item): [Scalar, Scalar] {
  if (typeof item !== 'object') return [item, ''];
  if (Array.isArray(item)) return item;
  return 'pattern' in item ? [item.pattern, ''] : [item.key, item.value];
}

/**
 * Reads what schemas/map.schema.json or acl.schema.json describes, one member at a time. Parsing it whole would tell no
 * lines, move keys that look like numbers to the front, drop the first of two equal keys, and double the memory.
 */
export function readJson(text: string, into: Collector): void {
  const check: Check = loadSchema(into.kind);
  const [open, close] = [text.trimStart()[0], text.trimEnd().at(-1)];
  const isContainer = ['[]', '{}'].includes(`${open}${close}`);
  check(isContainer ? JSON.parse(`${open}${close}`) : parseWhole(text, into), `${into.name}`);
  for (const { source, line } of membersOf(text)) {
    let parsed: unknown;
    try {
      // After a stray comma there is nothing, which brackets would make valid.
      parsed = JSON.parse(source.trim() && `${open}${source}${close}`);
    } catch {
      // For its message, whose position is one in the file.
      parseWhole(text, into);
    }
    const member = check(parsed, `${into.name}:${line}`);
    const [key, value] = Array.isArray(member) ? keyAndValue(member[0]) : Object.entries(member)[0];
    into.add(toBytes(String(key)), toBytes(String(value)), line);
  }
}
