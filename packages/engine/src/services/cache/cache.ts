import type { Fields } from '../../http/endpoint.ts';
import { clock } from '../../io/clock.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Procedure } from '../../state/threads.ts';

/** A stored response. It is plain data, and its body is shared, so that all threads hold one copy of it. */
export interface Entry {
  readonly key: string;
  /** What it takes to use it: the `referer` that it was made for, and the coding that a client must accept. */
  readonly referer: string | undefined;
  readonly codings: readonly string[];
  readonly reason: string;
  readonly fields: Fields;
  readonly body: Uint8Array;
  readonly size: number;
  /** In `clock.now` time. `bornAt` is earlier than the store by the age that it came with. */
  readonly bornAt: number;
  readonly expiresAt: number;
}

export interface CacheLimits {
  readonly totalSize: number;
  readonly maxObjectSize: number;
  /** In milliseconds. */
  readonly maxAge: number;
  readonly processVary: boolean;
  readonly maxVariants: number;
}

/** Each entry takes whole blocks, which bounds how many there can be. */
const BLOCK = 1024;
export const blocksOf = ({ size }: Entry): number => Math.ceil(size / BLOCK);

const isSameVariant = (one: Entry, other: Entry): boolean =>
  one.referer === other.referer && one.codings.join() === other.codings.join();

/** One `cache` section. Each thread has its own index, and tells the others what it stores and drops. */
export class Cache {
  /** The least recently used first. */
  readonly entries = new Set<Entry>();
  freeBlocks: number;
  /** Bytes that this thread's streams have collected for entries that are not complete yet. */
  collecting = 0;
  readonly #variants = new Map<string, Entry[]>();
  readonly #store: Procedure<Entry, void>;
  readonly #invalidate: Procedure<string, void>;

  constructor(
    readonly name: string,
    readonly limits: CacheLimits,
    { threads }: Runtime,
  ) {
    this.freeBlocks = limits.totalSize / BLOCK;
    this.#store = threads.define(`cache ${name} store`, (entry) => this.#add(entry));
    this.#invalidate = threads.define(`cache ${name} invalidate`, (key) => this.#dropAll(key));
  }

  find(key: string, fits: (entry: Entry) => boolean): Entry | undefined {
    const entry = this.#variants.get(key)?.findLast((variant) => variant.expiresAt > clock.now && fits(variant));
    if (entry && this.entries.delete(entry)) this.entries.add(entry);
    return entry;
  }

  store(entry: Entry): void {
    this.#add(entry);
    this.#store.elsewhere(entry);
  }

  invalidate(key: string): void {
    this.#dropAll(key);
    this.#invalidate.elsewhere(key);
  }

  #add(entry: Entry): void {
    for (const old of this.#variants.get(entry.key) ?? []) {
      if (old.expiresAt <= clock.now || isSameVariant(old, entry)) this.#drop(old);
    }
    if ((this.#variants.get(entry.key)?.length ?? 0) >= this.limits.maxVariants) return;
    for (const oldest of this.entries) {
      if (this.freeBlocks >= blocksOf(entry)) break;
      this.#drop(oldest);
    }
    this.freeBlocks -= blocksOf(entry);
    this.entries.add(entry);
    this.#variants.set(entry.key, [...(this.#variants.get(entry.key) ?? []), entry]);
  }

  #dropAll(key: string): void {
    for (const entry of this.#variants.get(key) ?? []) this.#drop(entry);
  }

  #drop(entry: Entry): void {
    const others = this.#variants.get(entry.key)?.filter((variant) => variant !== entry) ?? [];
    if (others.length > 0) this.#variants.set(entry.key, others);
    else this.#variants.delete(entry.key);
    this.entries.delete(entry);
    this.freeBlocks += blocksOf(entry);
  }
}
