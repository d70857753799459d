import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Dialect, ReplyFramer } from '../../src/runtime/framing.ts';
import { splitPayload } from '../../src/runtime/payload.ts';
import { parseTableEntry } from '../../src/runtime/replies/tables.ts';
import { joinWords, payloadOpening, splitCommands, splitWords } from '../../src/runtime/words.ts';

const textOf = (pieces: string[], minLength = 0) => fc.string({ unit: fc.constantFrom(...pieces), minLength });

test('escaped words stay one command with the same words', () => {
  fc.assert(
    fc.property(fc.array(textOf(['a', ' ', '\t', ';', '\\', '<', 'é', '#'], 1), { minLength: 1 }), (words) => {
      const line = joinWords(words);
      expect(splitCommands(line).map(splitWords)).toEqual([words]);
      expect(payloadOpening(line)).toBeUndefined();
    }),
  );
});

test('a reply ends at its end, whatever it holds and however it is cut', () => {
  const body = textOf(['a', '\n', '> ', 'master> ', '\n\n> ', '+ ']).map((text) => `x${text}x\n`);
  const cuts = fc.infiniteStream(fc.integer({ min: 1, max: 6 }));
  fc.assert(
    fc.property(
      body,
      cuts,
      fc.constantFrom('worker', 'master'),
      fc.constantFrom('', '+ + '),
      (reply, sizes, kind, echoes) => {
        const prompt = kind === 'worker' ? '\n> ' : '\nmaster> ';
        const framer = new ReplyFramer(new Dialect(kind, '3.4.0'), echoes !== '');
        let wire = echoes + reply + prompt;
        let text = '';
        while (framer.state !== 'done' && wire) {
          const [size, before] = [sizes.next().value, framer.state];
          text += framer.push(wire.slice(0, size));
          wire = wire.slice(size) + (before === 'reading' && framer.state === 'doubtful' ? `3.4.0\n${prompt}` : '');
        }
        expect({ text, wire, state: framer.state }).toEqual({ text: reply, wire: '', state: 'done' });
      },
    ),
  );
});

test('a payload is split on line ends, within the size, with nothing lost', () => {
  fc.assert(
    fc.property(fc.array(textOf(['a', 'é', ' '])), fc.integer({ min: 30, max: 80 }), (lines, size) => {
      const pieces = [...splitPayload(lines, size, 'utf8')];
      expect(pieces.join('')).toBe(
        lines
          .filter((line) => line.trim())
          .map((line) => `${line}\n`)
          .join(''),
      );
      expect(pieces.filter((piece) => Buffer.byteLength(piece) > size)).toEqual([]);
    }),
  );
});

test("a table's key is decoded to what was stored", () => {
  const dump = (byte: number) => {
    const character = String.fromCharCode(byte);
    if (' =\\'.includes(character)) return `\\${character}`;
    return byte > 32 && byte < 127 ? character : `\\x${byte.toString(16).padStart(2, '0').toUpperCase()}`;
  };
  fc.assert(
    fc.property(textOf([' use=1', '\\', 'x41', 'é', '\x1b', '😀', ' ']), (key) => {
      const line = `0x1: key=${[...Buffer.from(key)].map(dump).join('')} use=0 exp=5 gpc0=2`;
      expect(parseTableEntry(line)).toEqual({ key, use: 0, exp: 5, data: { gpc0: 2 } });
    }),
  );
});
