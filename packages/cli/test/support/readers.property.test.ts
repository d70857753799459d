import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseInput } from '../../src/maps/input/read-input.ts';
import { csvLine } from '../../src/output/csv.ts';
import { readScript } from '../../src/runtime/script.ts';
import { HaproxyctlError } from '../../src/support/errors.ts';
import { decodeText, splitLines } from '../../src/support/text-file.ts';

const textOf = (units: string[], minLength = 0) => fc.string({ unit: fc.constantFrom(...units), minLength });
const SAVED_AS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];
const saving = fc.constantFrom(...SAVED_AS);
const ending = fc.constantFrom('\n', '\r\n', '\r');

test('lines come back the same, however they were saved', () => {
  fc.assert(
    fc.property(fc.array(textOf([...'a é漢😀#'], 1)), ending, saving, (lines, end, save) => {
      expect(splitLines(decodeText(save(lines.join(end)), 'file').text)).toEqual(lines);
    }),
  );
});

test('a map has the same entries in every format and encoding', async () => {
  const word = textOf([...'abé,;"'], 1).map((text) => `k${text}`);
  const rows = fc.uniqueArray(fc.tuple(word, word), { selector: ([key]) => key, minLength: 1 });
  const cell = (text: string) => `"${text.replaceAll('"', '""')}"`;
  await fc.assert(
    fc.asyncProperty(rows, ending, saving, async (pairs, end, save) => {
      const read = async (name: string, text: string) => (await parseInput('map', save(text), name)).entries.text;
      const native = await read('a.map', pairs.map((pair) => pair.join(' ')).join(end));
      expect(Buffer.from(native, 'latin1').toString()).toBe(pairs.map((pair) => `${pair.join(' ')}\n`).join(''));
      expect(await read('a.csv', pairs.map((pair) => pair.map(cell).join(',')).join(end))).toBe(native);
      expect(await read('a.json', JSON.stringify(pairs, null, 1).replaceAll('\n', end))).toBe(native);
    }),
  );
});

test('any bytes are read as a map, or refused in words', async () => {
  const bytes = fc.oneof(fc.uint8Array(), textOf([...'[]{}",:;\t\n\\a1 #']));
  await fc.assert(
    fc.asyncProperty(bytes, fc.constantFrom('a.map', 'a.csv', 'a.tsv', 'a.json', 'a'), async (content, name) => {
      const outcome = await parseInput('map', Buffer.from(content), name).catch((error) => error);
      expect(outcome instanceof HaproxyctlError || 'entries' in outcome).toBe(true);
    }),
  );
});

test('a script gives back its commands and payloads', async () => {
  const line = textOf([...'ab #;']).map((text) => `x${text}x`);
  const statement = fc.record({ line, payload: fc.option(fc.array(line), { nil: undefined }) });
  await fc.assert(
    fc.asyncProperty(fc.array(statement), async (statements) => {
      const lines = statements.flatMap((each) =>
        each.payload ? [`${each.line}<<`, ...each.payload, ''] : ['# a', each.line],
      );
      const read = [];
      for await (const each of readScript(lines)) read.push({ line: each.line, payload: each.payload });
      expect(read).toEqual(statements);
    }),
  );
});

test('no cell of CSV starts a formula, or a second cell or row', () => {
  fc.assert(
    fc.property(textOf([...'=+-@\t\r\n ",;a1']), (text) => {
      const cell = csvLine([text]).slice(0, -1);
      expect(cell).toMatch(/^(?:[^",;\t\r\n]*|"(?:[^"\r]|"")*")$/);
      expect(cell).not.toMatch(/^"?(?:\t|\s*(?:[=+@]|-(?!\d*$)))/);
    }),
  );
});
