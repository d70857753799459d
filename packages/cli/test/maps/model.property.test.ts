import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Diff } from '../../src/maps/diff.ts';
import { inputFrom } from '../../src/maps/input/collector.ts';
import { INPUT_FORMATS, parseInput } from '../../src/maps/input/read-input.ts';
import { Layout } from '../../src/maps/layout.ts';
import { merge } from '../../src/maps/merge.ts';
import { parsePatternFile } from '../../src/maps/pattern-file.ts';

const textOf = (units: string, minLength = 0, maxLength = 6) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength });
const kind = fc.constantFrom('map' as const, 'acl' as const);
const key = textOf('ab#à', 1, 2);
const value = textOf('xy ;#\\",à').map((text) => text.trim());
const pairs = fc.array(fc.tuple(key, value), { maxLength: 12 });
const entriesOf = (of: 'map' | 'acl', list: [string, string][]) =>
  inputFrom(of, of === 'map' ? list : list.map(([pattern]) => pattern)).entries;
const fileText = fc.oneof(textOf('ab# \t\r\n\n\n', 0, 60), fc.constant('# heading\n\na x\nb y\nab x'));

test('a rewritten file holds the new entries, and all of its comments and blank lines', () => {
  const others = (text: string) => text.match(/(?<=^|\n)(?:#[^\n]*|[ \t]*\r?)(?=\n)/g) ?? [];
  fc.assert(
    fc.property(kind, fileText, pairs, (of, body, list) => {
      const text = `${body}\n`;
      const layout = new Layout(of, text);
      const wanted = entriesOf(of, list);
      const written = [...layout.rewrite(new Diff(layout.entries, wanted))].join('');
      expect(new Layout(of, written).entries.text).toBe(wanted.text);
      expect(others(written)).toEqual(others(text));
      expect([...layout.rewrite(new Diff(layout.entries, layout.entries))].join('')).toBe(text);
    }),
  );
});

test('the short cut for regular files reads what a scan reads', () => {
  const line = fc.oneof(textOf('ab #', 0, 4), fc.constantFrom('a b', 'a b c', '# a'));
  fc.assert(
    fc.property(kind, fc.array(line, { maxLength: 3 }), (of, lines) => {
      const text = lines.map((each) => `${each}\n`).join('');
      const { keys, values } = parsePatternFile(Buffer.from(text), of);
      const rows = keys.map((each, index) => (of === 'map' ? `${each} ${values[index]}\n` : `${each}\n`));
      expect(new Layout(of, text).entries.text).toBe(rows.join(''));
    }),
  );
});

test('the changes of a diff lead from the old list to the new one', () => {
  fc.assert(
    fc.property(pairs, pairs, (before, after) => {
      const diff = new Diff(entriesOf('map', before), entriesOf('map', after));
      const changes = [...diff.changes()];
      const rows: (string[] | undefined)[] = [...before];
      for (const each of changes) {
        if (each.change === 'changed') rows[each.from - 1] = [each.key, each.value];
        else if (each.change !== 'added') rows[each.from - 1] = undefined;
      }
      const result = rows.filter(Boolean);
      for (const each of changes) {
        if (each.change === 'added' || each.change === 'moved') result.splice(each.to - 1, 0, [each.key, each.value]);
      }
      expect(result).toEqual(after);
      expect(changes).toHaveLength(diff.size);
    }),
  );
});

test('merging twice is merging once, and moves nothing', () => {
  fc.assert(
    fc.property(pairs, pairs, (list, more) => {
      const [current, updates] = [entriesOf('map', list), entriesOf('map', more)];
      const merged = merge(current, updates);
      expect(merge(merged, updates).text).toBe(merged.text);
      expect(new Diff(current, merged).counts.moved).toBe(0);
    }),
  );
});

test('every format carries the same entries', async () => {
  const cell = (text: string) => `"${text.replaceAll('"', '""')}"`;
  await fc.assert(
    fc.asyncProperty(pairs, fc.constantFrom('utf8' as const, 'utf16le' as const), async (list, encoding) => {
      const files = {
        'a.map': list.map((pair) => ` ${pair.join('\t')} `).join('\r\n'),
        'a.csv': ['key;value', ...list.map((pair) => pair.map(cell).join(';'))].join('\r\n'),
        'a.json': `{${list.map((pair) => pair.map((text) => JSON.stringify(text)).join(':'))}}`,
      };
      for (const [name, text] of Object.entries(files)) {
        const { entries } = await parseInput('map', Buffer.from(`\ufeff${text}`, encoding), name, {
          emptyValues: true,
        });
        expect(entries.text).toBe(entriesOf('map', list).text);
      }
    }),
  );
});

test('any input is either refused with its name, or survives being written and loaded', async () => {
  const noise = textOf('ab1 \t\r\n\n",;#[]{}:\\é\0', 0, 30);
  await fc.assert(
    fc.asyncProperty(kind, fc.constantFrom(undefined, ...INPUT_FORMATS), noise, async (of, format, text) => {
      const result = await parseInput(of, Buffer.from(text), 'feed', { format }).catch((error) => error);
      if (result instanceof Error) return void expect(result.message).toContain('feed');
      const empty = new Layout(of, '');
      const written = [...empty.rewrite(new Diff(empty.entries, result.entries))].join('');
      expect(new Layout(of, written).entries.text).toBe(result.entries.text);
    }),
  );
});
