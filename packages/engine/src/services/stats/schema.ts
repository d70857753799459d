import { NATURES, ORIGINS, SCOPES } from './formats.ts';
import { KINDS } from './rows.ts';

const object = (properties: object): object => ({ type: 'object', properties, required: Object.keys(properties) });
const oneOfNames = (names: readonly string[]): object => ({ type: 'string', enum: [...names, 'Unknown'] });
const integer = (minimum: number, maximum?: number): object => ({ type: 'integer', minimum, maximum });
const reference = (name: string): object => ({ $ref: `#/definitions/${name}` });

const VALUES = {
  s32: integer(-(2 ** 31), 2 ** 31 - 1),
  s64: integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  u32: integer(0, 2 ** 32 - 1),
  u64: integer(0, Number.MAX_SAFE_INTEGER),
  flt: { type: 'number' },
  str: { type: 'string' },
};

const READING = {
  field: reference('field'),
  processNum: reference('processNum'),
  tags: reference('tags'),
  value: reference('typedValue'),
};
const OWNER = { objType: oneOfNames(KINDS), proxyId: integer(0), id: integer(0) };

/** Describes what `show info json` and `show stat json` print. */
export const JSON_SCHEMA = `${JSON.stringify({
  $schema: 'http://json-schema.org/draft-04/schema#',
  oneOf: [
    { title: 'Info', type: 'array', minItems: 1, items: object(READING) },
    { title: 'Stat', type: 'array', items: { type: 'array', items: object({ ...OWNER, ...READING }) } },
    { title: 'Error', ...object({ errorStr: { type: 'string' } }) },
  ],
  definitions: {
    field: object({ pos: integer(0), name: { type: 'string' } }),
    processNum: integer(1),
    tags: object({
      origin: oneOfNames(Object.values(ORIGINS)),
      nature: oneOfNames(Object.values(NATURES)),
      scope: oneOfNames(Object.values(SCOPES)),
    }),
    typedValue: { oneOf: Object.entries(VALUES).map(([type, value]) => object({ type: { enum: [type] }, value })) },
  },
})}\n`;
