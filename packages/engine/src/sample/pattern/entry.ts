/** One line of a map or of an ACL's patterns. */
export interface Entry {
  /** Grows with each entry of a list, so that the lower one came first. */
  readonly id: number;
  readonly key: string;
  /** Only maps have values. */
  value: string | undefined;
}

/** Finds the entry that one match method picks for a sample. `add` throws a PatternError for a key it cannot read. */
export interface Index<Sample> {
  add(entry: Entry): void;
  remove(entry: Entry): void;
  find(sample: Sample): Entry | undefined;
  /** The entries whose keys mean the same as this one, if the index can tell without a scan. */
  alike?(key: string): Entry[];
}

export function earlier(left: Entry | undefined, right: Entry | undefined): Entry | undefined {
  return left === undefined || (right !== undefined && right.id < left.id) ? right : left;
}

/** Entries by key, where a key may occur twice and the first one counts. */
export class EntryMap<Key> {
  readonly #first = new Map<Key, Entry>();
  readonly #later = new Map<Key, Entry[]>();

  get size(): number {
    return this.#first.size;
  }

  get(key: Key): Entry | undefined {
    return this.#first.get(key);
  }

  all(key: Key): Entry[] {
    const first = this.#first.get(key);
    return first ? [first, ...(this.#later.get(key) ?? [])] : [];
  }

  add(key: Key, entry: Entry): void {
    if (!this.#first.has(key)) this.#first.set(key, entry);
    else if (this.#later.has(key)) this.#later.get(key)?.push(entry);
    else this.#later.set(key, [entry]);
  }

  remove(key: Key, entry: Entry): void {
    const [first, ...later] = this.all(key).filter((other) => other !== entry);
    if (first) this.#first.set(key, first);
    else this.#first.delete(key);
    if (later.length > 0) this.#later.set(key, later);
    else this.#later.delete(key);
  }
}

/** Patterns that can only be tried in turn. The first that matches wins. */
export class ScanIndex<Sample, Pattern> implements Index<Sample> {
  readonly entries: Entry[] = [];
  readonly #patterns: Pattern[] = [];

  constructor(
    private readonly parse: (key: string) => Pattern,
    private readonly matches: (sample: Sample, pattern: Pattern) => boolean,
  ) {}

  add(entry: Entry): void {
    this.#patterns.push(this.parse(entry.key));
    this.entries.push(entry);
  }

  remove(entry: Entry): void {
    const position = this.entries.indexOf(entry);
    if (position < 0) return;
    this.entries.splice(position, 1);
    this.#patterns.splice(position, 1);
  }

  find(sample: Sample): Entry | undefined {
    const patterns = this.#patterns;
    for (let position = 0; position < patterns.length; position++) {
      if (this.matches(sample, patterns[position])) return this.entries[position];
    }
    return undefined;
  }
}
