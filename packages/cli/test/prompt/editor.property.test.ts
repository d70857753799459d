import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_EDITOR, press } from '../../src/prompt/editor/editor.ts';
import { decodeKeys, singleKeys } from '../../src/prompt/terminal/keys.ts';

const sequences = ['\x1b[A', '\x1b[B', '\x1b[C', '\x1b[1;5D', '\x1b[3~', '\x1bb', '\x1bd', '\x1b[200~a\rb\x1b[201~'];
const controls = [...'\x01\x02\x04\x05\x0b\x12\x13\x14\x15\x17\x19\x1f\x7f\r\t\x9b'];
const input = fc.array(fc.constantFrom(...sequences, ...controls, 'a', ' ', '/', 'é', '😀'), { size: 'medium' });

test('keys do not depend on where the input is cut into chunks', () => {
  fc.assert(
    fc.property(input, fc.nat(), (parts, at) => {
      const characters = [...parts.join('')];
      const cut = at % (characters.length + 1);
      const first = decodeKeys(characters.slice(0, cut).join(''));
      const second = decodeKeys(first.rest + characters.slice(cut).join(''));
      expect([...first.keys, ...second.keys].flatMap(singleKeys)).toEqual(
        decodeKeys(parts.join('')).keys.flatMap(singleKeys),
      );
    }),
  );
});

test('no keys put a control character in the line, split a character or lose the cursor', () => {
  const around = { history: ['a 😀', 'é\n/'], suggestions: ['aé'], continues: (text: string) => text.endsWith('/') };
  fc.assert(
    fc.property(input, (parts) => {
      const { line } = decodeKeys(parts.join('')).keys.reduce((state, key) => press(state, key, around), EMPTY_EDITOR);
      expect(line.text).not.toMatch(/[^\P{Cc}\n]|\p{Cs}/u);
      expect(line.cursor).toBeGreaterThanOrEqual(0);
      expect(line.cursor).toBeLessThanOrEqual(line.text.length);
    }),
  );
});
