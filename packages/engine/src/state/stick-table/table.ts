import { clock } from '../../io/clock.ts';
import { Lock } from '../lock.ts';
import type { SharedMemory } from '../memory.ts';
import type { Threads } from '../threads.ts';
import { addToCell, readCell, readNameCell, writeCell, writeNameCell } from './cells.ts';
import { type Column, Layout, type Stored } from './data-types.ts';
import { Journal } from './journal.ts';
import { type Key, type KeyCodec, type KeyType, keyCodec } from './keys.ts';
import { inOrder } from './ordering.ts';
import { Replica } from './replica.ts';
import { KEY_OFFSET, NO_SLOT, type Slot, Slots } from './slots.ts';

export interface TableSpec {
  readonly name: string;
  readonly keyType: KeyType;
  /** Of `string` and `binary` keys, in bytes. */
  readonly keyLength: number;
  readonly size: number;
  /** In milliseconds; 0 keeps entries until their room is needed. */
  readonly expire: number;
  /** Whether a full table drops its oldest entries for a new one. */
  readonly purge: boolean;
  readonly stored: readonly Stored[];
  /** What `server_key` holds. */
  readonly serverKey?: 'name' | 'addr';
  /** The `peers` section that shares it. */
  readonly peers?: string;
}

/** More than one, so that a table shrinks again after a burst. */
const EXPIRIES_AN_INSERT = 2;

/**
 * A stick table that all threads share. `find` and `open` give a slot that stays the caller's until `release`.
 * No timer runs: an expired entry goes when it is looked up, counted, or in the way.
 */
export class StickTable {
  readonly layout: Layout;
  /** Only a table that names its `peers` has one. */
  readonly replica: Replica | undefined;
  readonly #codec: KeyCodec;
  readonly #key: Int32Array;
  readonly #slots: Slots;
  readonly #lock: Lock;

