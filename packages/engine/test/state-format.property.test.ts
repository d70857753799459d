import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseStates } from '../src/backend/health/state-format.ts';

const ROW = '2 app 1 s 127.0.0.1 2 0 10 10 5 6 3 4 6 0 0 0 - 80 - 0 0 - - 0'.split(' ');

function parse(text: string) {
  const faults: [number, string][] = [];
  return { states: parseStates(text, (line, fault) => faults.push([line, fault])), faults };
}

test('a damaged line is read with sound values or reported, and never costs another line', () => {
  const word = fc.oneof(fc.stringMatching(/^[!-~]{0,12}$/), fc.integer({ min: -300, max: 70_000 }).map(String));
  fc.assert(
    fc.property(fc.integer({ min: 4, max: ROW.length - 1 }), word, (column, text) => {
      const { states, faults } = parse(`1\n${ROW.with(column, text).join(' ')}\n${ROW.with(3, 'other').join(' ')}\n`);
      const saved = states.get('app/s');
      expect(states.get('app/other')).toMatchObject({ srv_addr: '127.0.0.1', srv_port: '80' });
      expect(faults.map(([line]) => line)).toEqual(saved ? [] : [2]);
      if (!saved) return;
      expect(Number(saved.srv_op_state)).toBeOneOf([0, 1, 2, 3]);
      expect(Number(saved.srv_uweight)).toSatisfy((weight: number) => weight >= 0 && weight <= 256);
    }),
  );
});

test('old rows, comments and Windows line ends are read; another version is not', () => {
  expect(parse(`1\r\n# columns\r\n${ROW.slice(0, 17).join(' ')}\r\n`).states.get('app/s')).toMatchObject({
    srv_uweight: '10',
  });
  expect(parse(`2\n${ROW.join(' ')}\n`)).toEqual({
    states: new Map(),
    faults: [[1, expect.stringContaining('version')]],
  });
  expect(parse('')).toEqual({ states: new Map(), faults: [] });
});
