import { eachLine, type View } from './view.ts';

/** A map or an ACL, as `show map` and `show acl` list it. */
export type PatternList = {
  id: number;
  /** Empty for an ACL whose patterns are written in the config. */
  file: string;
  entries: number;
  currentVersion: number;
  nextVersion: number;
  description: string;
};

export type MapEntry = { key: string; value: string };

export type Lookup = {
  found: boolean;
  /** The way of matching, such as `str`, `beg` or `ip`. */
  type: string;
  case: string;
  /** The entry that was hit. */
  key: string | null;
  value: string | null;
};

export const patternListsView: View<PatternList> = {
  parser: eachLine((line) => {
    const match = /^(-?\d+) \((.*?)\) (.*?)(?: curr_ver=(\d+) next_ver=(\d+)(?: entry_cnt=(\d+))?.*)?$/s.exec(line);
    if (!match) return undefined;
    const [, id, file, description, current = 0, next = 0, entries = 0] = match;
    return {
      id: Number(id),
      file,
      entries: Number(entries),
      currentVersion: Number(current),
      nextVersion: Number(next),
      description,
    };
  }),
  columns: ['id', 'file', 'entries', 'description'],
};

/** What follows an entry's address. */
function entryText(line: string): string | undefined {
  return line.startsWith('0x') ? line.slice(line.indexOf(' ') + 1) : undefined;
}

/** HAProxy escapes neither half, so the key is taken to end at the first space, as it does in a map file. */
export const mapEntriesView: View<MapEntry> = {
  parser: eachLine((line) => {
    const text = entryText(line);
    if (text === undefined) return undefined;
    const space = text.indexOf(' ');
    return space < 0 ? { key: text, value: '' } : { key: text.slice(0, space), value: text.slice(space + 1) };
  }),
};

export const aclEntriesView: View<{ pattern: string }> = {
  parser: eachLine((line) => {
    const pattern = entryText(line);
    return pattern === undefined ? undefined : { pattern };
  }),
};

export const lookupView: View<Lookup> = {
  parser: eachLine((line) => {
    const [, type, sensitivity, found] = /^type=(\w+), case=(\w+), (?:found|match)=(\w+)/.exec(line) ?? [];
    if (!type) return undefined;
    const [, key = null, value = null] =
      /, (?:key|pattern)="(.*?)"(?:, value="(.*)", type="\w+"|, value=none)?$/s.exec(line) ?? [];
    return { found: found === 'yes', type, case: sensitivity, key, value };
  }),
};
