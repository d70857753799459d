import { allocate } from './bytes.ts';

const SMALLEST_SHIFT = 11;
/** Each size keeps at most this much for reuse. The rest is left to the garbage collector. */
const SPARE_BYTES = 2 * 1024 * 1024;

/** A buffer from the pool. Its bytes lie outside the JavaScript heap, and never move. */
export class Block {
  readonly bytes: Buffer;
  /** Where the bytes are, once a native driver has asked. */
  address = 0;

  constructor(readonly sizeClass: number) {
    this.bytes = allocate(1 << (SMALLEST_SHIFT + sizeClass));
  }
}

const pools = Array.from({ length: 31 - SMALLEST_SHIFT }, () => ({ spare: [] as Block[], used: 0 }));

/** A block of at least `size` bytes; sizes are powers of two. */
export function takeBlock(size: number): Block {
  const sizeClass = size <= 1 << SMALLEST_SHIFT ? 0 : 32 - Math.clz32(size - 1) - SMALLEST_SHIFT;
  const pool = pools[sizeClass];
  pool.used++;
  return pool.spare.pop() ?? new Block(sizeClass);
}

export function releaseBlock(block: Block): void {
  const pool = pools[block.sizeClass];
  pool.used--;
  if ((pool.spare.length + 1) * block.bytes.length <= SPARE_BYTES) pool.spare.push(block);
}

/** This thread's blocks, for the sizes that it has any of. */
export function blockUsage(): { size: number; used: number; spare: number }[] {
  return pools
    .map(({ used, spare }, sizeClass) => ({ size: 1 << (SMALLEST_SHIFT + sizeClass), used, spare: spare.length }))
    .filter(({ used, spare }) => used + spare > 0);
}
