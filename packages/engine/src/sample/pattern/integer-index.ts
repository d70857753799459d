import { MAX_INTEGER, MIN_INTEGER, parseInteger } from '../integers.ts';
import type { Integer } from '../value.ts';
import { type Entry, EntryMap, earlier, type Index, ScanIndex } from './entry.ts';
import { PatternError } from './error.ts';

type ParseBound = (text: string) => Integer | undefined;

interface Range {
  readonly low: Integer;
  readonly high: Integer;
}

/** `3.1` is 3 × 65536 + 1. */
export function parseVersion(text: string): number | undefined {
  const match = /^(\d+)(?:\.(\d{1,4}))?$/.exec(text);
  return match ? Number(match[1]) * 65536 + Number(match[2] ?? 0) : undefined;
}

/** `5`, `1:5`, `5:` or `:5`. A dash between the bounds does as well as a colon. */
function parseRange(key: string, parseBound: ParseBound): Range {
  const [, first, second = first] = /^(-?[\d.]+|)(?:[:-](-?[\d.]+|))?$/.exec(key) ?? [];
  // Open ends are numbers, since comparing with a bigint is slow.
  const low = first === '' ? Number(MIN_INTEGER) : parseBound(first ?? '');
  const high = second === '' ? Number(MAX_INTEGER) : parseBound(second ?? '');
  if (key === '' || low === undefined || high === undefined) throw new PatternError(`'${key}' is not a number`);
  return { low, high };
}

/** The first entry that holds the sample wins. Single values are looked up, and only ranges are tried in turn. */
export class IntegerIndex implements Index<Integer> {
  readonly #values = new EntryMap<Integer>();
  readonly #ranges: ScanIndex<Integer, Range>;

  constructor(private readonly parseBound: ParseBound = parseInteger) {
    this.#ranges = new ScanIndex(
      (key) => parseRange(key, parseBound),
      (sample, { low, high }) => sample >= low && sample <= high,
    );
  }

  add(entry: Entry): void {
    const value = this.parseBound(entry.key);
    if (value === undefined) this.#ranges.add(entry);
    else this.#values.add(value, entry);
  }

  remove(entry: Entry): void {
    const value = this.parseBound(entry.key);
    if (value === undefined) this.#ranges.remove(entry);
    else this.#values.remove(value, entry);
  }

  find(sample: Integer): Entry | undefined {
    return earlier(this.#values.get(sample), this.#ranges.find(sample));
  }
}

export class LengthIndex implements Index<string> {
  readonly #lengths = new IntegerIndex();

  add(entry: Entry): void {
    this.#lengths.add(entry);
  }

  remove(entry: Entry): void {
    this.#lengths.remove(entry);
  }

  find(sample: string): Entry | undefined {
    return this.#lengths.find(sample.length);
  }
}
