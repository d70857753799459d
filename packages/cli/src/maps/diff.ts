import { type Entries, type Entry, toText } from './entries.ts';
import { KeyIndex, NONE } from './key-index.ts';

/** Positions count entries from 1: `from` in the old list, `to` in the new one. */
export type Change = Entry &
  (
    | { change: 'added'; to: number }
    | { change: 'removed'; from: number }
    | { change: 'changed'; previous: string; from: number; to: number }
    | { change: 'moved'; from: number; to: number }
  );

export type Counts = Record<Change['change'], number>;

/** For each old entry, the new one that continues it. A doubled key's entries are paired in order. */
function pairByKey(before: Entries, after: Entries): Int32Array {
  const targets = new Int32Array(before.length).fill(NONE);
  if (before.equals(after)) return targets.map((_, index) => index);
  const index = KeyIndex.of(after);
  /** For the first entry of each key, the last one with that key that was paired. */
  const lastPaired = new Int32Array(after.length).fill(NONE);
  for (let row = 0; row < before.length; row++) {
    const first = index.find(before, row);
    if (first === NONE) continue;
    targets[row] = lastPaired[first] === NONE ? first : index.next[lastPaired[first]];
    if (targets[row] !== NONE) lastPaired[first] = targets[row];
  }
  return targets;
}

/** Marks a longest rising run of sources. Those entries kept their order, so the fewest possible count as moved. */
function markSteady(sources: Int32Array): Uint8Array {
  /** For each length, the row that ends the lowest run of that length. */
  const ends = new Int32Array(sources.length);
  const previous = new Int32Array(sources.length);
  let longest = 0;
  for (let row = 0; row < sources.length; row++) {
    if (sources[row] === NONE) continue;
    let low = longest > 0 && sources[ends[longest - 1]] < sources[row] ? longest : 0;
    for (let high = longest; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sources[ends[middle]] < sources[row]) low = middle + 1;
      else high = middle;
    }
    previous[row] = low > 0 ? ends[low - 1] : NONE;
    ends[low] = row;
    longest = Math.max(longest, low + 1);
  }
  const steady = new Uint8Array(sources.length);
  for (let row = longest > 0 ? ends[longest - 1] : NONE; row !== NONE; row = previous[row]) steady[row] = 1;
  return steady;
}

/** How one list differs from another. Order is data: most ways of matching stop at the first entry that fits. */
export class Diff {
  readonly counts: Counts = { added: 0, changed: 0, removed: 0, moved: 0 };
  /** For each new entry, its index in the old list, or `NONE`. */
  readonly sources: Int32Array;
  /** For each old entry, its index in the new list, or `NONE`. */
  readonly targets: Int32Array;
  /** For each new entry, whether it was there before and did not move. */
  readonly steady: Uint8Array;

  constructor(
    readonly before: Entries,
    readonly after: Entries,
  ) {
    this.targets = pairByKey(before, after);
    this.sources = new Int32Array(after.length).fill(NONE);
    for (let row = 0; row < before.length; row++) {
      if (this.targets[row] === NONE) this.counts.removed++;
      else this.sources[this.targets[row]] = row;
    }
    this.steady = markSteady(this.sources);
    for (let row = 0; row < after.length; row++) {
      if (this.sources[row] === NONE) {
        this.counts.added++;
        continue;
      }
      if (this.isChanged(row)) this.counts.changed++;
      if (!this.steady[row]) this.counts.moved++;
    }
  }

  /** The number of changes. An entry that both changed and moved counts twice. */
  get size(): number {
    const { added, changed, removed, moved } = this.counts;
    return added + changed + removed + moved;
  }

  /** Whether a new entry that continues an old one has another value. */
  isChanged(row: number): boolean {
    return this.before.row(this.sources[row]) !== this.after.row(row);
  }

  /** The removals, then the rest in the new order. */
  *changes(): Generator<Change> {
    const { before, after } = this;
    for (let row = 0; row < before.length; row++) {
      if (this.targets[row] === NONE) yield { change: 'removed', ...before.entry(row), from: row + 1 };
    }
    for (let row = 0; row < after.length; row++) {
      const source = this.sources[row];
      const [from, to] = [source + 1, row + 1];
      if (source === NONE) {
        yield { change: 'added', ...after.entry(row), to };
        continue;
      }
      if (this.isChanged(row)) {
        yield { change: 'changed', ...after.entry(row), previous: toText(before.value(source)), from, to };
      }
      if (!this.steady[row]) yield { change: 'moved', ...after.entry(row), from, to };
    }
  }
}