  constructor(
    readonly spec: TableSpec,
    memory: SharedMemory,
    threads: Threads,
  ) {
    this.#codec = keyCodec(spec.keyType, spec.keyLength);
    this.#key = new Int32Array(this.#codec.words);
    this.layout = new Layout(spec.stored, KEY_OFFSET + this.#codec.words);
    this.#slots = new Slots(memory, spec.size, this.#codec.words, this.layout.end);
    this.#lock = new Lock(memory, threads);
    this.replica = spec.peers ? new Replica(this, new Journal(memory, spec.size), this.#slots, this.#lock) : undefined;
  }

  get used(): number {
    this.#lock.acquire();
    this.#dropOldest(this.spec.size, true);
    const { count } = this.#slots;
    this.#lock.release();
    return count;
  }

  /** NO_SLOT if the key is absent. Looking does not keep an entry alive. */
  find(key: Key): Slot {
    return this.#hold(key, false);
  }

  /** Creates the entry if need be. NO_SLOT if the table is full and nothing can be dropped. */
  open(key: Key): Slot {
    return this.#hold(key, true);
  }

  release(slot: Slot): void {
    const slots = this.#slots;
    this.#lock.acquire();
    slots.addUses(slot, -1);
    if (slots.uses(slot) === 0 && !slots.ages.has(slot)) slots.ages.insertAfter(NO_SLOT, slot);
    this.#lock.release();
  }

  /** Releases the entry and deletes it, unless someone else still holds it. */
  releaseAndRemove(slot: Slot): boolean {
    this.#lock.acquire();
    const alone = this.#slots.uses(slot) === 1;
    if (alone) this.#remove(slot);
    else this.#slots.addUses(slot, -1);
    this.#lock.release();
    return alone;
  }

  keyOf(slot: Slot): Key {
    return this.#codec.decode(this.#slots.key(slot));
  }

  /** Includes the caller. */
  uses(slot: Slot): number {
    return this.#slots.uses(slot);
  }

  /** Milliseconds since the entry was last changed or touched. */
  idleTime(slot: Slot): number {
    return Math.max(0, clock.now - this.#slots.touchedAt(slot));
  }

  timeLeft(slot: Slot): number {
    return Math.max(0, this.spec.expire - this.idleTime(slot));
  }

  read(slot: Slot, column: Column): number {
    this.#lock.acquire();
    const value = readCell(this.#slots.words, this.#at(slot, column), column, clock.now);
    this.#lock.release();
    return value;
  }

  /** Gives the value that it replaced. Like every change, it restarts the entry's expiry. */
  write(slot: Slot, column: Column, value: number): number {
    const { words } = this.#slots;
    this.#lock.acquire();
    const previous = readCell(words, this.#at(slot, column), column, clock.now);
    writeCell(words, this.#at(slot, column), column, clock.now, value);
    this.#commit(slot);
    return previous;
  }

  /** Adds to each of the columns, and gives the new value of the last. */
  add(slot: Slot, columns: readonly Column[], amount: number): number {
    const { words } = this.#slots;
    const { now } = clock;
    let value = 0;
    this.#lock.acquire();
    for (const column of columns) {
      addToCell(words, this.#at(slot, column), column, now, amount);
      value = readCell(words, this.#at(slot, column), column, now);
    }
    this.#commit(slot);
    return value;
  }

  /** Restarts the entry's expiry. */
  touch(slot: Slot): void {
    this.add(slot, [], 0);
  }

  /** For `server_key`. Empty if it was never written. */
  readName(slot: Slot, column: Column): string {
    this.#lock.acquire();
    const name = readNameCell(this.#slots.words, this.#at(slot, column));
    this.#lock.release();
    return name;
  }

  writeName(slot: Slot, column: Column, name: string): void {
    this.#lock.acquire();
    writeNameCell(this.#slots.words, this.#at(slot, column), name);
    this.#commit(slot);
  }

  /**
   * The keys that are present now, in HAProxy's order. They are sorted as they are asked for, and the table may change
   * in between: look each one up with `find`.
   */
  *keys(): Generator<Key> {
    const slots = this.#slots;
    for (const slot of inOrder(slots.live(), (left, right) => slots.compareKeys(left, right))) {
      this.#lock.acquire();
      const key = slots.isLive(slot) ? this.keyOf(slot) : undefined;
      this.#lock.release();
      if (key !== undefined) yield key;
    }
  }

  /** It has expired and nobody holds it, so it only waits to be removed. */
  isGone(slot: Slot): boolean {
    return this.#hasExpired(slot) && this.#slots.uses(slot) === 0;
  }

  /** Ends a change, and releases the lock. */
  #commit(slot: Slot): void {
    this.#slots.touch(slot, clock.now);
    const awaited = this.replica?.journal.record(slot);
    this.#lock.release();
    if (awaited) this.replica?.onChange();
  }

  #remove(slot: Slot): void {
    this.#slots.remove(slot);
    this.replica?.journal.forget(slot);
  }

  #at(slot: Slot, column: Column): number {
    return slot * this.#slots.stride + column.offset;
  }

  #hold(key: Key, create: boolean): Slot {
    const slots = this.#slots;
    this.#codec.encode(key, this.#key);
    this.#lock.acquire();
    let slot = slots.find(this.#key);
    if (slot !== NO_SLOT && this.isGone(slot)) {
      this.#remove(slot);
      slot = NO_SLOT;
    }
    if (slot === NO_SLOT && create && this.#makeRoom()) slot = slots.insert(this.#key, clock.now);
    if (slot !== NO_SLOT) slots.addUses(slot, 1);
    this.#lock.release();
    return slot;
  }

  #hasExpired(slot: Slot): boolean {
    return this.spec.expire > 0 && this.idleTime(slot) >= this.spec.expire;
  }

  #makeRoom(): boolean {
    const { size, purge } = this.spec;
    this.#dropOldest(EXPIRIES_AN_INSERT, true);
    // As HAProxy does, free a 256th of the table at once.
    if (this.#slots.count === size && purge) this.#dropOldest((size >> 8) + 1, false);
    return this.#slots.count < size;
  }

  #dropOldest(limit: number, onlyExpired: boolean): void {
    const slots = this.#slots;
    for (let dropped = 0; dropped < limit; ) {
      const slot = slots.ages.newer(NO_SLOT);
      if (slot === NO_SLOT || (onlyExpired && !this.#hasExpired(slot))) return;
      if (slots.uses(slot) > 0) {
        // It steps aside until its release, so that long-held entries are not passed over again and again.
        slots.ages.remove(slot);
      } else {
        this.#remove(slot);
        dropped++;
      }
    }
  }
}
