const ARENA_BYTES = 256 * 1024;
/** No two allocations share a cache line, so that threads do not slow each other by writing to neighbours. */
const ALIGNMENT = 64;

/**
 * Zeroed memory that all threads see. The first thread creates it; the others are handed its `buffers`, make the
 * same allocations in the same order, and so arrive at the same bytes. Pages cost nothing until they are touched.
 */
export class SharedMemory {
  #taken = 0;
  #arena: SharedArrayBuffer | undefined;
  #used = 0;

  constructor(
    readonly buffers: SharedArrayBuffer[] = [],
    private readonly arenaBytes = ARENA_BYTES,
  ) {}

  /** A buffer of its own, for a large structure. */
  buffer(bytes: number): SharedArrayBuffer {
    this.buffers[this.#taken] ??= new SharedArrayBuffer(bytes);
    return this.buffers[this.#taken++];
  }

  int32(length: number): Int32Array {
    return new Int32Array(...this.#carve(length * Int32Array.BYTES_PER_ELEMENT), length);
  }

  float64(length: number): Float64Array {
    return new Float64Array(...this.#carve(length * Float64Array.BYTES_PER_ELEMENT), length);
  }

  #carve(bytes: number): [SharedArrayBuffer, number] {
    if (!this.#arena || this.#used + bytes > this.#arena.byteLength) {
      this.#arena = this.buffer(Math.max(bytes, this.arenaBytes));
      this.#used = 0;
    }
    const offset = this.#used;
    this.#used += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return [this.#arena, offset];
  }
}
