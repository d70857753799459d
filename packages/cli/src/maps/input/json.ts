import { reasonOf } from '../../support/errors.ts';
import { loadSchema } from '../../support/schema.ts';
import { type ListKind, toBytes } from '../entries.ts';
import type { Collector } from './collector.ts';

type Scalar = string | number | boolean;
type Item = Scalar | [Scalar, Scalar] | { key: Scalar; value: Scalar } | { pattern: Scalar };
type Check = (value: unknown, place: string) => Item[] | Record<string, Scalar>;

/** Compiled once, since `watch` reads again and again. */
const checks: Partial<Record<ListKind, Check>> = {};

/**
 * The text and line of each member of a valid top-level array or object. `JSON.parse` alone would tell no lines, move
 * keys that look like numbers to the front, and drop the first of two equal keys.
 */
function* membersOf(text: string): Generator<{ source: string; line: number }> {
  let [depth, line, start, startLine] = [0, 1, -1, 0];
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},\n]|[\w.+-]+/g)) {
    const closes = token === ']' || token === '}';
    if (token === '\n') line++;
    else if (depth === 1 && (closes || token === ',')) {
      if (start >= 0) yield { source: text.slice(start, index), line: startLine };
      start = -1;
    } else if (depth === 1 && start < 0) [start, startLine] = [index, line];
    if (token === '[' || token === '{') depth++;
    else if (closes) depth--;
  }
}

function checkSyntax(text: string, into: Collector): unknown {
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

/** Reads what schemas/map.schema.json or acl.schema.json describes. */
export async function readJson(text: string, into: Collector): Promise<void> {
  const check: Check = checks[into.kind] ?? (await loadSchema(into.kind));
  checks[into.kind] = check;
  const isArray = text.trimStart().startsWith('[');
  // The members are checked one by one below, which gives each fault its line. This checks what holds them.
  const whole = checkSyntax(text, into);
  check(typeof whole === 'object' && whole !== null ? (isArray ? [] : {}) : whole, `${into.name}`);
  for (const { source, line } of membersOf(text)) {
    const member = check(JSON.parse(isArray ? `[${source}]` : `{${source}}`), `${into.name}:${line}`);
    const [key, value] = Array.isArray(member) ? keyAndValue(member[0]) : Object.entries(member)[0];
    into.add(toBytes(String(key)), toBytes(String(value)), line);
  }
}
