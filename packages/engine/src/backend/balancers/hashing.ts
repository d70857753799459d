import type { Server } from '../../state/server.ts';
import type { Stream } from '../../stream/stream.ts';
import type { Balancer } from '../backend.ts';

export interface HashTable {
  /** For streams that have nothing to hash. */
  readonly fallback: Balancer;
  lookUp(hash: number, avoid: Server | undefined): Server | undefined;
}

export class Hashing implements Balancer {
  readonly deterministic = true;

  constructor(
    private readonly hashOf: (stream: Stream) => number | undefined,
    private readonly table: HashTable,
  ) {}

  pick(stream: Stream, avoid: Server | undefined): Server | undefined {
    const hash = this.hashOf(stream);
    return hash === undefined ? this.table.fallback.pick(stream, avoid) : this.table.lookUp(hash, avoid);
  }
}
