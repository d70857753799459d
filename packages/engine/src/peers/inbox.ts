import type { SharedTable } from './shared-table.ts';
import type { Encoder } from './wire/encoder.ts';
import type { Definition, Update } from './wire/messages.ts';

/** Takes one peer's updates into one table. The two sides may store different data; what both store is copied. */
export class Inbox {
  /** The peer's own table. */
  remote: Definition | undefined;
  lastReceived = 0;
  lastAcknowledged = 0;
  #owesAcknowledgement = false;
  /** For each of the table's columns, its position among an update's cells, or -1. */
  #sources: number[] = [];

  constructor(readonly table: SharedTable) {}

  /** Gives false if the peer's table has another kind of key. */
  connect(remote: Definition): boolean {
    const own = this.table.definition;
    if (remote.keyType !== own.keyType || remote.keySize !== own.keySize) return false;
    const remoteColumns = remote.stored.flatMap(({ type, length = 1 }) => Array<string>(length).fill(type));
    this.remote = remote;
    this.#sources = own.stored.flatMap(({ type, length = 1 }) => {
      const first = remoteColumns.indexOf(type);
      return Array.from({ length }, (_, index) => (remoteColumns[first + index] === type ? first + index : -1));
    });
    return true;
  }

  receive({ id, key, timeLeft, cells }: Update): void {
    // An empty name says that the peer has none, which is no reason to forget one.
    const ownCells = this.#sources.map((source) => (source < 0 || cells[source] === '' ? undefined : cells[source]));
    // A table without `expire` tells a time left of 0.
    this.table.replica.learn(key, ownCells, this.remote?.expire ? timeLeft : undefined);
    this.lastReceived = id;
    this.#owesAcknowledgement = true;
  }

  acknowledge(encoder: Encoder): void {
    if (!this.#owesAcknowledgement || !this.remote) return;
    encoder.acknowledgement(this.remote.id, this.lastReceived);
    this.lastAcknowledged = this.lastReceived;
    this.#owesAcknowledgement = false;
  }
}
