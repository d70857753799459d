import { expect, onTestFinished, test } from 'vitest';
import { DRIVERS } from '../../../../test/support/proxy.ts';

test.runIf(DRIVERS.includes('io_uring'))(
  'completions that overflow the queue arrive with nothing more to submit',
  async () => {
    const { Ring } = await import('../../src/io/native/ring.ts');
    const ring = new Ring();
    onTestFinished(() => ring.close());
    // A send on no descriptor completes at once.
    for (let tag = 0; tag < 5000; tag++) ring.send(-1, 0, 0, tag);
    const tags = new Set<number>();
    for (let round = 0; round < 2; round++) {
      ring.submit();
      ring.reap({ onCompletion: (tag) => void tags.add(tag) });
    }
    expect(tags.size).toBe(5000);
  },
);
