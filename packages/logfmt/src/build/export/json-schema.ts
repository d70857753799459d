import { TAGS } from '../../catalog/tags.ts';
import type { Field, FieldType } from '../../read/fields.ts';
import { recordKeys } from '../../read/layout.ts';

const TEXT = { type: ['string', 'null'] };
const HEADERS = {
  anyOf: [
    { type: 'array', items: TEXT },
    { type: 'object', additionalProperties: TEXT },
  ],
};

const SCHEMA_BY_TYPE: Record<FieldType, object> = {
  number: { type: ['integer', 'null'] },
  boolean: { type: ['boolean', 'null'] },
  text: TEXT,
  address: TEXT,
  date: TEXT,
  captures: HEADERS,
};

const ALWAYS_POSSIBLE = {
  time: { ...TEXT, description: 'ISO 8601, without a zone where the log gives none' },
  marked: {
    type: 'array',
    items: { type: 'string' },
    description: 'The numbers that were logged with a + before them',
  },
  truncated: { const: true, description: 'The line, or the request in it, was cut' },
  event: { type: 'string', description: 'The kind of a message that is not about traffic' },
  message: { type: ['string', 'null'] },
};

/** Describes the records that the reader makes of a format's lines. No key is required, since lines get cut. */
export function jsonSchemaOf(fields: readonly Field[]): object {
  const properties = recordKeys(fields).flatMap((key) => {
    const known = fields.find(({ name }) => name === key) ?? TAGS.find(({ field }) => field === key);
    return known ? [[key, { ...SCHEMA_BY_TYPE[known.type], description: known.description }]] : [];
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'HAProxy log record',
    type: 'object',
    properties: { ...ALWAYS_POSSIBLE, ...Object.fromEntries(properties) },
  };
}
