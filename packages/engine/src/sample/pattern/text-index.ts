import { lowerCase } from '../bytes.ts';
import { type Entry, EntryMap, earlier, type Index } from './entry.ts';

export class ExactIndex implements Index<string> {
  protected readonly entries = new EntryMap<string>();

  constructor(protected readonly normalise: (key: string) => string = (key) => key) {}

  add(entry: Entry): void {
    this.entries.add(this.normalise(entry.key), entry);
  }

  remove(entry: Entry): void {
    this.entries.remove(this.normalise(entry.key), entry);
  }

  find(sample: string): Entry | undefined {
    return this.entries.get(sample);
  }

  alike(key: string): Entry[] {
    return this.entries.all(this.normalise(key));
  }
}

const EDGE_BITS = 32;
const edgeBit = (text: string, position: number): number => 1 << (text.charCodeAt(position) % EDGE_BITS);

/** The patterns of one length. The masks rule out most pieces of a sample before they are cut out and hashed. */
interface Width {
  readonly length: number;
  count: number;
  firstBytes: number;
  lastBytes: number;
}

/** Matches pieces of a sample with one lookup for each length that a pattern has, however many patterns there are. */
abstract class PieceIndex extends ExactIndex {
  /** Longest first. */
  protected widths: Width[] = [];

  override add(entry: Entry): void {
    const key = this.normalise(entry.key);
    this.entries.add(key, entry);
    let width = this.widths.find(({ length }) => length === key.length);
    if (!width) {
      width = { length: key.length, count: 0, firstBytes: 0, lastBytes: 0 };
      this.widths = [...this.widths, width].sort((left, right) => right.length - left.length);
    }
    width.count++;
    width.firstBytes |= edgeBit(key, 0);
    width.lastBytes |= edgeBit(key, key.length - 1);
  }

  override remove(entry: Entry): void {
    const key = this.normalise(entry.key);
    this.entries.remove(key, entry);
    this.widths = this.widths.filter((width) => width.length !== key.length || --width.count > 0);
  }

  protected pieceAt(sample: string, start: number, { length, firstBytes, lastBytes }: Width): Entry | undefined {
    const end = start + length;
    if (start < 0 || end > sample.length) return undefined;
    if (length > 0 && !(firstBytes & edgeBit(sample, start) && lastBytes & edgeBit(sample, end - 1))) return undefined;
    return this.entries.get(sample.slice(start, end));
  }
}

export class PrefixIndex extends PieceIndex {
  constructor(private readonly winner: 'longest' | 'first') {
    super();
  }

  override find(sample: string): Entry | undefined {
    let found: Entry | undefined;
    for (const width of this.widths) {
      found = earlier(found, this.pieceAt(sample, 0, width));
      if (found && this.winner === 'longest') break;
    }
    return found;
  }
}

export class SuffixIndex extends PieceIndex {
  override find(sample: string): Entry | undefined {
    let found: Entry | undefined;
    for (const width of this.widths) found = earlier(found, this.pieceAt(sample, sample.length - width.length, width));
    return found;
  }
}

/** Matches runs of whole words. Delimiters at the ends of a pattern do not count. */
export class WordIndex extends PieceIndex {
  readonly #isDelimiter = new Uint8Array(256);

  constructor(delimiters: string) {
    const ends = new RegExp(`^[${delimiters}]+|[${delimiters}]+$`, 'g');
    super((key) => key.replace(ends, ''));
    for (const delimiter of delimiters) this.#isDelimiter[delimiter.charCodeAt(0)] = 1;
  }

  override find(sample: string): Entry | undefined {
    let found: Entry | undefined;
    for (let start = 0; start < sample.length; start++) {
      if (this.#isBoundary(sample, start)) continue;
      for (const width of this.widths) {
        if (this.#isBoundary(sample, start + width.length)) found = earlier(found, this.pieceAt(sample, start, width));
      }
      while (!this.#isBoundary(sample, start)) start++;
    }
    return found;
  }

  #isBoundary(sample: string, position: number): boolean {
    return position >= sample.length || this.#isDelimiter[sample.charCodeAt(position)] === 1;
  }
}

/** Makes another index blind to case, by showing it lower-case stand-ins for the entries and samples. */
export class CaselessIndex implements Index<string> {
  readonly #originals = new Map<Entry, Entry>();
  readonly #standIns = new Map<Entry, Entry>();

  constructor(private readonly inner: Index<string>) {}

  add(entry: Entry): void {
    const key = lowerCase(entry.key);
    const shown = key === entry.key ? entry : { id: entry.id, key, value: undefined };
    this.inner.add(shown);
    if (shown === entry) return;
    this.#originals.set(shown, entry);
    this.#standIns.set(entry, shown);
  }

  remove(entry: Entry): void {
    const shown = this.#standIns.get(entry) ?? entry;
    this.inner.remove(shown);
    this.#originals.delete(shown);
    this.#standIns.delete(entry);
  }

  find(sample: string): Entry | undefined {
    const shown = this.inner.find(lowerCase(sample));
    return shown && (this.#originals.get(shown) ?? shown);
  }
}
