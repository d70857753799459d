/** The map and ACL files that a config names, and what is in those that can be found. */
import { readFileSync, statSync } from 'node:fs';
import { likelyPaths, type Place } from '@haproxyctl/engine/config';
import { parsePatternFile } from '../../maps/pattern-file.ts';
import type { Remark } from '../rule.ts';
import { SourceFile } from '../source-file.ts';
import type { Outline } from './outline.ts';
import { spanIn, statedMethod } from './samples.ts';

/** One mention of a file by a `map` converter or by an ACL's `-f`. */
export interface Mention {
  readonly name: string;
  readonly place: Place;
  readonly length?: number;
  readonly kind: 'map' | 'acl';
  /** Absent where it follows from the type of a sample that is not known here. */
  readonly method?: string;
  readonly ignoreCase: boolean;
  /** `int` or `ip`, if a map's values are converted. */
  readonly valueType?: string;
}

/** A file's entries, as one way of matching sees them. */
export interface PatternList extends Mention, ReturnType<typeof parsePatternFile> {
  readonly path: string;
  readonly bytes: Buffer;
}

/** What a rule has against one entry. */
export interface Objection extends Pick<Remark, 'message' | 'hint'> {
  readonly index: number;
}

const MAP_CONVERTER = /^map(?:_(str|beg|sub|dir|dom|end|regm?|int|ip)(?:_(\w+))?)?$/;
const LARGEST_FILE = 256 * 2 ** 20;
/** A generated file repeats its mistake on every line. */
const MOST_OBJECTIONS = 10;

export function mentionsOf({ samples }: Outline): Mention[] {
  const mentions: Mention[] = [];
  for (const sample of samples) {
    const { acl, fetch, converters, word } = sample;
    for (const { name, args } of converters) {
      const [isMap, method = 'str', valueType] = MAP_CONVERTER.exec(name) ?? [];
      if (!isMap || args.length === 0) continue;
      const way = { kind: 'map', method: method.replace('regm', 'reg'), ignoreCase: false, valueType } as const;
      mentions.push({ name: args[0].value, ...spanIn(word, args[0].span), ...way });
    }
    for (const { path, ignoreCase } of acl?.files ?? []) {
      const isAddress = /^(src|dst)$/.test(fetch.name) && converters.length === 0;
      const method = statedMethod(sample) ?? (isAddress ? 'ip' : undefined);
      const kind = acl?.asMap ? 'map' : 'acl';
      mentions.push({ name: path.text, place: path.place, length: path.raw?.length, kind, method, ignoreCase });
    }
  }
  return mentions;
}

const listsByOutline = new WeakMap<Outline, PatternList[]>();

/** Reads each file once for each way in which it is used. One that is not there is no fault of the config. */
export function patternListsOf(outline: Outline): PatternList[] {
  let lists = listsByOutline.get(outline);
  if (lists) return lists;
  const ways = new Map<string, Mention>();
  for (const mention of mentionsOf(outline)) {
    const way = JSON.stringify({ ...mention, place: undefined, length: undefined });
    if (!ways.has(way)) ways.set(way, mention);
  }
  lists = [...ways.values()].flatMap((mention) => {
    const found = findFile(outline, mention);
    return found ? { ...mention, ...found, ...parsePatternFile(found.bytes, mention.kind) } : [];
  });
  listsByOutline.set(outline, lists);
  return lists;
}

function findFile({ config }: Outline, { name, place }: Mention): Pick<PatternList, 'path' | 'bytes'> | undefined {
  for (const path of likelyPaths(config, { text: name, place })) {
    try {
      const stats = statSync(path);
      if (stats.isFile() && stats.size <= LARGEST_FILE) return { path, bytes: readFileSync(path) };
    } catch {
      // Missing or unreadable: the next place may do.
    }
  }
  return undefined;
}

/** Turns a rule's objections to the entries of each file into remarks on the lines of that file. */
export function* remarksOnEntries(
  outline: Outline,
  object: (list: PatternList) => Iterable<Objection>,
): Iterable<Remark> {
  for (const list of patternListsOf(outline)) {
    const { path, bytes, keys, lines } = list;
    const objections = [...object(list)];
    if (objections.length === 0) continue;
    const file = outline.files.get(path) ?? new SourceFile({ file: path, text: bytes.toString('latin1') });
    outline.files.set(path, file);
    const rest = objections.length - MOST_OBJECTIONS;
    for (const [count, { index, message, hint }] of objections.slice(0, MOST_OBJECTIONS).entries()) {
      const column = file.line(lines[index]).text.indexOf(keys[index]) + 1 || 1;
      const more = rest > 0 && count === MOST_OBJECTIONS - 1 ? ` (and ${rest} more below)` : '';
      yield {
        place: { file: path, line: lines[index], column },
        length: keys[index].length,
        message: message + more,
        hint,
      };
    }
  }
}
