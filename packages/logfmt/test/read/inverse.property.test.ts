import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compileWriter,
  exportFormat,
  LogColumn,
  LogReader,
  parseFormat,
  STANDARD_FORMATS,
  TAGS,
} from '../../src/index.ts';
import { Automaton } from '../../src/read/automaton.ts';
import { Layout } from '../../src/read/layout.ts';
import { Matcher } from '../../src/read/matcher.ts';

const of = (characters: string, minLength = 1) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength: 12 });
const name = of('abcXYZ019_.-').map((text) => `n${text}`);
const timer = fc.integer({ min: -1, max: 1e7 });
const count = fc.nat(1e6);
const port = fc.nat(65535);
const address = fc.oneof(
  fc.ipV4(),
  fc.constantFrom('::1', '2001:db8::7', '2001:db8:1:2:3:4:5:6', '::ffff:10.0.0.1', 'unix'),
);
const header = fc.option(
  of('ab 1|{}"#\\],é€').map((text) => `h${text}`),
  { nil: undefined },
);
const date = fc.integer({ min: 1e12, max: 2e12 });

const streams = fc.record({
  ...Object.fromEntries(
    TAGS.filter(({ type }) => type === 'number').map(({ field }) => [
      field,
      field.startsWith('time_') ? timer : field.endsWith('_port') ? port : count,
    ]),
  ),
  ...Object.fromEntries(TAGS.filter(({ type }) => type === 'address').map(({ field }) => [field, address])),
  ...Object.fromEntries(
    [
      'frontend',
      'backend',
      'server',
      'hostname',
      'unique_id',
      'ssl_version',
      'ssl_cipher',
      'log_origin',
      'request_cookie',
      'response_cookie',
    ].map((key) => [key, name]),
  ),
  accept_date: date,
  request_date: date,
  status: fc.integer({ min: 100, max: 599 }),
  method: fc.constantFrom('GET', 'POST', 'M-SEARCH'),
  path: of('ab/1.%"#\\]é', 0).map((text) => `/${text}`),
  query: fc.option(
    of('ab=&?/"é', 0).map((text) => `?${text}`),
    { nil: undefined },
  ),
  request_headers: fc.tuple(header, header),
  response_headers: fc.tuple(header),
  termination_state: fc.constantFrom('----', 'sH--', 'CDVN', 'PR--'),
  sample: header,
  tls: fc.boolean(),
  redispatched: fc.boolean(),
  logged_early: fc.boolean(),
});
type Stream = Record<string, string & number & string[]>;

const bytesOf = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(bytesOf) : typeof value === 'string' ? Buffer.from(value).toString('latin1') : value;
const requestOf = ({ method, path, query = '' }: Stream) => `${method} ${path}${query} HTTP/1.1`;

function render(format: string, stream: Stream) {
  const values = new Proxy(
    {},
    { get: (_, key: string) => () => bytesOf(key === 'request' ? requestOf(stream) : stream[key]) },
  );
  const write = compileWriter(parseFormat(format), {
    values,
    compileExpression: () => () => bytesOf(stream.sample),
  } as never);
  return Buffer.from(write(undefined), 'latin1');
}

const readerOf = (format: string) => new LogReader([{ format, captures: { request: ['a', 'b'], response: ['c'] } }]);

/** What a record must say, for the tags that a format holds. */
function expected(format: string, stream: Stream) {
  const { path, query, accept_date: accepted } = stream;
  const special: Record<string, unknown> = {
    HP: path,
    HU: path + (query ?? ''),
    HV: 'HTTP/1.1',
    r: requestOf(stream),
    Ts: Math.floor(accepted / 1000),
    ms: accepted % 1000,
    ts: stream.termination_state.slice(0, 2),
  };
  const entries = parseFormat(format).items.flatMap((item) => {
    if (item.kind === 'expression') return [['x', stream.sample ?? null]];
    const tag = item.kind === 'tag' && TAGS.find(({ name }) => name === item.name);
    if (!tag) return [];
    const value = special[tag.name] ?? stream[tag.field] ?? null;
    if (tag.type === 'captures') {
      const names = tag.field === 'request_headers' ? ['a', 'b'] : ['c'];
      return [[tag.field, Object.fromEntries(names.map((key, slot) => [key, value[slot] ?? null]))]];
    }
    if (tag.type !== 'date') return [[tag.field, value]];
    const moment = tag.field.startsWith('accept') ? accepted : stream.request_date;
    const logged = tag.field.endsWith('_date') ? moment : moment - (moment % 1000);
    // Without a zone, the hour that clocks repeat in autumn reads back as its first time round.
    return [[tag.field, expect.toSatisfy((text: string) => [0, 3_600_000].includes(logged - Date.parse(text)))]];
  });
  return Object.fromEntries(entries);
}

// Lists of headers can be told apart only in quotes, and have their turn in the CLF format.
const someTags = fc.uniqueArray(fc.constantFrom(...TAGS.filter(({ name }) => !['hrl', 'hsl'].includes(name))), {
  minLength: 1,
  maxLength: 12,
  selector: ({ field }) => field,
});
const flags = fc.constantFrom('', '{+Q}', '{+X}', '{+E}', '{+Q,+E}', '{+json}');
const textFormats = fc
  .tuple(
    someTags,
    fc.infiniteStream(fc.tuple(flags, fc.constantFrom(' ', '; ', ' | ', ' k='))),
    fc.constantFrom('', '%(x){+Q,+E}[var(txn.x)] ', '"%(x)[var(txn.x)]"\t'),
  )
  .map(
    ([tags, styles, sample]) =>
      sample +
      tags
        .map(({ name }) => styles.next().value.toSpliced(1, 0, name).join(''))
        .map((item) => `%${item}`)
        .join('')
        .concat('end'),
  );
