import type { Sharing } from '../state/gauge.ts';
import { Lock } from '../state/lock.ts';

/** What one of `tune.ssl.cachesize` stands for: about a session without a client certificate. */
const BLOCK_BYTES = 200;
const ID_LENGTH = 32;
const HEADER = ID_LENGTH + 2;
const LARGEST_SESSION = 0xffff;
/** Spare slots keep sessions from pushing each other out of the index. */
const SLOTS_PER_BLOCK = 8;

/**
 * The sessions of clients that resume by id, for all threads. They are written round a ring, so the oldest goes
 * first, and are found through an index on the id's first bytes, which are random. OpenSSL checks their age itself.
 */
export class SessionCache {
  readonly #lock: Lock;
  readonly #ring: Buffer;
  /** Where a session starts, counted like `#written`. */
  readonly #index: Float64Array;
  /** How many bytes have ever gone round the ring. */
  readonly #written: Float64Array;

  constructor({ memory, threads }: Sharing, blocks: number) {
    this.#lock = new Lock(memory, threads);
    this.#ring = Buffer.from(memory.buffer(blocks * BLOCK_BYTES));
    this.#index = memory.float64(blocks * SLOTS_PER_BLOCK);
    this.#written = memory.float64(1);
  }

  put(id: Buffer, session: Buffer): void {
    const ring = this.#ring;
    const size = HEADER + session.length;
    if (id.length !== ID_LENGTH || size > Math.min(ring.length, LARGEST_SESSION)) return;
    this.#lock.acquire();
    const room = ring.length - (this.#written[0] % ring.length);
    const position = this.#written[0] + (size > room ? room : 0);
    const at = position % ring.length;
    id.copy(ring, at);
    session.copy(ring, ring.writeUInt16BE(session.length, at + ID_LENGTH));
    this.#index[this.#slot(id)] = position;
    this.#written[0] = position + size;
    this.#lock.release();
  }

  get(id: Buffer): Buffer | undefined {
    const ring = this.#ring;
    if (id.length !== ID_LENGTH || ring.length === 0) return undefined;
    this.#lock.acquire();
    const position = this.#index[this.#slot(id)];
    const at = position % ring.length;
    const age = this.#written[0] - position;
    const found = age > 0 && age <= ring.length && id.equals(ring.subarray(at, at + ID_LENGTH));
    const end = found ? at + HEADER + ring.readUInt16BE(at + ID_LENGTH) : 0;
    const session = found ? Buffer.from(ring.subarray(at + HEADER, end)) : undefined;
    this.#lock.release();
    return session;
  }

  #slot(id: Buffer): number {
    return id.readUInt32BE(0) % this.#index.length;
  }
}
