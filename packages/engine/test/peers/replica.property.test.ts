import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clock } from '../../src/io/clock.ts';
import { SharedMemory } from '../../src/state/memory.ts';
import { BEGINNING } from '../../src/state/stick-table/journal.ts';
import { StickTable } from '../../src/state/stick-table/table.ts';
import { Threads } from '../../src/state/threads.ts';

function sharedTable() {
  const spec = { name: 't', keyType: 'integer', keyLength: 4, size: 64, expire: 1000, purge: true, peers: 'mesh' };
  return new StickTable({ ...spec, stored: [{ type: 'gpc0' }] }, new SharedMemory(), new Threads());
}

test('a reader gets each local change once and in order, whatever happens between its batches', () => {
  const step = fc.tuple(fc.constantFrom('change', 'change', 'remove', 'learn', 'read'), fc.nat(6));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      const table = sharedTable();
      let [cursor, pending, waiting, woken] = [BEGINNING, [] as number[], false, false];
      table.replica.onChange = () => {
        woken = true;
      };
      for (const [action, key] of [...steps, ['read', 0]]) {
        if (action === 'learn') table.replica.learn(key, [5]);
        else if (action === 'read') {
          const batch = table.replica.changesAfter(cursor, 2);
          expect(batch.entries.map((entry) => entry.key)).toEqual(pending.splice(0, 2));
          cursor = batch.cursor;
          waiting ||= batch.entries.length < 2;
        } else {
          const slot = table.open(key);
          pending = pending.filter((other) => other !== key);
          if (action === 'remove') table.releaseAndRemove(slot);
          else {
            table.touch(slot);
            table.release(slot);
            pending.push(key);
            expect(woken).toBe(waiting);
            [waiting, woken] = [false, false];
          }
        }
      }
    }),
  );
});

test('entries that are learnt in any order expire each at its own time', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(30), fc.integer({ min: 1, max: 1500 })), { maxLength: 50, size: 'max' }),
      (updates) => {
        const table = sharedTable();
        for (const [key, timeLeft] of updates) table.replica.learn(key, [1], timeLeft);
        const lives = [...new Map(updates).values()].map((life) => Math.min(life, 1000)).sort((a, b) => a - b);
        expect([...table.replica.entries()].map(({ timeLeft }) => timeLeft)).toEqual(lives);
        for (let passed = 100; passed <= 1000; passed += 100) {
          clock.now += 100;
          expect(table.used).toBe(lives.filter((life) => life > passed).length);
        }
      },
    ),
  );
});
