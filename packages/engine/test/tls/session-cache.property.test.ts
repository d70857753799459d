import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SharedMemory } from '../../src/state/memory.ts';
import { Threads } from '../../src/state/threads.ts';
import { SessionCache } from '../../src/tls/session-cache.ts';

test('another thread finds the newest session, and an older one whole or not at all', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 30 }), (sizes) => {
      const memory = new SharedMemory([], 4096);
      const writer = new SessionCache({ memory, threads: new Threads(0, 2) }, 10);
      const reader = new SessionCache(
        { memory: new SharedMemory(memory.buffers, 4096), threads: new Threads(1, 2) },
        10,
      );
      const stored = sizes.map((size, index) => ({ id: Buffer.alloc(32, index), data: Buffer.alloc(size, index) }));
      for (const { id, data } of stored) writer.put(id, data);
      const found = stored.map(({ id, data }) => reader.get(id)?.equals(data));
      expect(found.at(-1)).toBe(true);
      expect(found).not.toContain(false);
    }),
  );
});
