import { IpAddress } from '../../io/ip.ts';
import { parseInteger } from '../integers.ts';
import type { Value } from '../value.ts';
import { type Entry, EntryMap, type Index } from './entry.ts';
import { PatternError } from './error.ts';
import { MATCH_METHODS, type MatchOptions, type MethodName } from './methods.ts';

/** The types that a map can give, and how each is read from an entry's value. */
export const MAP_OUTPUTS = {
  str: (text: string) => text,
  sint: parseInteger,
  addr: IpAddress.parse,
};

export interface MatcherSpec extends MatchOptions {
  readonly method: MethodName;
  /** None for an ACL. */
  readonly output?: keyof typeof MAP_OUTPUTS;
}

/** One way in which the config looks at a list. `index` is that of the current version. */
export interface Matcher {
  readonly spec: MatcherSpec;
  index: Index<Value>;
}

/** The entries of one version, with an index for each matcher, so that a commit only swaps references. */
class Version {
  readonly entries = new Set<Entry>();
  readonly indexes: Index<Value>[] = [];
  #byKey: EntryMap<string> | undefined;

  withKey(key: string): Entry[] {
    try {
      const alike = this.indexes.find((index) => index.alike)?.alike?.(key);
      return alike?.filter((entry) => entry.key === key) ?? this.#lookUp(key);
    } catch (error) {
      // No entry has a key that its index cannot read.
      if (error instanceof PatternError) return [];
      throw error;
    }
  }

  /** For a list with no index that can help. The map is built on the first change by key: most lists never see one. */
  #lookUp(key: string): Entry[] {
    if (!this.#byKey) {
      this.#byKey = new EntryMap();
      for (const entry of this.entries) this.#byKey.add(entry.key, entry);
    }
    return this.#byKey.all(key);
  }

  add(entry: Entry): void {
    let done = 0;
    try {
      for (; done < this.indexes.length; done++) this.indexes[done].add(entry);
    } catch (error) {
      for (const index of this.indexes.slice(0, done)) index.remove(entry);
      throw error;
    }
    this.entries.add(entry);
    this.#byKey?.add(entry.key, entry);
  }

  remove(entry: Entry): void {
    if (!this.entries.delete(entry)) return;
    for (const index of this.indexes) index.remove(entry);
    this.#byKey?.remove(entry.key, entry);
  }
}

const createIndex = (spec: MatcherSpec): Index<Value> => MATCH_METHODS[spec.method].createIndex(spec);
const specKey = ({ method, output, ignoreCase, numericOnly }: MatcherSpec): string =>
  [method, output, !ignoreCase, !numericOnly].join();

function checkValue({ output }: MatcherSpec, value = ''): void {
  if (output && MAP_OUTPUTS[output](value) === undefined) throw new PatternError(`unable to parse '${value}'`);
}

/** A map or an ACL's patterns, as one thread holds them. Changes throw a PatternError and then leave no trace. */
export class PatternList {
  readonly matchers: Matcher[] = [];
  currentVersion = 0;
  /** The last version that `prepare` handed out. */
  nextVersion = 0;
  readonly #versions = new Map<number, Version>();
  #lastId = 0;

  /** Counts all versions. */
  get size(): number {
    return [...this.#versions.values()].reduce((sum, { entries }) => sum + entries.size, 0);
  }

  /** `onEntry` hears of each entry before it is indexed, so that the caller can say which one was at fault. */
  matcher(spec: MatcherSpec, onEntry?: (entry: Entry) => void): Matcher {
    const existing = this.matchers.find((matcher) => specKey(matcher.spec) === specKey(spec));
    if (existing) return existing;
    const version = this.#version(this.currentVersion);
    const matcher = { spec, index: createIndex(spec) };
    for (const entry of version.entries) {
      onEntry?.(entry);
      checkValue(spec, entry.value);
      matcher.index.add(entry);
    }
    version.indexes.push(matcher.index);
    this.matchers.push(matcher);
    return matcher;
  }

  /** In the order in which they were added. The iteration survives changes to the list. */
  entries(version = this.currentVersion): Iterable<Entry> {
    return this.#versions.get(version)?.entries ?? [];
  }

  withKey(key: string): Entry[] {
    return [...this.#versions.values()].flatMap((version) => version.withKey(key));
  }

  withId(id: number): Entry[] {
    for (const { entries } of this.#versions.values()) for (const entry of entries) if (entry.id === id) return [entry];
    return [];
  }

  add(key: string, value?: string, version = this.currentVersion): void {
    for (const { spec } of this.matchers) checkValue(spec, value);
    this.#version(version).add({ id: this.#lastId + 1, key, value });
    this.#lastId++;
  }

  setValue(entries: readonly Entry[], value: string): void {
    for (const { spec } of this.matchers) checkValue(spec, value);
    for (const entry of entries) entry.value = value;
  }

  remove(entries: readonly Entry[]): void {
    for (const version of this.#versions.values()) for (const entry of entries) version.remove(entry);
  }

  clear(version = this.currentVersion): void {
    this.#versions.delete(version);
    this.#activate();
  }

  prepare(): number {
    return ++this.nextVersion;
  }

  /** Makes a prepared version the current one, and drops all before it. */
  commit(version: number): void {
    this.currentVersion = version;
    for (const number of this.#versions.keys()) if (number < version) this.#versions.delete(number);
    this.#activate();
  }

  #activate(): void {
    const { indexes } = this.#version(this.currentVersion);
    for (const [position, matcher] of this.matchers.entries()) matcher.index = indexes[position];
  }

  #version(number: number): Version {
    let version = this.#versions.get(number);
    if (!version) {
      version = new Version();
      version.indexes.push(...this.matchers.map(({ spec }) => createIndex(spec)));
      this.#versions.set(number, version);
    }
    return version;
  }
}
