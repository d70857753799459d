import { type Entries, EntriesBuilder } from './entries.ts';
import { KeyIndex, NONE } from './key-index.ts';

/**
 * `current` with each update in the place of its key's first entry, or else at the end. An updated key is left with one
 * entry. Of two updates to one key the first counts, as it would in a lookup.
 */
export function merge(current: Entries, updates: Entries): Entries {
  const index = KeyIndex.of(updates);
  const placed = new Uint8Array(updates.length);
  const merged = new EntriesBuilder(current.kind);
  const place = (update: number): void => {
    if (!placed[update]) merged.addRow(updates.row(update));
    placed[update] = 1;
  };
  for (let row = 0; row < current.length; row++) {
    const update = index.find(current, row);
    if (update === NONE) merged.addRow(current.row(row));
    else place(update);
  }
  for (let row = 0; row < updates.length; row++) place(index.find(updates, row));
  return merged.build();
}
