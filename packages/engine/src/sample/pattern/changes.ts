import type { Entry } from './entry.ts';
import { PatternError } from './error.ts';
import type { PatternList } from './list.ts';

/** A key, or the id of one entry. */
export type Target = string | number;

/** A change to a list, as plain data that can be sent to the other threads. */
export type Change =
  | { readonly action: 'add'; readonly entries: readonly (readonly [string, string?])[]; readonly version?: number }
  | { readonly action: 'set'; readonly target: Target; readonly value: string }
  /** Sets the key's value, or adds the key if it is absent. */
  | { readonly action: 'put'; readonly key: string; readonly value?: string }
  | { readonly action: 'delete'; readonly target: Target }
  | { readonly action: 'clear'; readonly version?: number }
  | { readonly action: 'prepare' }
  | { readonly action: 'commit'; readonly version: number };

export function findEntries(list: PatternList, target: Target): Entry[] {
  return typeof target === 'number' ? list.withId(target) : list.withKey(target);
}

function perform(list: PatternList, change: Change): void {
  switch (change.action) {
    case 'add':
      for (const [key, value] of change.entries) list.add(key, value, change.version);
      break;
    case 'set':
      list.setValue(findEntries(list, change.target), change.value);
      break;
    case 'put': {
      const entries = list.withKey(change.key);
      if (entries.length === 0) list.add(change.key, change.value);
      else if (change.value !== undefined) list.setValue(entries, change.value);
      break;
    }
    case 'delete':
      list.remove(findEntries(list, change.target));
      break;
    case 'clear':
      list.clear(change.version);
      break;
    case 'prepare':
      list.prepare();
      break;
    case 'commit':
      list.commit(change.version);
  }
}

/** Gives the reason if a key or a value is refused. The entries before it stay. */
export function applyChange(list: PatternList, change: Change): string | undefined {
  try {
    perform(list, change);
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return error.message;
    throw error;
  }
}
