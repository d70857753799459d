import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IpAddress } from '../../src/io/ip.ts';
import { Decoder } from '../../src/peers/wire/decoder.ts';
import { Encoder } from '../../src/peers/wire/encoder.ts';
import { FieldReader, FieldWriter } from '../../src/peers/wire/fields.ts';
import { readHello, readStatus } from '../../src/peers/wire/greeting.ts';
import { DATA_TYPE_LIST, ProtocolError } from '../../src/peers/wire/messages.ts';
import { DATA_TYPES, isArrayType } from '../../src/state/stick-table/data-types.ts';

/** Each run decodes its input once for each of its bytes. */
const FEW_RUNS = { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 100) / 4) };

const word = fc.nat(2 ** 32 - 1);
const latin1 = (min: number, minLength: number, maxLength: number) =>
  fc.array(fc.integer({ min, max: 255 }), { minLength, maxLength }).map((codes) => String.fromCharCode(...codes));

const KEYS = {
  integer: word,
  ip: word.map((value) => IpAddress.v4(value)),
  ipv6: fc.tuple(fc.integer(), fc.integer()).map(([high, low]) => new IpAddress(6, high, low, high, low)),
  string: latin1(1, 0, 5),
  binary: latin1(0, 6, 6),
};

const CELLS = {
  signed: fc.integer(),
  count: word,
  total: fc.maxSafeNat(),
  rate: fc.record({ age: word, current: word, previous: word }),
  name: fc.constantFrom('', 'web1', 'web2', '10.0.0.1:80'),
};

const stored = fc
  .tuple(fc.subarray(DATA_TYPE_LIST, { maxLength: 5 }), fc.integer({ min: 1, max: 3 }), word)
  .map(([types, length, period]) =>
    types.map((type) => ({
      type,
      length: isArrayType(type) ? length : 1,
      ...(DATA_TYPES[type] === 'rate' && { period }),
    })),
  );

const tableWithUpdates = fc
  .record({
    id: word,
    name: latin1(1, 1, 4),
    keyType: fc.constantFrom(...Object.keys(KEYS)),
    keySize: fc.constant(6),
    expire: word,
    stored,
  })
  .chain((definition) => {
    const cells = definition.stored.flatMap(({ type, length }) => Array(length).fill(CELLS[DATA_TYPES[type]]));
    const update = fc.record({
      id: fc.constantFrom(0, 1, 2, 2 ** 32 - 1),
      key: KEYS[definition.keyType],
      timeLeft: fc.option(word, { nil: undefined }),
      cells: fc.tuple(...cells),
    });
    return fc.record({
      definition: fc.constant(definition),
      updates: fc.array(update, { minLength: 1, maxLength: 3 }),
    });
  });

const conversation = fc.array(tableWithUpdates, { minLength: 1, maxLength: 2 }).map((tables) => {
  const encoder = new Encoder();
  const messages = tables.flatMap(({ definition, updates }) => {
    for (const update of updates) encoder.update(definition, update);
    encoder.acknowledgement(definition.id, definition.expire);
    encoder.control(4);
    return [
      { kind: 'definition', definition },
      ...updates.map((update) => ({ kind: 'update', table: definition.id, update })),
      { kind: 'acknowledgement', table: definition.id, id: definition.expire },
      { kind: 'control', control: 4 },
    ];
  });
  return { bytes: Buffer.from(encoder.take()), messages };
});

/** The messages, and last the complaint if there is one. Any other exception fails the test. */
function decode(...chunks: Buffer[]) {
  const decoder = new Decoder(16384);
  const results: unknown[] = [];
  try {
    for (const chunk of chunks) {
      const borrowed = Buffer.from(chunk);
      for (const message of decoder.read(borrowed)) results.push(message);
      borrowed.fill(0xee);
    }
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    results.push(`${error.complaint}: ${error.message}`);
  }
  return results;
}

function expectSameAtEveryCut(bytes: Buffer) {
  const whole = JSON.stringify(decode(bytes));
  const cuts = [...bytes.keys()].map((cut) => [bytes.subarray(0, cut), bytes.subarray(cut)]);
  cuts.push([...bytes].map((byte) => Buffer.of(byte)));
  expect(cuts.find((chunks) => JSON.stringify(decode(...chunks)) !== whole)).toBeUndefined();
}

test('integers are written as HAProxy writes them, and read back', () => {
  const written = (value: number) => new FieldWriter().integer(value).take();
  const known = [239, 240, 2287, 2288, 0x1234, -1].map((value) => written(value).toString('hex'));
  expect(known).toEqual(['ef', 'f000', 'ff7f', 'f08000', 'f49401', 'fff0fefefefefefefe0e']);
  fc.assert(
    fc.property(fc.oneof(fc.maxSafeInteger(), word, fc.nat(3000), fc.constant(2 ** 62)), (value) => {
      const bytes = written(value);
      const reader = new FieldReader(bytes, 0, bytes.length);
      expect([reader.integer(), reader.left]).toEqual([value, 0]);
    }),
  );
});

test('what is encoded is decoded, wherever it is cut', () => {
  fc.assert(
    fc.property(conversation, ({ bytes, messages }) => {
      expect(decode(bytes)).toEqual(messages);
      expectSameAtEveryCut(bytes);
    }),
    FEW_RUNS,
  );
});

test('damaged input gives messages or a complaint, the same wherever it is cut', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constant(255))), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(conversation, damage, ({ bytes }, changes) => {
      const damaged = Buffer.from(bytes);
      for (const [at, byte] of changes) damaged[at % damaged.length] = byte;
      expectSameAtEveryCut(damaged);
    }),
    FEW_RUNS,
  );
});

test.each([
  ['0a80 f1f106', '1: a message of 16385 bytes is larger than tune.bufsize'],
  [`0a80 ${'ff'.repeat(10)}`, '0: an integer is wider than 64 bits'],
  ['0a80 fff0fefefefefefefe0e', '0: a length or an id is out of range'],
  ['0a82 0c 01 0174 02 04 f0f1fe0e 00 16 65', '0: an array has 101 elements'],
  ['0a82 09 01 0174 02 04 f0f1fe00  0a81 07 00000001 02 81 00', "0: a server's name has the id 129"],
])('%s is refused', (hex, complaint) => {
  expect(decode(Buffer.from(hex.replaceAll(' ', ''), 'hex')).at(-1)).toBe(complaint);
});

test('names are numbered again once the dictionary is full', () => {
  const encoder = new Encoder();
  const table = { id: 1, name: 't', keyType: 'integer', keySize: 4, expire: 0, stored: [{ type: 'server_key' }] };
  const names = Array.from({ length: 900 }, (_, index) => `web${(index * index) % 307}`);
  for (const [id, name] of names.entries()) encoder.update(table, { id, key: id, cells: [name] });
  expect(decode(encoder.take()).flatMap(({ update }) => update?.cells ?? [])).toEqual(names);
});

test('the verdict on a greeting does not change once it is given, and comes within 4 KiB', () => {
  const piece = fc.constantFrom(
    'HAProxyS 2.1\n',
    'HAProxyS 2.0\r\n',
    'a\n',
    'b 1 1\n',
    'z 1\n',
    '200\n',
    '\n',
    ' ',
    '\xff',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const text = pieces.join('');
      for (const read of [readStatus, (part: string) => readHello(part, 'a', (name) => name === 'b')]) {
        const final = read(text + 'x'.repeat(4096));
        expect(final).toBeDefined();
        for (let cut = 0; cut <= text.length; cut++) expect(read(text.slice(0, cut)) ?? final).toEqual(final);
      }
    }),
  );
});
