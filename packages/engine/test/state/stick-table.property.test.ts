import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clock } from '../../src/io/clock.ts';
import { SharedMemory } from '../../src/state/memory.ts';
import type { Column } from '../../src/state/stick-table/data-types.ts';
import { BEGINNING } from '../../src/state/stick-table/journal.ts';
import { NO_SLOT } from '../../src/state/stick-table/slots.ts';
import { StickTable, type TableSpec } from '../../src/state/stick-table/table.ts';
import { Threads } from '../../src/state/threads.ts';

function tableOf(spec: Partial<TableSpec>) {
  const whole = {
    name: 't',
    keyType: 'string',
    keyLength: 6,
    size: 4,
    expire: 0,
    purge: true,
    stored: [],
    ...spec,
  } as const;
  return new StickTable(whole, new SharedMemory(), new Threads());
}

test('a table holds what a plain list would, through expiry and eviction', () => {
  const step = fc.record({
    key: fc.constantFrom('a', 'b', 'ab', 'abcde', '\xff', 'z'),
    wait: fc.nat(40),
    remove: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), fc.boolean(), (steps, purge) => {
      const table = tableOf({ expire: 100, purge, stored: [{ type: 'gpc0' }], peers: 'mesh' });
      const gpc0 = table.layout.column('gpc0') as Column;
      let model: { key: string; count: number; at: number }[] = [];
      for (const { key, wait, remove } of steps) {
        clock.now += wait;
        model = model.filter(({ at }) => clock.now - at < 100);
        const known = model.find((entry) => entry.key === key);
        if (!known && model.length === 4 && purge) model.shift();
        model = model.filter((entry) => entry !== known);
        const slot = table.open(key);
        expect(slot === NO_SLOT).toBe(model.length === 4);
        if (slot === NO_SLOT) continue;
        const count = (known?.count ?? 0) + 1;
        expect(table.add(slot, [gpc0], 1)).toBe(count);
        if (remove) table.releaseAndRemove(slot);
        else table.release(slot);
        if (!remove) model.push({ key, count, at: clock.now });
      }
      expect(table.used).toBe(model.length);
      expect([...table.keys()]).toEqual(model.map(({ key }) => key).sort());
      expect(table.replica?.changesAfter(BEGINNING, 10).entries.map(({ key }) => key)).toEqual(
        model.map(({ key }) => key),
      );
    }),
  );
});

test('an entry in use outlives its expiry and eviction, and goes once it is released', () => {
  const table = tableOf({ size: 1, expire: 10 });
  const held = table.open('a');
  clock.now += 50;
  expect([table.open('b'), table.used]).toEqual([NO_SLOT, 1]);
  table.release(held);
  expect(table.used).toBe(0);
});

test('a rate fades over the period after its own', () => {
  const table = tableOf({ stored: [{ type: 'conn_rate', period: 1000 }] });
  const [slot, rate] = [table.open('a'), table.layout.column('conn_rate') as Column];
  const after = (wait: number) => {
    clock.now += wait;
    return table.read(slot, rate);
  };
  table.add(slot, [rate], 100);
  expect([after(1000), after(250)]).toEqual([100, 75]);
  table.add(slot, [rate], 10);
  expect([after(0), after(500), after(750), after(501)]).toEqual([85, 35, 5, 0]);
});