const encodedFormats = fc
  .tuple(fc.constantFrom('json', 'cbor'), someTags)
  .map(
    ([encoding, tags]) => `%{+${encoding}}o %(x)[var(txn.x)] ${tags.map(({ name }) => `%(k${name})${name}`).join(' ')}`,
  );
const standardFormats = fc.constantFrom(STANDARD_FORMATS.http, STANDARD_FORMATS.tcp, STANDARD_FORMATS.clf);

test.each([
  ['standard', standardFormats],
  ['text', textFormats],
  ['JSON and CBOR', encodedFormats],
])('reading undoes rendering, in %s formats', (_, formats) => {
  fc.assert(
    fc.property(formats, streams, (format, stream) => {
      const record = readerOf(format).read(render(format, stream));
      expect(record, String(render(format, stream))).toMatchObject(expected(format, stream));
      expect(record?.truncated).toBeUndefined();
    }),
  );
});

test('columns and chosen keys agree with whole records', () => {
  fc.assert(
    fc.property(fc.oneof(standardFormats, textFormats, encodedFormats), streams, (format, stream) => {
      const reader = readerOf(format);
      const record = reader.read(render(format, stream)) ?? {};
      for (const key of reader.keys()) {
        const value = record[key];
        const column = new LogColumn(reader, key);
        expect(reader.record([key])[key]).toEqual(value);
        if (typeof value === 'number') expect(column.number()).toBe(value);
        if (typeof value !== 'string') continue;
        expect(column.locate() && Buffer.from(column.bytes).toString('utf8', column.start, column.end)).toBe(value);
      }
    }),
  );
});

test('with the automaton, a matcher finds the bounds that it finds without', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), of(' "\\{}[]/:.+-?1a', 0)), { maxLength: 2 });
  const glued = someTags.map((tags) => tags.map(({ name }, index) => `%${name}${'/ :'[index % 4] ?? ''}`).join(''));
  const formats = fc.oneof(standardFormats, textFormats, glued, encodedFormats).filter((text) => !/cbor/.test(text));
  let read = 0;
  fc.assert(
    fc.property(formats, fc.array(fc.tuple(streams, edits), { minLength: 4 }), (format, lines) => {
      const { steps, matcher } = new Layout(format);
      const plain = new Matcher(steps, false);
      const automaton = new Automaton(steps, matcher.bounds.slice());
      for (const [stream, changes] of lines) {
        const line = [...render(format, stream)];
        for (const [at, length, text] of changes) line.splice(at % (line.length + 1), length, ...Buffer.from(text));
        const bytes = Uint8Array.from([0x31, ...line, 0x31]);
        if (automaton.match(bytes, 1, bytes.length - 1, 0)) read++;
        for (const allowCut of [false, true]) {
          // The last step is the line's end, which has no value.
          const [found, wanted] = [matcher, plain].map(
            (each) =>
              each.match(bytes, 1, bytes.length - 1, allowCut) &&
              each.bounds.slice(0, 2 * Math.min(each.found, steps.length - 1)),
          );
          expect(found).toEqual(wanted);
        }
      }
    }),
  );
  expect(read).toBeGreaterThan(50);
});

test('a line cut anywhere gives no wrong number', () => {
  fc.assert(
    fc.property(streams, fc.nat(), (stream, place) => {
      const line = render(STANDARD_FORMATS.http, stream);
      const reader = readerOf(STANDARD_FORMATS.http);
      const whole = reader.read(line) ?? {};
      const part = reader.read(line.subarray(0, 79 + (place % (line.length - 79))));
      expect(part?.truncated).toBe(true);
      expect(whole).toMatchObject(
        Object.fromEntries(Object.entries(part ?? {}).filter(([, value]) => typeof value === 'number')),
      );
    }),
  );
});

test('the exported regular expression finds the same numbers', () => {
  fc.assert(
    fc.property(
      fc.oneof(
        standardFormats,
        textFormats.filter((format) => !format.includes('+X')),
        encodedFormats.filter((format) => !format.includes('+cbor')),
      ),
      streams,
      (format, stream) => {
        const line = render(format, stream);
        const groups = new RegExp(exportFormat(format, 'regex')).exec(line.toString())?.groups;
        expect(groups).toBeDefined();
        for (const [key, value] of Object.entries(readerOf(format).read(line) ?? {})) {
          if (typeof value === 'number') expect(Number(groups?.[key])).toBe(value);
        }
      },
    ),
  );
});

test('no damage to a line makes the reader throw', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(
      fc.oneof(standardFormats, textFormats, encodedFormats),
      streams,
      damage,
      fc.nat(),
      (format, stream, changes, cut) => {
        const line = render(format, stream);
        for (const [place, byte] of changes) line[place % line.length] = byte;
        for (const reader of [readerOf(format), new LogReader()]) {
          expect(() => [reader.read(line), reader.read(line.subarray(0, cut % line.length))]).not.toThrow();
        }
      },
    ),
  );
});
